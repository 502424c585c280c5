import { test } from "uvu";
import { ClientSuite } from "./support/client-suite.ts";
import { ALL_ROWS, EDGE_ROWS, mapCells } from "./support/fixture.ts";

/** R holds NA as the least integer of each width. */
const withoutNa = (rows) => mapCells(rows, (cell) => (["-2147483648", "-9223372036854775808"].includes(cell) ? null : cell));
const rows = withoutNa(EDGE_ROWS);

const suite = new ClientSuite("r-dbi").listsTables().reads("read", withoutNa(ALL_ROWS));
suite.writes("write", { rows }).writes("dbAppendTable", { rows, takesTable: true }).keepsLongValues();

test.run();
