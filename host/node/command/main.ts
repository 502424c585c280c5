#!/usr/bin/env node
import { text } from "node:stream/consumers";
import { parseArgs } from "node:util";
import { connectionString } from "../api/keys.ts";
import { connect, OdbcError, type ConnectOptions } from "../index.ts";
import { check } from "./check.ts";
import { printJson, printTable } from "./print.ts";

const HELP = `Runs a statement on Apache IoTDB.

Usage:
  iotdb-odbc [--json] CONNECTION [SQL]   Prints the result. Without SQL, or with -, reads it from standard input.
  iotdb-odbc check CONNECTION            Shows, step by step, where connecting fails.

CONNECTION is an ODBC connection string, such as "Server=db1;UID=ann;Database=plant" or "DSN=Plant".
Add isTableModel=0 for the tree model, and timestamps=datetime for dates in place of ticks.

Options:
  --json       One JSON object for each row, in place of a table
  -h, --help   This text

Environment:
  IOTDB_PASSWORD   The password, unless CONNECTION has one. Other users can see a command's arguments.

The exit status is 0 for success, 1 for an error, 2 for wrong usage and 130 after Ctrl-C.`;

class UsageError extends Error {}

function readArguments(): { json?: boolean; help?: boolean; positionals: string[] } {
  try {
    const options = { json: { type: "boolean" }, help: { type: "boolean", short: "h" } } as const;
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    return { ...values, positionals };
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** Of two values for a key the first counts, so the string's own password wins. */
function withPassword(keys: string): string {
  const password = process.env.IOTDB_PASSWORD;
  return password === undefined ? keys : `${keys};${connectionString({ password })}`;
}

async function run(stopping: AbortController): Promise<void> {
  const { json, help, positionals } = readArguments();
  if (help) return console.log(HELP);
  const isCheck = positionals[0] === "check";
  if (positionals.length < (isCheck ? 2 : 1) || positionals.length > 2)
    throw new UsageError("Give a connection string and one statement, each in quotes");
  const [keys, given = "-"] = isCheck ? [positionals[1], ""] : positionals;
  const sql = given === "-" ? await text(process.stdin) : given;

  const { signal } = stopping;
  process.once("SIGINT", () => stopping.abort("interrupted"));
  const options: ConnectOptions = { signal, onWarning: ({ message }) => console.error(`Warning: ${message}`) };
  if (isCheck) return check(withPassword(keys), options);
  const connection = await connect(withPassword(keys), options);
  try {
    await (json ? printJson : printTable)(await connection.open(sql, [], { signal, asText: true }));
  } finally {
    await connection.close();
  }
}

const stopping = new AbortController();
// A reader such as `head` may leave early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => stopping.abort(error.code === "EPIPE" ? "unread" : error));
try {
  await run(stopping);
} catch (error) {
  const { reason } = stopping.signal;
  const { message } = (reason instanceof Error ? reason : error) as Error;
  if (error instanceof UsageError) console.error(`${message}\nSee iotdb-odbc --help`);
  else if (reason !== "unread") console.error(`Error${error instanceof OdbcError ? ` ${error.sqlState}` : ""}: ${message}`);
  process.exitCode = error instanceof UsageError ? 2 : reason === "interrupted" ? 130 : Number(reason !== "unread");
}
