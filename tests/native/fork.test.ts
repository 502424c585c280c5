import { test } from "uvu";
import * as assert from "uvu/assert";
import { linesOf } from "./support/client-checks.ts";
import { connectionString, User } from "./support/linux.ts";
import { withNumbers } from "./support/numbers.ts";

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

// unixODBC's own locks can stay taken in the child.
test("a child connects although other threads were in the driver at the fork", () => {
  assert.equal(play("threads", new User().bypassManager()), []);
});

test.run();
