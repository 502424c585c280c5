import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver } from "../../support/driver.ts";
import { Campaign } from "../../support/fuzz/campaign.ts";
import { EXCHANGES, keysOf, MODELS, plantServer, PROTOCOLS, visit } from "../../support/fuzz/plant.ts";
import { Random } from "../../support/fuzz/random.ts";
import { frameOf } from "../../support/server/thrift.ts";
import { scaled } from "../../support/soak.ts";

const RUNS = scaled(1500, 25_000);
const EDGES = [0, 1, 2, 7, 8, 255, 65535, 65536, 2 ** 28, 2 ** 29, 2 ** 30, 2 ** 31 - 1, -(2 ** 31), -2, -1];
const SMALL_BYTES = [...Array(16).keys(), 0x7f, 0x80, 0xff];

function damage(random: Random, bytes: Buffer): Buffer {
  const at = random.below(bytes.length);
  const kind = random.below(10);
  if (kind < 2) bytes[at] ^= 1 << random.below(8);
  else if (kind < 4) bytes[at] += random.pick([-1, 1]);
  else if (kind < 6) bytes[at] = random.pick(SMALL_BYTES);
  else if (kind < 9 && at + 4 <= bytes.length) bytes.writeInt32BE(random.pick(EDGES), at);
  else return random.oneIn(4) ? bytes.subarray(0, at) : Buffer.from(random.mutate([...bytes], SMALL_BYTES));
  return bytes;
}

/** Mostly with a true size, so that the damage gets past the frame. */
function mutate(random: Random, frame: Buffer): Buffer {
  if (random.oneIn(20)) return damage(random, frame);
  let body = frame.subarray(4);
  do body = damage(random, body);
  while (random.oneIn(3));
  return frameOf(body);
}

for (const [m, model] of MODELS.entries()) {
  for (const [p, protocol] of PROTOCOLS.entries()) {
    test(`${model}, ${protocol}: a mutated reply gives an answer or an error, and the next login works`, () => {
      const random = new Random(2 * m + p);
      const server = plantServer(model, { protocol });
      const driver = new Driver({ server });
      const connection = driver.newConnection();
      const keys = `${keysOf(model)};protocol=${protocol};sessiontimeoutms=1000`;
      const record = ({ run, expected }) => {
        const frameSizes: number[] = [];
        server.tamper = (frame) => void frameSizes.push(frame.length);
        visit(connection, keys, (statement) => assert.equal(run(statement, model), expected));
        return frameSizes.flatMap((size, number) => Array(Math.ceil(size / 32)).fill(number));
      };
      const victims = EXCHANGES.map(record);

      const campaign = new Campaign(`${model}, ${protocol} replies`, driver);
      const runOnce = (index: number) => {
        const exchange = EXCHANGES[index % EXCHANGES.length];
        let countdown = random.pick(victims[index % EXCHANGES.length]);
        server.tamper = (frame, { method }) => {
          if (countdown-- !== 0) return frame;
          const mutant = mutate(random, frame);
          campaign.count(method);
          campaign.input = [exchange.name, method, mutant.toString("hex")];
          return mutant;
        };
        campaign.attempt(() => visit(connection, keys, (statement) => exchange.run(statement, model)));
        assert.ok(countdown < 0, "no reply was mutated");
        // A kill goes on after the call that timed out.
        while (driver.host.hasChores) driver.idle(1000);
        assert.not.ok(server.sessions.splice(0).some(({ isOpen }) => isOpen));
        server.queries.clear();
        if (index % 101 === 0) record(exchange);
      };
      campaign.run(RUNS, runOnce, 12 << 20);
      campaign.expect(0.1, "^success", "^08S01", "^executeStatementV2", "^fetchResultsV2");
      campaign.expect(0.01, "^08001", "block is cut short", "does not fit in", "^openSession", "^getProperties");
      campaign.expect(0, "^insertTablet", "unknown encoding", "entry that it lacks", "runs past the end", "does not hold the");
    });
  }
}

test.run();
