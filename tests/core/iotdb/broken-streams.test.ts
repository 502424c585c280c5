import { test } from "uvu";
import * as assert from "uvu/assert";
import { HostFailure } from "../../../host/node/host-failure.ts";
import { Driver, odbc } from "../../support/driver.ts";
import { Campaign } from "../../support/fuzz/campaign.ts";
import { EXCHANGES, keysOf, MODELS, plantServer, PROTOCOLS, visit } from "../../support/fuzz/plant.ts";
import { scaled } from "../../support/soak.ts";

const STEP = scaled(13, 1);

/** No read crosses the offset, and one that does not wait finds nothing more there at first. */
function splitStreams(driver: Driver): (offset: number) => void {
  const open = driver.network.open.bind(driver.network);
  let splitAt = 0;
  driver.network.open = (...values) => {
    const socket = open(...values);
    if (socket instanceof HostFailure) return socket;
    let [received, hasPaused] = [0, false];
    const receive = (out: Uint8Array, timeoutMs: number) => {
      if (received === splitAt && timeoutMs === 0 && !hasPaused)
        return ((hasPaused = true), new HostFailure("HOST_TIMED_OUT", ""));
      const result = socket.receive(received < splitAt ? out.subarray(0, splitAt - received) : out, timeoutMs);
      if (typeof result === "number") received += result;
      return result;
    };
    return { ...socket, receive };
  };
  return (offset) => (splitAt = offset);
}

const STATES = { cutAt: ["08001", "08S01"], stallAt: ["HYT00"], splitAt: [] };

for (const model of MODELS) {
  for (const protocol of PROTOCOLS) {
    for (const { name, run, expected } of EXCHANGES) {
      for (const [fault, states] of Object.entries(STATES)) {
        const title = `${model}, ${protocol}, ${name}: ${fault}`;
        test(`${title} any offset gives the right answer${states.length > 0 ? " or an error" : ""}`, () => {
          const server = plantServer(model, { protocol });
          const driver = new Driver({ server });
          const split = splitStreams(driver);
          const connection = driver.newConnection();
          const keys = `${keysOf(model)};protocol=${protocol};sessiontimeoutms=1000`;
          const exchange = (isAsync: boolean) =>
            visit(connection, keys, (statement) => {
              statement.set(odbc.SQL_ATTR_ASYNC_ENABLE, Number(isAsync));
              assert.equal(run(statement, model), expected);
            });
          exchange(false);

          const campaign = new Campaign(title, driver);
          campaign.run(Math.ceil(server.sessions[0].sentBytes / STEP), (index) => {
            campaign.input = index * STEP;
            if (fault === "splitAt") split(index * STEP);
            else server[fault] = index * STEP;
            for (const isAsync of scaled([index % 2 === 1], [false, true])) campaign.attempt(() => exchange(isAsync));
            // A kill goes on after the call that timed out.
            while (driver.host.hasChores) driver.idle(1000);
            assert.not.ok(server.sessions.splice(0).some(({ isOpen }) => isOpen));
            server.queries.clear();
          });
          const seen = new Set([...campaign.counts.keys()].map((outcome) => outcome.split(" ")[0]));
          assert.equal([...seen].sort(), [...states, "success"]);
        });
      }
    }
  }
}

test.run();
