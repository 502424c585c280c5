import { test } from "uvu";
import { testCalls } from "./support/client-checks.ts";
import { connectionString, User } from "./support/linux.ts";

const user = new User();
testCalls(test, (client, ...args) => user.run(client, [connectionString(), ...args]), "e6 b8 a9 e5 ba a6");

test.run();
