import {
  type FieldDefinition,
  type FunctionDefinition,
  parse,
  type StructDefinition,
  SyntaxType,
} from "@creditkarma/thrift-parser";
import { type Codec, Codecs } from "./types.ts";

interface Field {
  readonly id: number;
  readonly name: string;
  readonly codec: Codec;
  readonly isOptional: boolean;
}

const capitalized = (name: string): string => name[0].toUpperCase() + name.slice(1);
const flagOf = (field: Field): string => `has${capitalized(field.name)}`;
const indented = (lines: readonly string[], depth: number): string => lines.map((line) => "  ".repeat(depth) + line).join("\n");

function fieldsOf(definitions: readonly FieldDefinition[], codecs: Codecs): Field[] {
  const ids = new Set<number>();
  return definitions.map(({ fieldID, name, fieldType, requiredness, defaultValue, loc }) => {
    const where = `line ${loc.start.line}: ${name.value}`;
    if (!fieldID || fieldID.value <= 0 || ids.has(fieldID.value)) throw new Error(`${where} needs a positive id of its own`);
    if (defaultValue) throw new Error(`${where} has a default value, which is not supported`);
    ids.add(fieldID.value);
    return { id: fieldID.value, name: name.value, codec: codecs.of(fieldType), isOptional: requiredness === "optional" };
  });
}

function declare(field: Field): string[] {
  const { name, codec, isOptional } = field;
  if (isOptional && !codec.isScalar) return [`${name}: ${codec.type} | null = null;`];
  return [`${name}: ${codec.type} = ${codec.initial};`, ...(isOptional ? [`${flagOf(field)}: bool = false;`] : [])];
}

function writeField(field: Field, owner: string): string {
  const { id, name, codec, isOptional } = field;
  const value = `${owner}${name}${isOptional && !codec.isScalar ? "!" : ""}`;
  const code =
    codec.type === "bool"
      ? `id = writer.writeBoolField(${value}, ${id}, id);`
      : `id = writer.beginField(${codec.wire}, ${id}, id); ${codec.write(value)};`;
  if (!isOptional) return code;
  return `if (${codec.isScalar ? owner + flagOf(field) : `${owner}${name} !== null`}) { ${code} }`;
}

function writeFields(fields: readonly Field[], owner: string): string {
  return indented(["let id = 0;", ...fields.map((field) => writeField(field, owner)), "writer.endStruct();"], 1);
}

/** Reads a struct into `owner`. A field whose wire type is not the declared one is skipped like an unknown field. */
function readFields(fields: readonly Field[], owner: string, structName: string): string {
  const required = fields.filter((field) => !field.isOptional);
  const branches = fields.map((field) => {
    const mark = !field.isOptional ? ` saw${field.id} = true;` : field.codec.isScalar ? ` ${owner}${flagOf(field)} = true;` : "";
    return `if (id == ${field.id} && reader.fieldType == ${field.codec.wire}) { ${owner}${field.name} = ${field.codec.read};${mark} } else`;
  });
  const lines = [
    ...required.map(({ id }) => `let saw${id} = false;`),
    "reader.beginStruct();",
    "for (let id = 0; reader.nextField(id); ) {",
    ...["id = reader.fieldId;", ...branches, "reader.skip(reader.fieldType);"].map((line) => `  ${line}`),
    "}",
    "reader.endStruct();",
    ...required.map(({ id, name }) => `if (!saw${id}) reader.fail("${structName} lacks its ${name}");`),
  ];
  return indented(lines, 1);
}

function generateStruct(definition: StructDefinition, codecs: Codecs): string {
  const name = definition.name.value;
  const fields = fieldsOf(definition.fields, codecs);
  return `export class ${name} {
${indented(fields.flatMap(declare), 1)}
}

function decode${name}(reader: Reader): ${name} {
  const value = new ${name}();
${readFields(fields, "value.", name)}
  return value;
}

function encode${name}(writer: Writer, value: ${name}): void {
${writeFields(fields, "value.")}
}`;
}

function generateMethod(definition: FunctionDefinition, codecs: Codecs): string {
  const name = definition.name.value;
  if (definition.oneway || definition.throws.length > 0) throw new Error(`${name}: oneway and throws are not supported`);
  const parameters = fieldsOf(definition.fields, codecs).map((field) => ({ ...field, isOptional: false }));
  const list = parameters.map((field) => `, ${field.name}: ${field.codec.type}`).join("");
  const codec = codecs.of(definition.returnType);
  return `export function write${capitalized(name)}(writer: Writer, sequenceId: i32${list}): void {
  writer.beginCall("${name}", sequenceId);
${writeFields(parameters, "")}
  writer.endCall();
}

export function read${capitalized(name)}(reader: Reader, sequenceId: i32): ${codec.type} {
  let result: ${codec.type} = ${codec.initial};
  reader.beginReply("${name}", sequenceId);
${readFields([{ id: 0, name: "result", codec, isOptional: false }], "", `the reply to ${name}`)}
  reader.endReply();
  return result;
}`;
}

/** Turns the text of a .thrift file into an AssemblyScript client. Throws on whatever it does not support. */
export function generateClient(idl: string): string {
  const document = parse(idl, { fastFail: false, organize: false });
  if (document.type === SyntaxType.ThriftErrors) {
    throw new Error(document.errors.map(({ loc, message }) => `line ${loc.start.line}: ${message}`).join("\n"));
  }
  const structs = document.body.filter((statement) => statement.type === SyntaxType.StructDefinition);
  const codecs = new Codecs(new Set(structs.map(({ name }) => name.value)));
  const parts = document.body.flatMap((statement) => {
    if (statement.type === SyntaxType.NamespaceDefinition) return [];
    if (statement.type === SyntaxType.StructDefinition) return [generateStruct(statement, codecs)];
    if (statement.type === SyntaxType.ServiceDefinition && !statement.extends) {
      return statement.functions.map((method) => generateMethod(method, codecs));
    }
    throw new Error(`line ${statement.loc.start.line}: this ${statement.type} is not supported`);
  });
  const header = `// Generated by as-thrift. Do not edit.\nimport { Reader, View, WireType, Writer } from "as-thrift/assembly";`;
  return `${[header, ...parts, ...codecs.containerFunctions.values()].join("\n\n")}\n`;
}
