import { test } from "uvu";
import { testCancelling } from "./support/cancel-checks.ts";
import { connectionString, User } from "./support/linux.ts";

const user = new User();
testCancelling(test, (...args) => user.run("cancel", [connectionString(), ...args]));

test.run();
