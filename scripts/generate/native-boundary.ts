import {
  HOST_ERRORS,
  IMPORTS,
  LAYOUT,
  LIFECYCLE_EXPORTS,
  SETUP_EXPORTS,
  type Signature,
  type WireType,
} from "../../idl/boundary.ts";
import { ODBC_FUNCTIONS, type OdbcFunction } from "../../idl/functions.ts";

/** An import with no result returns false to make the call trap. */
const C_TYPES = { i32: "int32_t", i64: "int64_t", ptr: "uint8_t *", address: "const uint8_t *", void: "bool" } as const;
const WIRE_TYPES = { handle: "i32", int: "i32", address: "address", length: "i64" } as const;

const is64Bit = (type: WireType): boolean => type === "i64" || type === "address";
export const memberOf = (type: WireType): string => (is64Bit(type) ? "i64" : "i32");
const letter = (type: WireType | "void"): string => (type === "void" ? "" : is64Bit(type) ? "I" : "i");

function signatureOf({ name, wide, parameters }: OdbcFunction): Signature {
  const wire = parameters.map((parameter) => ({ name: parameter.name, type: WIRE_TYPES[parameter.kind] }));
  return { name, parameters: wide ? [{ name: "wide", type: "i32" }, ...wire] : wire, result: "i32", purpose: "" };
}

export const EXPORTS: readonly Signature[] = [...LIFECYCLE_EXPORTS, ...SETUP_EXPORTS, ...ODBC_FUNCTIONS.map(signatureOf)];

function describe({ name, parameters, result }: Signature): string {
  return `{"${name}", "${parameters.map(({ type }) => letter(type)).join("")}", "${letter(result)}"}`;
}

function declare({ name, parameters, result }: Signature): string {
  const list = parameters.map((parameter) => `, ${C_TYPES[parameter.type]} ${parameter.name}`).join("");
  return `${C_TYPES[result]} import_${name}(Instance *instance${list});`;
}

/** A `ptr` spans as many bytes as the next parameter says, times the one after that if it is `count`. */
function boundsCheck({ name, parameters }: Signature, index: number): string {
  const [size, count] = parameters.slice(index + 1);
  if (size?.type !== "i32" || !/(size|capacity)$/i.test(size.name)) {
    throw new Error(`In ${name}, ${parameters[index].name} must be followed by its size or capacity`);
  }
  const unsigned = (at: number): string => `(uint32_t)values[${at}].i32`;
  const bytes = `(uint64_t)${unsigned(index + 1)}${count?.name === "count" ? ` * ${unsigned(index + 2)}` : ""}`;
  return `  if (!instance_holds(instance, ${unsigned(index)}, ${bytes})) return false;`;
}

function argument(type: WireType, index: number): string {
  if (type === "ptr") return `instance->memory + (uint32_t)values[${index}].i32`;
  return type === "address" ? `(const uint8_t *)(uintptr_t)values[${index}].i64` : `values[${index}].${type}`;
}

function defineCallback(signature: Signature): string {
  const { name, parameters, result } = signature;
  const call = `import_${name}(${["instance", ...parameters.map(({ type }, index) => argument(type, index))].join(", ")})`;
  return [
    `static bool call_${name}(Instance *instance, Value *values) {`,
    "  (void)values;",
    ...parameters.flatMap(({ type }, index) => (type === "ptr" ? [boundsCheck(signature, index)] : [])),
    result === "void" ? `  return ${call};` : `  values[0].${memberOf(result)} = ${call};\n  return true;`,
    "}\n",
  ].join("\n");
}

const lines = (...parts: string[]): string => `${parts.join("\n")}\n`;

/** The boundary's constants, the signatures of both sides, and the callbacks that check the core's pointers, by file name. */
export function boundaryFiles(): Record<string, string> {
  const constants = Object.entries({ ...HOST_ERRORS, ...LAYOUT, IMPORT_COUNT: IMPORTS.length });
  return {
    "boundary.h": lines(
      "#pragma once\n",
      // Macros, because the system's headers have a HOST_NOT_FOUND of their own, which ours replaces.
      "#ifdef _WIN32\n#include <winsock2.h>\n#else\n#include <netdb.h>\n#endif\n#undef HOST_NOT_FOUND\n",
      ...constants.map(([name, value]) => `#define ${name} (${value})`),
      "\ntypedef enum {",
      ...EXPORTS.map(({ name }) => `  EXPORT_${name},`),
      "  EXPORT_COUNT\n} ExportId;",
    ),
    "imports.h": lines('#pragma once\n\n#include "instance.h"\n', ...IMPORTS.map(declare)),
    "boundary.c": lines(
      '#include "imports.h"\n',
      ...IMPORTS.map(defineCallback),
      "const Import IMPORTS[IMPORT_COUNT] = {",
      ...IMPORTS.map((signature) => `  {${describe(signature)}, call_${signature.name}},`),
      "};\n\nconst Signature EXPORTS[EXPORT_COUNT] = {",
      ...EXPORTS.map((signature) => `  ${describe(signature)},`),
      "};",
    ),
  };
}
