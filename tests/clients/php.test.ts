import { test } from "uvu";
import { ClientSuite } from "./support/client-suite.ts";

new ClientSuite("php").listsTables().reads().filters().writes().keepsLongValues();

test.run();
