import { IMPORT_MODULE, IMPORTS, type Signature, type WireType } from "../../idl/boundary.ts";
import { EXPORTS, memberOf } from "./native-boundary.ts";

const cType = (type: WireType | "void"): string => (type === "void" ? type : memberOf(type).replace("i", "u"));

/** wasm2c's header declares it too, so the compiler holds the two to each other. */
function defineImport({ name, parameters, result }: Signature, index: number): string {
  const list = parameters.map((parameter) => `, ${cType(parameter.type)} ${parameter.name}`).join("");
  return [
    `${cType(result)} w2c_${IMPORT_MODULE}_${name}(struct w2c_host *owner${list}) {`,
    `  Value values[${Math.max(parameters.length, 1)}];`,
    ...parameters.map((parameter, at) => `  values[${at}].${memberOf(parameter.type)} = ${parameter.name};`),
    `  wasm2c_call_import(owner, &IMPORTS[${index}], values);`,
    ...(result === "void" ? [] : [`  return values[0].${memberOf(result)};`]),
    "}\n",
  ].join("\n");
}

function callExport({ name, parameters, result }: Signature): string {
  const call = `w2c_core_${name}(${["module", ...parameters.map(({ type }, at) => `values[${at}].${memberOf(type)}`)].join(", ")})`;
  return `  case EXPORT_${name}: ${result === "void" ? "" : `values[0].${memberOf(result)} = `}${call}; return;`;
}

/** What joins wasm2c's functions to the host's tables, by file name. */
export function wasm2cGlueFiles(): Record<string, string> {
  const lines = [
    '#include "wasm2c_engine.h"\n',
    ...IMPORTS.map(defineImport),
    "void wasm2c_call_export(w2c_core *module, ExportId id, Value *values) {",
    "  switch (id) {",
    ...EXPORTS.map(callExport),
    "  case EXPORT_COUNT: return;\n  }\n}\n",
  ];
  return { "wasm2c_glue.c": lines.join("\n") };
}
