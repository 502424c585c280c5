import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, odbc, type Connection } from "../../support/driver.ts";

const OPTIONAL = "*PORT:Port=?;*ISTABLEMODEL:Table Model={1,0};*DATABASE:Database=?;";

function browse(connection: Connection, request: string, capacity = 200) {
  const answer = connection.driver.buffer(2 * capacity);
  const result = connection.call("SQLBrowseConnectW", request, odbc.SQL_NTS, answer, capacity, null);
  return [result, result === odbc.SQL_ERROR ? connection.states()[0] : answer.wideText()];
}

test("it asks until it has the server, the user and the password, and its last answer connects again", () => {
  const driver = new Driver();
  const connection = driver.newConnection();
  assert.equal(browse(connection, "DRIVER={x}"), [odbc.SQL_NEED_DATA, `SERVER:Server=?;UID:User=?;PWD:Password=?;${OPTIONAL}`]);
  assert.equal(browse(connection, "SERVER=127.0.0.1;PORT=6667;DATABASE=plant;ISTABLEMODEL=1;UID=root"), [
    odbc.SQL_NEED_DATA,
    "PWD:Password=?;",
  ]);
  assert.is(driver.network.attempts.length, 0);
  const [result, completed] = browse(connection, "PWD=root");
  assert.is(result, odbc.SQL_SUCCESS);
  assert.not(connection.isDead());
  driver.connect(completed as string);
  assert.equal(
    driver.server.received("openSession").map(({ configuration }) => configuration.db),
    ["plant", "plant"],
  );
  assert.equal(browse(connection, "PWD=root"), [odbc.SQL_ERROR, "08002"]);
});

test("what the data source stores is not asked for, nor given out", () => {
  const driver = new Driver({ dataSources: { plant: { SERVER: "127.0.0.1", PWD: "root" } } });
  const connection = driver.newConnection();
  assert.equal(browse(connection, "DSN=plant"), [odbc.SQL_NEED_DATA, `UID:User=?;${OPTIONAL}`]);
  assert.equal(browse(connection, "UID=root"), [odbc.SQL_SUCCESS, "DSN=plant;UID=root;"]);
});

test("an error or a disconnect forgets what was given", () => {
  const connection = new Driver().newConnection();
  const endings = [
    () => assert.equal(browse(connection, "UID=root;PWD=wrong"), [odbc.SQL_ERROR, "28000"]),
    () => assert.equal(browse(connection, "PORT=none"), [odbc.SQL_ERROR, "HY024"]),
    () => connection.ok("SQLDisconnect"),
  ];
  for (const end of endings) {
    assert.match(browse(connection, "SERVER=127.0.0.1")[1] as string, /^UID/);
    end();
    assert.match(browse(connection, "DRIVER={x}")[1] as string, /^SERVER/);
  }
});

test("a short buffer still needs data, and warns", () => {
  const connection = new Driver().newConnection();
  assert.equal(browse(connection, "DRIVER={x}", 7), [odbc.SQL_NEED_DATA, "SERVER"]);
  assert.equal(connection.states(), ["01004"]);
});

test.run();
