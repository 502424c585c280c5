import { test } from "uvu";
import { ClientSuite } from "./support/client-suite.ts";
import { LONG_KEYS } from "./support/fixture.ts";

new ClientSuite("perl").listsTables().reads().filters().writes().writes("execute_array").keepsLongValues({ keys: LONG_KEYS });

test.run();
