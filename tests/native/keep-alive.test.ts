import { test } from "uvu";
import * as assert from "uvu/assert";
import { linesOf } from "./support/client-checks.ts";
import { connectionString, User } from "./support/linux.ts";

test("the socket probes a silent peer after a minute, and gives it up after two", () => {
  const options = linesOf(new User().run("keep-alive", [connectionString()]));
  assert.equal(options, ["on 1", "idle 60 s", "10 probes", "every 6 s", "unacknowledged 120000 ms"]);
});

test.run();
