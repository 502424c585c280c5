import { test } from "uvu";
import { ClientSuite } from "./support/client-suite.ts";
import { LONG_KEYS } from "./support/fixture.ts";

new ClientSuite("node-odbc").listsTables().reads().reads("cursor").filters().writes().keepsLongValues({ keys: LONG_KEYS });

test.run();
