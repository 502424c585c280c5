import { test } from "uvu";
import * as assert from "uvu/assert";
import { bindingOf, type FunctionName } from "../../../host/node/bindings.ts";
import { ODBC_FUNCTIONS } from "../../../idl/functions.ts";
import { AppBuffer, Driver, Handle, odbc, type Statement } from "../../support/driver.ts";
import { ArgumentMaker, type Arguments, C_TYPES, PARAMETER_TEXTS, sizeOf, SQL_TYPES } from "../../support/fuzz/arguments.ts";
import { Campaign } from "../../support/fuzz/campaign.ts";
import { keysOf, type Model, MODELS, plantServer, tableOf } from "../../support/fuzz/plant.ts";
import { Random } from "../../support/fuzz/random.ts";
import { randomSql } from "../../support/fuzz/sql-texts.ts";
import type { Argument } from "../../support/handles.ts";
import { bindColumn } from "../../support/parameters.ts";
import { scaled } from "../../support/soak.ts";
import { COLUMN_NAMES } from "../../support/ten-types.ts";

const { SQL_HANDLE_ENV: ENV, SQL_HANDLE_DBC: DBC, SQL_HANDLE_STMT: STMT, SQL_HANDLE_DESC: DESC } = odbc;
const HANDLE_TYPES = { SQLHENV: ENV, SQLHDBC: DBC, SQLHSTMT: STMT, SQLHDESC: DESC };
const STEPS = 60;
const NAMES = ["", "%", "t", "t", "plant", "root.plant", "c\\_%", "_%_", "'TABLE'", "`", '"', "root", "温度"];

const AS_TEXT = { direction: odbc.SQL_PARAM_INPUT, cType: odbc.SQL_C_CHAR, sqlType: odbc.SQL_VARCHAR };
const CLOSE = ["SQLFreeStmt", { option: odbc.SQL_CLOSE }];
const BIND = [1, 2].map((parameter) => ["SQLBindParameter", { parameter, ...AS_TEXT }]);
const UPDATABLE = ["SQLSetStmtAttr", { attribute: odbc.SQL_ATTR_CONCURRENCY, value: odbc.SQL_CONCUR_VALUES }];
const BIND_COLUMNS = [1, 2].map((column) => ["SQLBindCol", { column, cType: odbc.SQL_C_DEFAULT }]);
const PUT = ["SQLParamData", "SQLPutData"];

/** A step is one of these or any single call, so that the deeper states are reached. What is not given is random. */
const HABITS = [
  [CLOSE, "SQLExecDirect", "SQLFetch", "SQLGetData", "SQLGetData", "SQLFetch", "SQLFetch", "SQLGetData"],
  [CLOSE, "SQLBindCol", "SQLExecDirect", "SQLFetch", "SQLFetchScroll", "SQLSetPos", "SQLGetData"],
  [CLOSE, "SQLPrepare", ["SQLDescribeParam", { parameter: 1 }], ...BIND, "SQLExecute", ...PUT, ...PUT, "SQLParamData"],
  ["SQLSetStmtAttr", "SQLSetStmtAttr", "SQLSetDescField", "SQLSetDescField", "SQLFetch"],
  [
    CLOSE,
    UPDATABLE,
    ["SQLFreeStmt", { option: odbc.SQL_UNBIND }],
    "SQLExecDirect",
    ...BIND_COLUMNS,
    "SQLFetch",
    "SQLBulkOperations",
    ...PUT,
    "SQLSetPos",
  ],
  [CLOSE, "SQLColumns", "SQLFetch", "SQLGetData"],
  ["SQLDisconnect", "SQLSetConnectAttr", "SQLConnect", "SQLBrowseConnect", "SQLDriverConnect", "SQLAllocHandle"],
].map((habit) => habit.map((call) => [call].flat() as [FunctionName, Arguments?]));
const ENDINGS = ["SQLDisconnect", "SQLFreeHandle"];

/** A program that calls anything at any time. Its lists of handles keep those that are freed. */
class Program {
  private handles: Record<number, number[]> = {};
  private readonly maker: ArgumentMaker;
  private readonly keys: string;
  private readonly trace: string[] = [];

  constructor(
    private readonly driver: Driver,
    private readonly random: Random,
    private readonly model: Model,
    private readonly campaign: Campaign,
  ) {
    this.keys = `${keysOf(model)};textsize=64;blobsize=64;sessiontimeoutms=1000`;
    const descriptor = () => random.pick(this.handles[DESC]);
    this.maker = new ArgumentMaker(driver, random, (name) => this.textFor(name), descriptor);
    campaign.input = this.trace;
  }

  run(): void {
    const { driver, random } = this;
    const connection = driver.connect(`${this.keys};${random.pick(["timestamps=datetime", "widetext=1", ""])}`);
    const statements = [connection.statement(), connection.statement()];
    const descriptors = [0, 1, 2, 3].map((i) => statements[0].descriptor(odbc.SQL_ATTR_APP_ROW_DESC + i).id);
    statements[0].set(odbc.SQL_ATTR_CURSOR_SCROLLABLE, random.below(2)).set(odbc.SQL_ATTR_ASYNC_ENABLE, random.below(2));
    this.handles = {
      [ENV]: [driver.newEnvironment().id],
      [DBC]: [connection.id],
      [STMT]: [statements[0].id, ...statements.map(({ id }) => id)],
      [DESC]: [...descriptors, connection.allocate(DESC)],
    };
    this.trace.length = 0;
    this.maker.refill();
    for (let step = 0; step < STEPS; step++) {
      const habit = random.oneIn(4) && random.pick(step < STEPS - 5 ? HABITS.slice(0, -1) : HABITS);
      const statement = random.pick(this.handles[STMT]);
      const { name } = random.pick(ODBC_FUNCTIONS);
      if (habit) for (const [name, given] of habit) this.call(name, { statement, ...given });
      else if (step > STEPS / 2 || !ENDINGS.includes(name)) this.call(name, {});
    }
    this.end();
  }

  /** Time passes, and the server restarts or falls silent. */
  private disturb(nextCall: string): void {
    const { random, driver } = this;
    if (random.oneIn(60)) driver.network.waitedMs += 600;
    if (random.oneIn(120)) driver.server.dropConnections();
    if (!random.oneIn(nextCall.startsWith("SQLFetch") ? 15 : 150)) return;
    for (const session of driver.server.sessions) session.sentBytes = driver.server.stallAt - random.below(100);
  }

  private end(): void {
    const { driver } = this;
    for (const id of this.handles[STMT]) driver.call("SQLFreeHandle", STMT, id);
    for (const id of this.handles[DBC]) {
      driver.call("SQLDisconnect", id);
      assert.is.not(driver.call("SQLFreeHandle", DBC, id), odbc.SQL_ERROR);
    }
    for (const id of this.handles[ENV]) driver.call("SQLFreeHandle", ENV, id);
    // A kill outlives its connection.
    for (let seconds = 0; seconds < 70 && driver.host.hasChores; seconds++) driver.idle(1000);
    assert.not.ok(driver.server.sessions.splice(0).some(({ isOpen }) => isOpen));
    driver.server.queries.clear();
  }

  private textFor(name: string): string {
    const { random } = this;
    const table = tableOf(this.model);
    if (name === "request") return `${this.keys};${random.pick(["", "server=127.0.0.1;uid=root;pwd=root", "pwd=x", "{"])}`;
    if (name === "dsn") return "plant";
    if (name !== "sql") return random.pick(name === "user" || name === "password" ? ["root", ""] : NAMES);
    const column = random.pick(["c_text", "c_int32", "c_date", "c_blob", "c_float", "c_boolean"]);
    const usual = [`SELECT * FROM ${table} WHERE ${column} = ?`, `INSERT INTO ${table} (time, ${column}) VALUES (?, ?)`];
    return random.oneIn(2) ? `SELECT * FROM ${table}` : random.oneIn(4) ? randomSql(random) : random.pick(usual);
  }

  /** Now and then of another kind, or none at all. The driver's own environment has to outlive the run. */
  private handle(type: number): number {
    const { random } = this;
    if (!random.oneIn(25)) return random.pick(this.handles[type] ?? [0]);
    const id = random.pick(Object.values(this.handles).flat());
    const wrong = random.pick([id, id ^ (1 << random.below(32)), 0, -1]);
    return wrong === this.driver.environment.id ? 0 : wrong;
  }

  private call(narrowName: FunctionName, given: Arguments): void {
    const { driver, random } = this;
    const { row } = bindingOf(narrowName);
    const isWide = Boolean(row.wide) && random.oneIn(2);
    const name = (isWide ? `${narrowName}W` : narrowName) as FunctionName;
    const handleType = random.oneIn(20) ? random.pick([0, 5, -1]) : random.pick([ENV, DBC, DBC, STMT, STMT, DESC]);
    const parentType = handleType === ENV ? 0 : handleType === DBC ? ENV : DBC;
    let owner!: Handle;
    for (const { name, kind, cType } of row.parameters) {
      if (kind !== "handle") continue;
      const type = HANDLE_TYPES[cType] ?? (name === "parent" ? parentType : handleType);
      owner = new Handle(driver, type, Number((given[name] ??= this.handle(type))));
    }
    const named = this.maker.complete(row, isWide ? 2 : 1, { handleType, ...given });
    const values = row.parameters.map(({ name }) => named[name]);
    const shown = values.map((value) => (value instanceof AppBuffer ? `[${value.size}]` : value));
    if (this.trace.push(`${name}(${shown.join()})`) > 30) this.trace.shift();

    this.disturb(name);
    const result = driver.call(name, ...values);
    this.campaign.count(`${narrowName} ${result}`);
    // ODBC has nowhere to keep a diagnostic for these.
    if (result === odbc.SQL_ERROR && !name.startsWith("SQLGetDiag") && owner.type !== 0) {
      const state = driver.withBuffers(
        [6],
        (text) => owner.call("SQLGetDiagRec", 1, text, null, null, 0, null) === 0 && text.text(),
      );
      assert.ok(state && !state.startsWith("01"), "SQL_ERROR came without an error's record");
      this.campaign.count(state);
    }
    if (name === "SQLAllocHandle" && result === odbc.SQL_SUCCESS)
      this.handles[handleType].push((named.result as AppBuffer).len());
    this.maker.release();
  }
}

for (const [m, model] of MODELS.entries()) {
  test(`${model}: any sequence of calls stays within its buffers, and explains its errors`, () => {
    const server = plantServer(model, { stallAt: 1e9 });
    const stored = { TEXTSIZE: "64", BLOBSIZE: "64", SESSIONTIMEOUTMS: "1000", ISTABLEMODEL: `${1 - m}` };
    const driver = new Driver({ server, dataSources: { plant: stored } });
    // With no timeout the program would wait for ever, so a stalled server gives up.
    driver.network.onWait = (timeoutMs) => timeoutMs === Infinity && server.dropConnections();
    const campaign = new Campaign(`${model} call sequences`, driver);
    const program = new Program(driver, new Random(20 + m), model, campaign);
    campaign.run(scaled(250, 10_000), () => program.run(), 80 << 20);
    const calls = [...campaign.counts].reduce((sum, [outcome, count]) => sum + (outcome.startsWith("SQL") ? count : 0), 0);
    console.log(`${calls} calls`);
    campaign.expect(0, ...ODBC_FUNCTIONS.flatMap(({ name }) => [`^${name} (0|1|100)$`, `^${name} -2`]));
    campaign.expect(0.01, "SQLExecDirect 2", "HYT00").expect(0, "SQLFetch 2");
    campaign.expect(0.5, "SQLFetch 0", "SQLGetData 0", "SQLGetData -1", "HY010", "24000");
    campaign.expect(
      0.05,
      "SQLGetData 1$",
      "SQLExecute 0",
      "SQLParamData 99",
      "SQLPutData 0",
      "SQLFetchScroll 0",
      "07006",
      "08S01",
    );
  });
}

test("a refused attribute and a null pointer for a new connection have their records", () => {
  const driver = new Driver();
  assert.is(driver.newConnection().fails("SQLSetConnectAttr", odbc.SQL_ATTR_ANSI_APP, 1, 0).state, "HY092");
  assert.is(driver.call("SQLAllocHandle", DBC, driver.environment, null), odbc.SQL_ERROR);
  assert.equal(driver.environment.states(), ["HY009"]);
});

const BYTES = [0, 0, 0, 1, 2, 9, 12, 0x30, 0x7f, 0x80, 0xff];

function bindExactly(statement: Statement, random: Random, rows: number, bind: (cType: number, ...target: Argument[]) => void) {
  const cType = random.pick(C_TYPES.filter((type) => type !== odbc.SQL_C_DEFAULT && type !== odbc.SQL_ARD_TYPE));
  const capacity = random.below(40);
  const width = sizeOf(cType) || capacity;
  const [values, lengths] = [width * rows, 8 * rows].map((size) => statement.driver.buffer(size));
  const text = Buffer.from(random.pick(PARAMETER_TEXTS), cType === odbc.SQL_C_WCHAR ? "utf16le" : "utf8");
  if (sizeOf(cType) === 0 && random.oneIn(2)) values.bytes.fill(text);
  else values.bytes.forEach((_, i) => (values.bytes[i] = random.pick(BYTES)));
  for (let row = 0; row < rows; row++)
    lengths.setLen(Math.min(width, random.pick([-1, text.length, text.length, width])), 8 * row);
  bind(cType, values, capacity, lengths);
}

test("bound columns and parameters of any type stay within buffers of just their size", () => {
  const random = new Random(22);
  const driver = new Driver({ server: plantServer("table") });
  const connection = driver.connect(keysOf("table"));
  const campaign = new Campaign("bindings", driver);
  const read = (statement: Statement, rows: number) => {
    statement.set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, rows);
    bindExactly(statement, random, rows, (...target) => statement.ok("SQLBindCol", 1 + random.below(11), ...target));
    for (statement.exec("SELECT * FROM t"); statement.fetch();) campaign.count("rowset");
  };
  const write = (statement: Statement, rows: number) => {
    bindColumn(statement.set(odbc.SQL_ATTR_PARAMSET_SIZE, rows), 1, Array(rows).fill(1n));
    bindExactly(statement, random, rows, (cType, ...target) =>
      statement.ok("SQLBindParameter", 2, odbc.SQL_PARAM_INPUT, cType, random.pick(SQL_TYPES), 0, 0, ...target),
    );
    statement.exec(`INSERT INTO t (time, ${random.pick(COLUMN_NAMES)}) VALUES (?, ?)`);
    campaign.count(driver.server.received("insertTablet").length > 0 ? "tablet" : "insert");
  };
  campaign.run(scaled(3000, 100_000), () => {
    const statement = connection.statement();
    campaign.attempt(() => random.pick([read, write, write])(statement, 1 + random.below(4)));
    statement.free();
  });
  campaign.expect(0.01, "^rowset", "^tablet", "^insert", "^07006", "^22003", "^22018");
});

test.run();
