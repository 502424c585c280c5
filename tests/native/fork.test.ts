import { test } from "uvu";
import * as assert from "uvu/assert";
import { Certificates, LOOPBACK_NAMES } from "../support/tls/certificates.ts";
import { openPorts, type PortPlan } from "../support/tls/ports.ts";
import { linesOf } from "./support/client-checks.ts";
import { connectionString, User } from "./support/linux.ts";
import { withNumbers } from "./support/numbers.ts";
import { LINUX_DRIVER } from "./support/target.ts";

const managed = new User();
const keys = withNumbers(test, "fork", (client, ...args) => managed.run(client, [connectionString(), ...args]));

/** What the child printed, once the parent's rows are known to be right. */
function play(scene: string, user: User = managed): string[] {
  const lines = linesOf(user.run("fork", [`${connectionString()};${keys}`, scene]));
  assert.is(lines.pop(), "the parent's rows are right");
  return lines;
}

test("a child makes new connections", () => assert.equal(play("connect"), []));

test("parent and child query an inherited connection at once, and each gets its own rows", () => assert.equal(play("both"), []));

test("a child's disconnect leaves the parent's cursor whole", () => assert.equal(play("disconnect"), []));

test("a child holds none of the driver's files, and its exit leaves the parent's cursor whole", () => {
  assert.equal(play("exit"), ["the child holds 0 more files"]);
});

test("an inherited cursor fails rather than take the parent's rows, and the next statement logs in again", () => {
  const [outcome, diagnostic] = play("read");
  assert.is(outcome, "the child's cursor ended with -1");
  assert.match(diagnostic, /^08S01 .*parent process/);
});

test("with TLS, the child shakes hands anew and leaves the parent's stream alone", async () => {
  const certificates = new Certificates({ server: { names: LOOPBACK_NAMES } });
  // As in clients/fork.c.
  const offsets = [1_000_000, 2_000_000].flatMap((first) => Array.from({ length: 20 }, (_, round) => first + round));
  const scripts: PortPlan["scripts"] = offsets.map((n) => [
    `SELECT n + ${n} FROM numbers ORDER BY time LIMIT 3`,
    { columns: { n: "INT32" }, rows: [[n], [n + 1], [n + 2]] },
  ]);
  const tls = { cert: certificates.text("server.pem"), key: certificates.text("server.key") };
  const { ports, close } = await openPorts([{ tls, scripts }]);
  const request = `Driver=${LINUX_DRIVER};Server=127.0.0.1;Port=${ports[0]};ssl=1;sslca=${certificates.path("server.pem")}`;
  const result = managed.run("fork", [request, "both"]);
  const [{ handshakes }] = await close();
  assert.equal(linesOf(result), ["the parent's rows are right"]);
  assert.is(handshakes.length, 2);
});

// unixODBC's own locks can stay taken in the child.
test("a child connects although other threads were in the driver at the fork", () => {
  assert.equal(play("threads", new User().bypassManager()), []);
});

test.run();
