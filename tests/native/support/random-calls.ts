/** Calls in any order with odd arguments, in which each buffer has exactly the room that ODBC asks of it. */
import { ODBC_FUNCTIONS, type Parameter } from "../../../idl/functions.ts";
import * as odbc from "../../support/odbc-constants.ts";
import { DSN } from "../../../scripts/testing/unixodbc.ts";
import type { Random } from "../../support/fuzz/random.ts";
import { bytes, call, ending, handle, lastingBytes, lastingRoom, opening, room, SLOTS, type Word } from "./call-script.ts";

type Words = Record<string, Word>;

const STEPS = 40;
const constants = (pattern: RegExp): number[] =>
  Object.entries(odbc).flatMap(([name, value]) => (pattern.test(name) ? [Number(value)] : []));
const range = (count: number): number[] => [...Array(count).keys()];

const WIDTHS: Record<string, number> = { "SQLSMALLINT*": 2, "SQLUSMALLINT*": 2, "SQLINTEGER*": 4 };
const CAPACITIES = [0, 1, 2, 3, 5, 8, 9, 17, 40];
/** With the size of each, or 0 where the capacity gives it. */
const C_TYPES = [
  ...[odbc.SQL_C_CHAR, odbc.SQL_C_WCHAR, odbc.SQL_C_BINARY].flatMap((type) => Array(4).fill([type, 0])),
  [odbc.SQL_C_BIT, 1],
  [odbc.SQL_C_UTINYINT, 1],
  [odbc.SQL_C_SSHORT, 2],
  [odbc.SQL_C_SLONG, 4],
  [odbc.SQL_C_SBIGINT, 8],
  [odbc.SQL_C_FLOAT, 4],
  [odbc.SQL_C_DOUBLE, 8],
  [odbc.SQL_C_NUMERIC, 19],
  [odbc.SQL_C_TYPE_DATE, 6],
  [odbc.SQL_C_TYPE_TIME, 6],
  [odbc.SQL_C_TYPE_TIMESTAMP, 16],
  [odbc.SQL_C_GUID, 16],
  [odbc.SQL_C_INTERVAL_SECOND, 28],
];

/** Those that neither hold a pointer nor change how much room a bound buffer needs. */
const PLAIN_ATTRIBUTES = constants(
  /^SQL_ATTR_(ACCESS_MODE|AUTOCOMMIT|CURSOR_|MAX_|METADATA_ID|NOSCAN|ODBC_VERSION|RETRIEVE_DATA)/,
);
const CHOICES: Record<string, number[]> = {
  attribute: constants(/^SQL_ATTR_/),
  field: constants(/^SQL_DESC_/),
  infoType: range(175),
  functionId: [0, 999, ...constants(/^SQL_API_/)],
  option: [0, 0, 0, 0, 0, 0, 2, 3],
  orientation: [1, 1, 2, 3, 4, 5, 6],
  offset: [0, 1, 2, -1, -9],
  column: range(13),
  parameter: [1, 1, 2, 2, 3],
  direction: [odbc.SQL_PARAM_INPUT],
  sqlType: [odbc.SQL_VARCHAR, odbc.SQL_BIGINT, odbc.SQL_DOUBLE, odbc.SQL_VARBINARY, odbc.SQL_TYPE_TIMESTAMP, 0],
  operation: [0, 0, 0, 1, odbc.SQL_ADD],
  lock: [0, 0, 0, 1],
};
const SQL = [
  ...Array(3).fill("SELECT * FROM t"),
  "SELECT * FROM t WHERE c_text = ?",
  "INSERT INTO t (time, c_text) VALUES (?, ?)",
  "SELECT {fn ucase('温')}, {d '2026-01-04'",
];
const NAMES = ["", "%", "t", "t", "plant", "c\\_%", "温度"];
const HABITS = [
  "FreeStmt ExecDirect Fetch GetData GetData GetData DescribeCol ColAttribute GetDiagRec",
  "FreeStmt BindCol BindCol ExecDirect Fetch FetchScroll SetPos GetData",
  "FreeStmt BindCol ExecDirect ExtendedFetch SetPos",
  "FreeStmt BindCol BindCol ExecDirect Fetch BulkOperations",
  "FreeStmt Prepare DescribeParam BindParameter BindParameter BindParameter Execute ParamData PutData ParamData Cancel",
  "FreeStmt Columns Fetch GetData",
].map((habit) => habit.split(" ").map((name) => `SQL${name}`));
/** These would end a run's use early, so they come last. */
const LAST_STEPS = ["FreeHandle", "Disconnect", "BrowseConnect", "Disconnect", "Connect", "Disconnect", "DriverConnect"].map(
  (name) => `SQL${name}`,
);

export class RandomCalls {
  /** In each rowset and each set of parameters of the present run. */
  private rows = 1;

  constructor(
    private readonly random: Random,
    private readonly request: string,
  ) {}

  /** One connection's life. */
  run(): string[] {
    const { random } = this;
    this.rows = random.pick([1, 1, 2, 3]);
    const usual = ODBC_FUNCTIONS.map(({ name }) => name as string).filter((name) => !LAST_STEPS.includes(name));
    const steps = range(STEPS).flatMap(() => {
      const statement = handle(random.pick(SLOTS.statements));
      return (random.oneIn(4) ? random.pick(HABITS) : [random.pick(usual)]).map((name) => this.callOf(name, { statement }));
    });
    const settings = SLOTS.statements.flatMap((slot) =>
      this.arraySettings().map((pair) => call("SQLSetStmtAttr", handle(slot), ...pair, 0)),
    );
    return [...opening(this.request), ...settings, ...steps, ...LAST_STEPS.map((name) => this.callOf(name, {})), ...ending()];
  }

  private arraySettings(): Word[][] {
    const { rows } = this;
    return [
      ...[odbc.SQL_ATTR_ROW_ARRAY_SIZE, odbc.SQL_ROWSET_SIZE, odbc.SQL_ATTR_PARAMSET_SIZE].map((id) => [id, rows]),
      ...[odbc.SQL_ATTR_ROW_STATUS_PTR, odbc.SQL_ATTR_PARAM_STATUS_PTR].map((id) => [id, lastingRoom(2 * rows)]),
      ...[odbc.SQL_ATTR_ROWS_FETCHED_PTR, odbc.SQL_ATTR_PARAMS_PROCESSED_PTR].map((id) => [id, lastingRoom(8)]),
      [odbc.SQL_ATTR_CONCURRENCY, this.random.pick([odbc.SQL_CONCUR_READ_ONLY, odbc.SQL_CONCUR_VALUES])],
      [odbc.SQL_ATTR_CURSOR_SCROLLABLE, this.random.below(2)],
    ];
  }

  private callOf(name: string, given: Words): string {
    const row = ODBC_FUNCTIONS.find((candidate) => candidate.name === name)!;
    const unitBytes = row.wide && this.random.oneIn(2) ? 2 : 1;
    const words = { ...given, ...this.relatedWords(name) };
    for (const parameter of row.parameters)
      if (parameter.kind !== "address") words[parameter.name] ??= this.number(parameter, words);
    for (const parameter of row.parameters) words[parameter.name] ??= this.pointer(name, parameter, unitBytes, words);
    return call(unitBytes === 2 ? `${name}W` : name, ...row.parameters.map((parameter) => words[parameter.name]));
  }

  /** The arguments that must agree with each other, or with earlier calls. */
  private relatedWords(name: string): Words {
    const { random, rows } = this;
    const [cType, fixedSize] = random.pick(C_TYPES);
    const capacity = random.pick(CAPACITIES);
    const size = fixedSize || capacity;
    const [appRows, , ...implementation] = SLOTS.descriptors.map(handle);
    if (name === "SQLGetData") return { cType, capacity, value: room(size) };
    if (name === "SQLBindCol") return { cType, capacity, value: lastingRoom(size * rows), indicator: lastingRoom(8 * rows) };
    if (name === "SQLBulkOperations") return { operation: odbc.SQL_ADD };
    if (name === "SQLBindParameter") {
      const lengths = range(rows).map(() =>
        random.pick([size, size, size, random.below(size), odbc.SQL_NULL_DATA, odbc.SQL_DATA_AT_EXEC]),
      );
      const indicator = lastingBytes(Buffer.from(BigInt64Array.from(lengths, BigInt).buffer));
      return { cType, capacity, value: lastingBytes(Buffer.alloc(size * rows, random.pick(["1", "\x01\0"]))), indicator };
    }
    // The waiting parameter may be of any fixed size.
    if (name === "SQLPutData") return { data: bytes(Buffer.alloc(28 + capacity, "1")), length: 28 + capacity };
    if (name === "SQLSetDescRec") {
      const lengths = lastingRoom(8 * rows);
      return {
        descriptor: appRows,
        type: cType,
        octets: size,
        value: lastingRoom(size * rows),
        length: lengths,
        indicator: lengths,
      };
    }
    if (name === "SQLSetDescField") {
      const field = random.pick([odbc.SQL_DESC_COUNT, odbc.SQL_DESC_PRECISION, odbc.SQL_DESC_SCALE, odbc.SQL_DESC_CONCISE_TYPE]);
      return { field, value: field === odbc.SQL_DESC_CONCISE_TYPE ? cType : random.below(12) };
    }
    if (/^SQLSet.*Attr$/.test(name)) return { attribute: random.pick(PLAIN_ATTRIBUTES), value: random.below(4) };
    if (name === "SQLGetEnvAttr") return { attribute: random.pick([odbc.SQL_ATTR_ODBC_VERSION, odbc.SQL_ATTR_OUTPUT_NTS, 0]) };
    if (name === "SQLCopyDesc") return { source: random.pick([appRows, ...implementation]), target: random.pick(implementation) };
    if (name === "SQLGetDiagField") return { field: random.pick(constants(/^SQL_DIAG_/)) };
    if (name === "SQLAllocHandle")
      return { handleType: random.pick([3, 4, 0]), parent: handle(SLOTS.connection), result: `p${SLOTS.spare}` };
    if (name === "SQLFreeHandle") return { handleType: random.pick([3, 4]), handle: handle(SLOTS.spare) };
    return name === "SQLDriverConnect" ? { window: 0 } : {};
  }

  private number({ name, cType, kind }: Parameter, words: Words): Word {
    const { random } = this;
    if (name === "handleType") return 1 + random.below(4);
    if (/capacity/i.test(name)) return random.oneIn(20) ? -1 : random.pick(CAPACITIES);
    if (random.oneIn(30)) return random.pick([0, -1, -100, 32767, kind === "handle" ? 2 ** 40 : -32768]);
    if (kind !== "handle") return random.pick(CHOICES[name] ?? [0, 1, 1, 2, 3]);
    const byType = [[SLOTS.environment], [SLOTS.connection], SLOTS.statements, SLOTS.descriptors];
    const type =
      cType === "SQLHANDLE" ? Number(words.handleType) - 1 : ["SQLHENV", "SQLHDBC", "SQLHSTMT", "SQLHDESC"].indexOf(cType);
    return handle(random.pick(byType[type]));
  }

  private pointer(functionName: string, { name, cType }: Parameter, unitBytes: number, words: Words): Word {
    if (name !== "request" && name !== "dsn" && this.random.oneIn(15)) return 0;
    const capacity = words[`${name}Capacity`] ?? words.capacity;
    if (name === "sqlState") return room(6 * unitBytes);
    if (cType === "TEXT*")
      return capacity === undefined ? this.text(name, unitBytes, words) : room(Math.max(0, Number(capacity)) * unitBytes);
    if (name === "statuses") return lastingRoom(2 * this.rows);
    if (name === "supported") return room({ 0: 200, 999: 500 }[words.functionId] ?? 2);
    if (cType !== "SQLPOINTER") return room(WIDTHS[cType] ?? 8);
    // A capacity says nothing about a number, and a column's numbers have an argument of their own.
    const numberBytes = functionName.startsWith("SQLColAttribute")
      ? 0
      : functionName === "SQLGetInfo" && name === "value"
        ? 4
        : 8;
    return room(Math.max(Number(capacity), numberBytes));
  }

  /** Sets its length too. */
  private text(name: string, unitBytes: number, words: Words): Word {
    const { random } = this;
    // A damaged request or data source would lead to another server.
    const whole = { request: this.request, dsn: DSN, user: "root", password: "root" }[name];
    const content = whole
      ? Buffer.from(whole, unitBytes === 2 ? "utf16le" : "utf8")
      : random.encode(random.pick(name === "sql" ? SQL : NAMES), unitBytes === 2);
    const isTerminated = random.oneIn(2);
    words[`${name}Length`] = isTerminated ? odbc.SQL_NTS : content.length / unitBytes;
    return bytes(Buffer.concat([content, Buffer.alloc(isTerminated ? unitBytes : 0)]));
  }
}
