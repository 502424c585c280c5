import { type FunctionType, SyntaxType } from "@creditkarma/thrift-parser";

/** How generated code holds, reads and writes one Thrift type. */
export interface Codec {
  /** The AssemblyScript type. */
  readonly type: string;
  /** A member of the runtime's WireType. */
  readonly wire: string;
  /** A scalar cannot be null, so an optional one has a flag. */
  readonly isScalar: boolean;
  readonly initial: string;
  /** An expression over `reader`. */
  readonly read: string;
  /** An expression over `writer`. */
  readonly write: (value: string) => string;
}

function primitive(type: string, wire: string, method: string, initial: string, isScalar = true): Codec {
  const write = (value: string): string => `writer.write${method}(${value})`;
  return { type, wire: `WireType.${wire}`, isScalar, initial, read: `reader.read${method}()`, write };
}

function composite(type: string, wire: string, name: string): Codec {
  const write = (value: string): string => `encode${name}(writer, ${value})`;
  return { type, wire: `WireType.${wire}`, isScalar: false, initial: `new ${type}()`, read: `decode${name}(reader)`, write };
}

const PRIMITIVES: Partial<Record<SyntaxType, Codec>> = {
  [SyntaxType.BoolKeyword]: primitive("bool", "Bool", "Bool", "false"),
  [SyntaxType.ByteKeyword]: primitive("i8", "Byte", "Byte", "0"),
  [SyntaxType.I8Keyword]: primitive("i8", "Byte", "Byte", "0"),
  [SyntaxType.I16Keyword]: primitive("i16", "I16", "I16", "0"),
  [SyntaxType.I32Keyword]: primitive("i32", "I32", "I32", "0"),
  [SyntaxType.I64Keyword]: primitive("i64", "I64", "I64", "0"),
  [SyntaxType.DoubleKeyword]: primitive("f64", "Double", "Double", "0"),
  [SyntaxType.StringKeyword]: primitive("string", "Binary", "String", '""', false),
  [SyntaxType.BinaryKeyword]: primitive("View", "Binary", "Binary", "new View()", false),
};

/** The codecs of one file, and the functions that its container types need. */
export class Codecs {
  readonly containerFunctions = new Map<string, string>();

  constructor(private readonly structNames: ReadonlySet<string>) {}

  of(node: FunctionType): Codec {
    if (node.type === SyntaxType.ListType) return this.list("List", this.of(node.valueType));
    if (node.type === SyntaxType.SetType) return this.list("Set", this.of(node.valueType));
    if (node.type === SyntaxType.MapType) return this.map(this.of(node.keyType), this.of(node.valueType));
    if (node.type === SyntaxType.Identifier) {
      if (!this.structNames.has(node.value)) throw new Error(`line ${node.loc.start.line}: no struct is named ${node.value}`);
      return composite(node.value, "Struct", node.value);
    }
    const codec = PRIMITIVES[node.type];
    if (!codec) throw new Error(`line ${node.loc.start.line}: ${node.type} is not supported`);
    return codec;
  }

  private list(wire: string, element: Codec): Codec {
    const type = `Array<${element.type}>`;
    const name = `${wire}_${identifier(element)}`;
    this.containerFunctions.set(
      name,
      `function decode${name}(reader: Reader): ${type} {
  const count = reader.beginList(${element.wire});
  const list = new ${type}(count);
  list.length = 0;
  for (let i = 0; i < count && reader.ok; i++) list.push(${element.read});
  return list;
}

function encode${name}(writer: Writer, list: ${type}): void {
  writer.beginList(${element.wire}, list.length);
  for (let i = 0; i < list.length; i++) ${element.write("list[i]")};
}`,
    );
    return composite(type, wire, name);
  }

  private map(key: Codec, value: Codec): Codec {
    const type = `Map<${key.type}, ${value.type}>`;
    const name = `Map_${identifier(key)}_${identifier(value)}`;
    this.containerFunctions.set(
      name,
      `function decode${name}(reader: Reader): ${type} {
  const count = reader.beginMap(${key.wire}, ${value.wire});
  const map = new ${type}();
  for (let i = 0; i < count && reader.ok; i++) {
    const key = ${key.read};
    map.set(key, ${value.read});
  }
  return map;
}

function encode${name}(writer: Writer, map: ${type}): void {
  const keys = map.keys();
  writer.beginMap(${key.wire}, ${value.wire}, keys.length);
  for (let i = 0; i < keys.length; i++) {
    ${key.write("keys[i]")};
    ${value.write("map.get(keys[i])")};
  }
}`,
    );
    return composite(type, "Map", name);
  }
}

function identifier(codec: Codec): string {
  return codec.read.replace(/^(reader\.read|decode)|\(.*/g, "");
}
