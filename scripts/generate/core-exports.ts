import { join } from "node:path";
import { ODBC_FUNCTIONS, type OdbcFunction, type Parameter } from "../../idl/functions.ts";
import { writeIfChanged } from "../system/files.ts";
import { GENERATED } from "../system/paths.ts";

const CORE_TYPES: Record<Parameter["kind"], string> = { handle: "i32", int: "i32", address: "u64", length: "i64" };

const HANDLE_CLASSES: Record<string, readonly [handleType: string, className: string]> = {
  SQLHENV: ["SQL_HANDLE_ENV", "Environment"],
  SQLHDBC: ["SQL_HANDLE_DBC", "Connection"],
  SQLHSTMT: ["SQL_HANDLE_STMT", "Statement"],
  SQLHDESC: ["SQL_HANDLE_DESC", "Descriptor"],
  SQLHANDLE: ["handleType", "Handle"],
};

const bodyName = (row: OdbcFunction): string => row.name.replace("SQL", "sql");

function bodyOf(row: OdbcFunction): string[] {
  const names = row.parameters.map(({ name }) => name);
  if (row.name === "SQLAllocHandle") return [`return ${bodyName(row)}(${names.join(", ")});`];

  const owner = row.parameters.find(({ name, kind }) => kind === "handle" && name !== row.peer)!;
  const [handleType, className] = HANDLE_CLASSES[owner.cType];
  const rest = names.filter((name) => name !== handleType);
  const call = `${bodyName(row)}(${rest.map((name) => (name === owner.name ? `changetype<${className}>(found)` : name)).join(", ")})`;
  const readsDiagnostics = row.name.startsWith("SQLGetDiag");
  return [
    `const found = ${readsDiagnostics ? "visitHandle" : "enterHandle"}(${handleType}, ${owner.name}, ${row.wide ? "wide != 0" : "false"});`,
    `return found === null ? SQL_INVALID_HANDLE : ${readsDiagnostics ? call : `found.finishCall(${call})`};`,
  ];
}

function define(row: OdbcFunction): string {
  const parameters = [
    ...(row.wide ? ["wide: i32"] : []),
    ...row.parameters.map(({ name, kind }) => `${name}: ${CORE_TYPES[kind]}`),
  ];
  return `export function ${row.name}(${parameters.join(", ")}): i32 {\n  ${bodyOf(row).join("\n  ")}\n}\n`;
}

/** Gives every export one shape: find the handle, run the body that assembly/odbc/api.ts names, and settle the return code. */
export function generateCoreExports(): void {
  const classes = Object.values(HANDLE_CLASSES);
  const constants = classes.map(([handleType]) => handleType).filter((name) => name.startsWith("SQL_"));
  const names = ["enterHandle", "visitHandle", ...classes.map(([, className]) => className), ...ODBC_FUNCTIONS.map(bodyName)];
  const lines = [
    `import { ${names.join(", ")} } from "../../../assembly/odbc/api";`,
    `import { ${constants.join(", ")}, SQL_INVALID_HANDLE } from "../../../idl/odbc-constants";\n`,
    ...ODBC_FUNCTIONS.map(define),
  ];
  writeIfChanged(join(GENERATED, "core", "exports.ts"), lines.join("\n"));
}
