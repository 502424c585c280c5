// Data sources and prompts in a host that has neither DPAPI nor dialogs. tests/windows covers the host that has.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, odbc, ScriptedServer } from "../../support/driver.ts";

const A_WINDOW = 0x1234;

function connect(stored: Record<string, string>, keys: string, completion: number = odbc.SQL_DRIVER_NOPROMPT) {
  const server = new ScriptedServer({ users: { root: "secret" } });
  const connection = new Driver({ server, dataSources: { Plant: stored } }).newConnection();
  connection.call("SQLDriverConnect", A_WINDOW, `DSN=Plant;${keys}`, odbc.SQL_NTS, null, 0, null, completion);
  const passwords = server.requests.filter(({ method }) => method === "openSession").map(({ password }) => password);
  return { passwords, states: connection.states(), message: connection.diagnostics()[0]?.message };
}

test("a password that cannot be decrypted is an error, and no other is tried in its place", () => {
  const { passwords, states, message } = connect({ PWD_DPAPI: "1:00" }, "");
  assert.equal([passwords, states], [[], ["28000"]]);
  assert.match(message, /'Plant' cannot be decrypted.*Type it again/);
});

test("a plain password, stored or given, comes before an encrypted one", () => {
  const connected = { passwords: ["secret"], states: [], message: undefined };
  assert.equal(connect({ pwd_dpapi: "1:00", PWD: "secret" }, ""), connected);
  assert.equal(connect({ PWD_DPAPI: "1:00" }, "PWD=secret"), connected);
});

test("with no dialog to show, every completion mode logs in once and keeps the server's answer", () => {
  for (const completion of [odbc.SQL_DRIVER_COMPLETE, odbc.SQL_DRIVER_PROMPT, odbc.SQL_DRIVER_COMPLETE_REQUIRED]) {
    assert.equal(connect({}, "PWD=secret", completion).states, []);
    const { passwords, states } = connect({}, "PWD=wrong", completion);
    assert.equal([passwords, states], [["wrong"], ["28000"]]);
  }
});

test.run();
