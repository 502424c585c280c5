import { test } from "uvu";
import { User } from "./support/linux.ts";
import { testReadAhead } from "./support/read-ahead-checks.ts";

testReadAhead(test, "through the driver manager", 60, new User().asReader());
testReadAhead(test, "with no driver manager", 62, new User().bypassManager().asReader());

test.run();
