import { readFileSync } from "node:fs";
import { join } from "node:path";
import { HOST_ERRORS, IMPORT_MODULE, IMPORTS, LAYOUT, type Signature } from "../../idl/boundary.ts";
import { ODBC_FUNCTIONS } from "../../idl/functions.ts";
import * as constants from "../../idl/odbc-constants.ts";
import { writeIfChanged } from "../system/files.ts";
import { GENERATED, ROOT } from "../system/paths.ts";

const CORE_TYPES = { i32: "i32", i64: "i64", ptr: "usize", address: "u64", void: "void" } as const;

function declareImport({ name, parameters, result }: Signature): string {
  const list = parameters.map((parameter) => `${parameter.name}: ${CORE_TYPES[parameter.type]}`).join(", ");
  return `export declare function ${name}(${list}): ${CORE_TYPES[result]};`;
}

function functionId(name: string): number {
  const id = (constants as Record<string, number>)[`SQL_API_${name.toUpperCase()}`];
  if (id === undefined) throw new Error(`idl/odbc-constants.ts has no id for ${name}`);
  return id;
}

/** Writes the core's side of the boundary. The compiler names an import's module after the file that declares it. */
export function generateCoreBindings(): void {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")) as { version: string };
  const ids = [...ODBC_FUNCTIONS.map(({ name }) => functionId(name)), constants.SQL_API_SQLCANCELHANDLE_WINDOWS];
  const lines = [
    ...Object.entries({ ...HOST_ERRORS, ...LAYOUT }).map(([name, value]) => `export const ${name}: i32 = ${value};`),
    ...IMPORTS.map(declareImport),
    `export const FUNCTION_IDS: StaticArray<u16> = [${ids.join(", ")}];`,
    `export const DRIVER_VERSION = "${version}";`,
  ];
  writeIfChanged(join(GENERATED, "core", `${IMPORT_MODULE}.ts`), `${lines.join("\n")}\n`);
}
