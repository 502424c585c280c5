import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, odbc, ScriptedServer } from "../../support/driver.ts";

const NTS = odbc.SQL_NTS;
const lastLogin = (server) => server.requests.findLast(({ method }) => method === "openSession");
const ONE = { columns: { a: "INT32" }, rows: [[1]] };

function connectWith(keys, options = {}) {
  const driver = new Driver(options);
  const connection = driver.newConnection();
  const out = driver.buffer(2048);
  const result = connection.call("SQLDriverConnectW", null, keys, NTS, out, 1024, null, odbc.SQL_DRIVER_COMPLETE);
  return { driver, connection, result, out, login: lastLogin(driver.server), diagnostics: connection.diagnostics() };
}

test("with no keys it logs in as root, in the table model, with no database", () => {
  const { result, login } = connectWith("");
  assert.is(result, odbc.SQL_SUCCESS);
  assert.equal([login.user, login.password, login.zoneId], ["root", "root", "UTC"]);
  assert.equal(login.configuration, { version: "V_1_0", sql_dialect: "table" });
});

test("keys ignore case and blanks, the first of two counts, and braces hold anything", () => {
  const password = " a;b=}{中 ";
  const server = new ScriptedServer({ users: { ann: password } });
  const { result, login, out, driver } = connectWith(" Uid = ann ; uid=bob;PWD= { a;b=}}{中 } ;;DataBase=Plant;", { server });
  assert.is(result, odbc.SQL_SUCCESS);
  assert.is(login.configuration.db, "plant");
  driver.connect(out.wideText());
  assert.equal([lastLogin(server).user, lastLogin(server).password], ["ann", password]);
});

test("only four words choose the tree model", () => {
  const dialectOf = (keys) => connectWith(keys).login.configuration.sql_dialect;
  for (const word of ["0", "false", "No", "OFF"]) assert.is(dialectOf(`isTableModel=${word}`), "tree");
  for (const word of ["1", "true", "tree", "2", ""]) assert.is(dialectOf(`isTableModel=${word}`), "table");
  assert.is(dialectOf("tablemodel=0"), "tree");
});

test("an empty value is the default, except for the password beside a user", () => {
  assert.is(connectWith("server=;port=;uid=;batchsize=;loglevel=").result, odbc.SQL_SUCCESS);
  const dataSources = { Ann: { UID: "ann" }, Stored: { UID: "ann", PWD: "stored" }, Blank: { UID: "", PWD: "" } };
  for (const [keys, user, password] of [
    ["UID=;PWD=;", "root", "root"],
    ["pwd=", "root", "root"],
    ["User ID=;Password=", "root", "root"],
    ["DSN=Blank", "root", "root"],
    ["DSN=Stored;UID=;PWD=;", "ann", "stored"],
    ["uid=root;pwd=", "root", ""],
    ["password=;user=ann", "ann", ""],
    ["DSN=Stored;UID=bob;PWD=", "bob", ""],
    ["DSN=Blank;UID=bob", "bob", ""],
    ["DSN=Ann;PWD=", "ann", ""],
  ]) {
    const { login } = connectWith(keys, { dataSources });
    assert.equal([login.user, login.password], [user, password], keys);
  }
});

test("other drivers' spellings of the keys work in a string and in a data source", () => {
  for (const userKey of ["user", "UserName", "User ID"]) {
    const stored = { Host: "db,7000", [userKey]: "ann", Password: "hunter2", "Initial Catalog": "plant", sql_dialect: "table" };
    const pairs = Object.entries(stored).map(([key, value]) => `${key}=${value}`);
    for (const keys of [pairs.join(";"), "DSN=Other"]) {
      const server = new ScriptedServer({ users: { ann: "hunter2" } });
      const { result, driver, out } = connectWith(keys, { servers: { "db:7000": server }, dataSources: { Other: stored } });
      assert.is(result, odbc.SQL_SUCCESS, keys);
      driver.connect(out.wideText());
      const logins = server.received("openSession").map(({ user, configuration }) => [user, configuration.db]);
      assert.equal(logins, Array(2).fill(["ann", "plant"]));
      assert.not.match(driver.logText, "hunter2");
    }
  }
});

test("a string overrides a data source under any spelling, and shows no password that is refused", () => {
  const dataSources = { Plant: { Username: "ann", Password: "stored", sql_dialect: "tree" } };
  const { login, diagnostics, driver } = connectWith("DSN=Plant;uid=bob;password=hunter2;tail=end;tablemodel=1", { dataSources });
  assert.equal([login.user, login.password, login.configuration.sql_dialect], ["bob", "hunter2", "table"]);
  assert.not.match(driver.logText + JSON.stringify(diagnostics), /hunter2|tail|stored/);
});

test("sql_dialect names the model, also in the completed string", () => {
  for (const [value, dialect] of Object.entries({ tree: "tree", TREE: "tree", Table: "table", "": "table" })) {
    const { login, driver, out } = connectWith(`sql_dialect=${value}`);
    driver.connect(out.wideText());
    assert.equal([login.configuration.sql_dialect, lastLogin(driver.server).configuration.sql_dialect], [dialect, dialect]);
  }
});

test("an offset after GMT or UTC is east of Greenwich", () => {
  const zones = { "GMT+8": "+08:00", "utc+8": "+08:00", "UTC-03:30": "-03:30", "Etc/GMT+8": "Etc/GMT+8" };
  for (const [value, zoneId] of Object.entries(zones)) assert.is(connectWith(`timezone=${value}`).login.zoneId, zoneId);
});

test("a bad value names its key and what it takes, and nothing is sent", () => {
  const cases = {
    "port=0": /port takes a whole number from 1 to 65535, not '0'/,
    "port=66x": /port takes/,
    "loglevel=5": /loglevel takes a whole number from 0 to 4/,
    "loglevel=loud": /or one of off, error, warning, info, trace, not 'loud'/,
    "sql_dialect=0": /sql_dialect takes one of tree, table, not '0'/,
    "timezone=GMT+19": /timezone takes/,
    "server=a,70000": /server takes/,
    "server=a:1,2": /server takes/,
    "server=a,1,2": /server takes/,
    "password={secret": /password opens a brace/,
    "batchsize=-1": /batchsize takes a whole number from 0 to 9223372036854775807/,
    "sessiontimeoutms=9223372036854775808": /sessiontimeoutms takes/,
    "timestamps=iso": /timestamps takes one of epoch, datetime/,
    "widetext=maybe": /widetext takes one of 1, true/,
    "timezone=Mars/Olympus": /timezone takes UTC/,
    "textsize=0": /textsize takes/,
    "server=a:b": /server takes/,
    "server=a,,b": /server takes/,
    "server=[::1": /server takes/,
    "server=http://a": /server takes/,
    "sslca=ca.pem": /sslca needs ssl=1/,
    "pwd={secret": /pwd opens a brace/,
    "pwd={sec}ret": /pwd goes on after/,
  };
  for (const [keys, message] of Object.entries(cases)) {
    const { result, diagnostics, login } = connectWith(keys);
    assert.equal([result, diagnostics[0].state, login], [odbc.SQL_ERROR, "HY024", undefined], keys);
    assert.match(diagnostics[0].message, message);
    assert.not.match(diagnostics[0].message, /sec|ret\b/);
  }
});

test("64-bit values are taken, and batchsize sets the rows of a trip", () => {
  const fetchSizeOf = (keys) => {
    const { driver, connection } = connectWith(keys);
    driver.server.on("SELECT a", ONE);
    connection.query("SELECT a");
    return driver.server.requests.at(-1).fetchSize;
  };
  assert.equal(["", "batchsize=0", "batchsize=7"].map(fetchSizeOf), [1000, 1000, 7]);
  assert.is(fetchSizeOf("batchsize=9223372036854775807;sessiontimeoutms=9223372036854775807"), 10000);
});

test("a server may have its own port, be IPv6, or be one of a list", () => {
  for (const [keys, endpoint] of [
    ["server=db:7000;port=1", "db:7000"],
    ["server=db;port=7001", "db:7001"],
    ["server=db,7004;port=1", "db:7004"],
    ["server=127.0.0.1,1, db , 7005", "db:7005"],
    ["server=127.0.0.1,1,db", "db:6667"],
    ["server=::1,7006", "::1:7006"],
    ["server=::1", "::1:6667"],
    ["server=[::1]:7002", "::1:7002"],
    ["server=127.0.0.1:1, db:7003", "db:7003"],
  ]) {
    const server = new ScriptedServer();
    assert.is(connectWith(keys, { servers: { [endpoint]: server } }).result, odbc.SQL_SUCCESS, keys);
    assert.ok(lastLogin(server), keys);
  }
});

test("an unknown key is a warning and a log line, but never shows a piece of a password", () => {
  const { result, diagnostics, driver } = connectWith("colour=blue;pwd=root;tail=end;stray");
  assert.is(result, odbc.SQL_SUCCESS_WITH_INFO);
  assert.equal(new Set(diagnostics.map(({ state }) => state)), new Set(["01S00"]));
  assert.match(driver.logText, "colour");
  assert.not.match(driver.logText + JSON.stringify(diagnostics), /tail|stray|blue/);
});

test("a data source is the base, unless DRIVER is given", () => {
  const dataSources = {
    Plant: { Driver: "x", Description: "d", UID: "ann", PWD: "stored", DATABASE: "base", SSLCA: "", SSL: "0" },
  };
  const options = () => ({ dataSources, server: new ScriptedServer({ users: { root: "root", ann: "stored" } }) });
  for (const keys of ["DSN=plant", "DSN=Plant;", "DSN=Plant;UID="]) {
    const { result, login, out } = connectWith(keys, options());
    assert.equal([result, login.user, login.configuration.db], [odbc.SQL_SUCCESS, "ann", "base"]);
    assert.not.match(out.wideText(), "stored");
  }
  assert.is(connectWith("database=other;DSN=Plant", options()).login.configuration.db, "other");
  assert.is(connectWith("DSN=Plant;DRIVER={IoTDB ODBC Driver}", options()).login.user, "root");
  assert.is(connectWith("DSN=None", options()).diagnostics[0].state, "IM002");

  const driver = new Driver(options());
  const userOf = (user, password) => {
    driver.newConnection().ok("SQLConnect", "Plant", NTS, user, NTS, password, NTS);
    return lastLogin(driver.server).user;
  };
  assert.equal([userOf(null, null), userOf("", ""), userOf("root", "root")], ["ann", "ann", "root"]);
});

test("a short buffer for the completed string gets its start and the whole length", () => {
  const driver = new Driver();
  const connection = driver.newConnection();
  const [out, length] = [driver.buffer(5), driver.buffer(2)];
  assert.is(connection.call("SQLDriverConnect", null, "uid=root", NTS, out, 5, length, 0), odbc.SQL_SUCCESS_WITH_INFO);
  assert.equal([out.text(), length.i16(), connection.states()], ["UID=", 9, ["01004"]]);
});

test("a connection opens once, closes once, and can open again", () => {
  const connection = new Driver().connect();
  const statement = connection.statement();
  assert.is(failureOf(() => connection.connect()).state, "08002");
  assert.is(connection.fails("SQLFreeHandle").state, "HY010");
  connection.ok("SQLDisconnect");
  assert.is(statement.call("SQLFetch"), odbc.SQL_INVALID_HANDLE);
  assert.is(connection.fails("SQLDisconnect").state, "08003");
  assert.is(failureOf(() => connection.statement()).state, "08003");
  assert.not(connection.connect().isDead());
});

test("the log follows its level and path, and holds no password or value", () => {
  const logOf = (keys) => {
    const server = new ScriptedServer({ users: { root: "hunter2" } }).on(/^(CREATE|INSERT)/, {});
    server.on(/^ALTER/, (sql) => ({ status: { code: 700, message: `cannot parse ${sql}` } }));
    const { driver, connection } = connectWith(`pwd=hunter2;${keys}`, { server });
    connection.query("CREATE USER ann 'hunter2'");
    connection.query("INSERT INTO t VALUES (1, 'hunter2')");
    failureOf(() => connection.query("ALTER USER ann SET PASSWORD hunter2"));
    assert.not.match(driver.logText, "hunter2");
    return driver.log;
  };
  const levelsOf = (keys) => [...new Set(logOf(keys).map(({ text }) => text.split(" ")[1]))].sort();
  assert.equal(["loglevel=0", "loglevel=1", ""].map(levelsOf), [[], ["ERROR"], ["ERROR", "INFO", "TRACE"]]);
  assert.equal(["loglevel=off", "loglevel=Error", "loglevel=INFO"].map(levelsOf), [[], ["ERROR"], ["ERROR", "INFO"]]);
  assert.equal([logOf("")[0].path, logOf("logfile=/x/y.log")[0].path], ["apache_iotdb_odbc.log", "/x/y.log"]);
});

test.run();
