import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compileCSharp } from "../../scripts/testing/examples.ts";
import { buildTrappingDriver } from "./support/altered-driver.ts";
import { checkMishap, linesOf, MISHAPS } from "./support/client-checks.ts";
import { CLIENTS, compileClient } from "./support/compile.ts";
import { connectionString, User } from "./support/linux.ts";

const LINES_PER_MISHAP = 7;

const guest = compileClient("linux", "guest", "library");
const user = new User();
user.env.GUEST_REQUEST = connectionString(buildTrappingDriver("linux"));
user.env.GUEST_WAYS = MISHAPS.map(({ way }) => way).join();

/** `faults` must be caught afterwards, on the guest's thread and on the main one. */
function checkGuest(program: string, args: readonly string[], faults: string): void {
  const lines = linesOf(user.runProgram(program, args));
  for (const mishap of MISHAPS) checkMishap(lines.splice(0, LINES_PER_MISHAP), mishap);
  assert.equal(lines, ["0 signals changed", faults, faults]);
}

test("inside a JVM, traps and exhausted memory end one connection each, and Java's own faults are still caught", () => {
  const args = ["--enable-native-access=ALL-UNNAMED", join(CLIENTS, "Guest.java"), guest];
  checkGuest("java", args, "NullPointerException ArithmeticException StackOverflowError");
});

test("inside Mono, traps and exhausted memory end one connection each, and C#'s own faults are still caught", () => {
  const program = join(dirname(guest), "Guest.exe");
  compileCSharp(join(CLIENTS, "Guest.cs"), program);
  checkGuest("mono", [program], "NullReferenceException DivideByZeroException");
});

test.run();
