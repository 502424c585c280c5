import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, failureOf, t } from "../../support/driver.ts";
import { statusOf } from "../../support/server/script.ts";
import { encodeMessage, frameOf, MESSAGE } from "../../support/server/thrift.ts";

const ABOUT_USERS = [801, 804, 820, 822];
const STATES = { HY008: [715], "53000": [717], "53200": [709, 719], "54000": [308], "42000": ABOUT_USERS };

for (const [state, codes] of Object.entries(STATES)) {
  test(`a statement's status of ${codes.join(" or ")} is ${state}`, () => {
    for (const code of codes) {
      const driver = new Driver();
      driver.server.on("FLUSH", { status: { code, message: "No" } });
      const failure = failureOf(() => driver.connect().exec("FLUSH"));
      assert.equal([failure.state, failure.native], [state, code]);
    }
  });
}

test("a status about a user is 28000 at the first login and at a later one", () => {
  for (const code of ABOUT_USERS) {
    const driver = new Driver();
    const connection = driver.connect();
    const reply = { 0: t.struct({ 1: statusOf({ code, message: "No" }), 2: t.i32(2) }) };
    driver.server.dropConnections();
    driver.server.tamper = (_, { sequenceId }) =>
      frameOf(encodeMessage("binary", MESSAGE.reply, "openSession", sequenceId, reply));
    assert.equal([failureOf(() => driver.connect()).state, failureOf(() => connection.exec("FLUSH")).state], ["28000", "28000"]);
  }
});

test.run();
