import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, type Handle, odbc, ScriptedServer } from "../../support/driver.ts";
import { keysOf, MODELS } from "../../support/fuzz/plant.ts";
import { Random } from "../../support/fuzz/random.ts";
import { bindRows } from "../../support/parameters.ts";
import { statusOf } from "../../support/server/script.ts";
import { encodeMessage, frameOf, MESSAGE, t } from "../../support/server/thrift.ts";
import { scaled } from "../../support/soak.ts";

const NTS = odbc.SQL_NTS;
const RUNS = scaled(1000, 20_000);
/** No message has these letters of its own, so any piece of a password shows. */
const MARK = /zq/i;
const ODD = [..."'\"`;={} \n\\?%温𝄞-.,()", "}}", "''", "--", "/*", ";Zq=", ";Zq={"];

const randomPassword = (random: Random) =>
  random.several(3, () => `${random.oneIn(5) ? "" : random.pick(ODD)}Zq${random.below(99)}`).join("");
const braced = (value: string) => `{${value.replaceAll("}", "}}")}}`;

/** Returns the states. */
function assertSilent(handle: Handle, input: string): string[] {
  const shown = JSON.stringify([handle.diagnostics(), handle.driver.log.splice(0)]);
  assert.not.ok(MARK.test(shown), `${JSON.stringify(input)} shows in ${shown}`);
  return handle.states();
}

function logins(driver: Driver, password: string) {
  driver.dataSources.plant = { UID: "ann", PWD: password };
  const keys = `server=127.0.0.1;uid=ann;pwd=${braced(password)}`;
  return [
    (connection: Handle) => connection.call("SQLDriverConnectW", null, keys, NTS, null, 0, null, 0),
    (connection: Handle) => connection.call("SQLBrowseConnect", keys, NTS, null, 0, null),
    (connection: Handle) => connection.call("SQLConnectW", "plant", NTS, "ann", NTS, password, NTS),
    (connection: Handle) => connection.call("SQLConnect", "plant", NTS, null, 0, null, 0),
  ];
}

const echoes = {
  "a status": ({ sequenceId, password }) => {
    const status = statusOf({ code: 801, message: `The password '${password}' is wrong (${password})` });
    return encodeMessage("binary", MESSAGE.reply, "openSession", sequenceId, { 0: t.struct({ 1: status, 2: t.i32(2) }) });
  },
  "an exception": ({ sequenceId, password }) =>
    encodeMessage("binary", MESSAGE.exception, "openSession", sequenceId, { 1: t.binary(`Bad request password:${password}`) }),
};

test("no way of logging in shows a password, right or wrong, even if the server echoes it", () => {
  const random = new Random(30);
  const driver = new Driver();
  const connection = driver.newConnection();
  for (let run = 0; run < RUNS; run++) {
    const password = randomPassword(random);
    const logIn = random.pick(logins(driver, password));
    const [isRight, echo] = [random.oneIn(3), random.pick([undefined, ...Object.values(echoes)])];
    driver.server.users = { ann: isRight ? password : "other" };
    driver.server.tamper = echo && !isRight ? (_, request) => frameOf(echo(request)) : undefined;
    assert.is(logIn(connection), isRight ? odbc.SQL_SUCCESS : odbc.SQL_ERROR);
    assertSilent(connection, password);
    connection.call("SQLDisconnect");
  }
});

test("an echoed password is starred, also at a later login, and a path keeps its root", () => {
  const driver = new Driver();
  const statement = driver.connect().statement();
  assert.match(statement.fails("SQLExecDirect", "SELECT a FROM root.sg", NTS).message, "root.sg");
  driver.server.dropConnections();
  driver.server.tamper = (_, request) => frameOf(echoes["a status"](request));
  assert.match(statement.fails("SQLExecDirect", "FLUSH", NTS).message, "The password '***' is wrong (***)");
});

test("a malformed connection string shows no piece of its password", () => {
  const random = new Random(31);
  const driver = new Driver();
  const connection = driver.newConnection();
  const states = new Set<string>();
  for (let run = 0; run < 5 * RUNS; run++) {
    const password = randomPassword(random);
    const before = random.pick([
      "",
      "uid=root;",
      "port=6667 ",
      "server=127.0.0.1,",
      "server=localhost\n",
      "DSN=plant ",
      "timezone=UTC:",
    ]);
    const key = random.pick(["pwd=", "PWD = ", "Password=", ...(/^$|;$/.test(before) ? ["pwd:", "pwd "] : [])]);
    // With both a brace and a semicolon after it, the rest is a key by ODBC's rules.
    const inner = password.replace(/}\s*;/g, "}");
    const text = before + key + random.pick([password, password, `{${inner}`, `{${inner}}`]) + random.pick(["", ";batchsize=5"]);
    driver.server.users = new Proxy({}, { get: () => driver.server.requests.at(-1)!.password });
    if (random.oneIn(3)) connection.call("SQLBrowseConnectW", text, NTS, null, 0, null);
    else connection.call("SQLDriverConnectW", null, text, NTS, null, 0, null, 0);
    for (const state of assertSilent(connection, text)) states.add(state);
    connection.call("SQLDisconnect");
  }
  for (const state of ["01S00", "HY024"]) assert.ok(states.has(state), state);
});

const STATEMENTS = [
  "CREATE USER ann ",
  "ALTER USER ann SET PASSWORD ",
  "alter /**/ user `ann` set password",
  "FLUSH; CREATE USER ann ",
];
/** As the server's parser and its checks quote: all, without blanks, one token, or a string's value. */
const QUOTES = [
  (sql: string) => `Cannot run ${sql}`,
  (sql: string) => `no viable alternative at input '${sql.replaceAll(" ", "")}'`,
  (sql: string) => `mismatched input '${sql.match(/(Zq\d+)+/g)?.at(-1)}' expecting STRING`,
  (_: string, password: string) => `The password ${password} is too weak`,
];

for (const model of MODELS) {
  test(`${model}: no error or log line shows the password of CREATE USER or ALTER USER`, () => {
    const random = new Random(32);
    const driver = new Driver({ server: new ScriptedServer() });
    let answer;
    driver.server.on(/user/i, (sql) => answer(sql));
    const statement = driver.connect(keysOf(model)).statement();
    const states = new Set<string>();
    for (let run = 0; run < RUNS; run++) {
      const password = randomPassword(random);
      const quoted = `'${password.replaceAll("'", "''")}'`;
      const written = random.pick([
        quoted,
        quoted,
        " ?",
        " ?",
        `'${password}'`,
        ` ${password}`,
        `"${password}"`,
        ` {fn ${password}()}`,
      ]);
      const [quote, code] = [random.pick(QUOTES), random.pick([200, 700, 820, 0])];
      answer = (sql: string) =>
        code === 0 ? { exception: quote(sql, password) } : { status: { code, message: quote(sql, password) } };
      const sql = random.pick(STATEMENTS) + written;
      bindRows(statement, [[password]]).call("SQLExecDirectW", sql, NTS);
      for (const state of assertSilent(statement, sql)) states.add(state);
    }
    for (const state of ["42000", "HY000"]) assert.ok(states.has(state), state);
  });
}

test("such an error keeps its other words", () => {
  const message = "User ann: the password 'it's' is too short";
  const driver = new Driver({ server: new ScriptedServer().on(/^(CREATE|DROP)/, { status: { code: 820, message } }) });
  const errorOf = (sql: string) => driver.connect().statement().fails("SQLExecDirect", sql, NTS).message;
  assert.match(errorOf("CREATE USER ann 'it''s'"), "User ann: the password '***' is too short");
  assert.match(errorOf("CREATE TABLE t (user STRING, password STRING, short INT32)"), message);
});

test.run();
