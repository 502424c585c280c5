/** R's odbc, with DBI and dbplyr. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/server/server.ts";
import { capture } from "../../scripts/system/run.ts";
import { RSCRIPT } from "../../scripts/testing/clients.ts";
import { odbcEnvironment } from "../../scripts/testing/unixodbc.ts";
import { guide } from "../support/guide.ts";
import { ClientSuite } from "./support/client-suite.ts";
import type { Database } from "./support/database.ts";
import { ALL_ROWS, EDGE_ROWS, mapCells, type Row, rowAt } from "./support/fixture.ts";
import { addPumps } from "./support/pumps.ts";

/** R holds NA as the least integer of each width. */
const withoutNa = (rows: Row[]) =>
  mapCells(rows, (cell) => (["-2147483648", "-9223372036854775808"].includes(cell) ? null : cell));

const suite = new ClientSuite("r-dbi").reads("read", withoutNa(ALL_ROWS));
const { table, dated, tree } = suite.databases;
// odbc cannot send a fraction of a second before 1970.
const rows = mapCells(withoutNa(EDGE_ROWS), (cell) => (cell === "-1" ? "1" : cell));
suite.writes("write", { rows, databases: [table] }).writes("dbAppendTable", { rows, takesTable: true });

const run = (database: Database, code: string, keys = "") => suite.run(database, "eval", code, [[]], keys);
const START = 'as.POSIXct("2026-01-01", "UTC")';
const START_MS = 1767225600000n;

test.before(() => [dated, tree].forEach(addPumps));

test("a text that is too long for odbc's buffer is an error that names the key", () => {
  const texts = ["x".repeat(16000), "长🙂a".repeat(7000)];
  const query = `SELECT c_text FROM ${table.addTable(texts.map((TEXT, i) => rowAt(i, { TEXT })))} ORDER BY time`;
  assert.equal(suite.run(table, "read", `${query} LIMIT 1`), [[texts[0]]]);
  assert.throws(() => suite.run(table, "read", query), /c_text[^]*textsize/);
  assert.throws(() => suite.run(table, "read", `${query} LIMIT 1`, [[]], "widetext=1"), /c_text[^]*textsize/);
  assert.equal(suite.run(table, "read", query, [[]], "textsize=14000").flat(), texts);
});

test("dbWriteTable creates, overwrites and appends, and keeps rows that share a time", () => {
  const read = run(
    dated,
    `frame <- data.frame(at = ${START} + c(0.25, 0.25, 1.5), site = c("n", "热", NA), n = c(1L, NA, 3L), x = c(0.5, 2, NA),
       ok = c(TRUE, FALSE, NA), day = as.Date(c("2026-01-04", NA, "2024-02-29")))
     dbWriteTable(db, "made", data.frame(time = ${START}, old = 1))
     dbWriteTable(db, "made", frame[1:2, ], overwrite = TRUE)
     dbWriteTable(db, "made", frame[3, ], append = TRUE)
     stopifnot(identical(dbListFields(db, "made"), names(frame)))
     made <- dbReadTable(db, "made")
     made[order(made$x), ]`,
  );
  assert.equal(read, [
    ["2026-01-01 08:00:00.250", "n", "1", "0.5", "1", "2026-01-04"],
    ["2026-01-01 08:00:00.250", "热", null, "2", "0", null],
    ["2026-01-01 08:00:01.500", null, "3", null, null, "2024-02-29"],
  ]);
  const described = dated.connection.query(`DESCRIBE ${dated.catalog}.made`);
  assert.equal(
    ["site", "n", "x", "ok", "day"].map((name) =>
      described
        .find((row) => row[0] === name)!
        .slice(1)
        .join(" "),
    ),
    ["STRING TAG", "INT32 FIELD", "DOUBLE FIELD", "BOOLEAN FIELD", "DATE FIELD"],
  );
});

test("dbWriteTable says what is missing from a frame without a time", () => {
  assert.throws(() => run(dated, 'dbWriteTable(db, "timeless", data.frame(n = 1:2))'), /✖.*timestamp/i);
});

test("dbAppendTable keeps fractions with the default keys; odbc cuts some a tick short, unless half of one is added", () => {
  const [plain, padded] = [table.addTable(), table.addTable()];
  const append = (name: string, extra: number) =>
    `dbAppendTable(db, "${name.split(".")[1]}", data.frame(time = ${START} + 0:49 / 10 + ${extra}, c_int32 = 0:49))`;
  run(table, `${append(plain, 0)}; ${append(padded, 0.0005)}`);
  const errorsIn = (name: string) =>
    table.connection.query(`SELECT time FROM ${name} ORDER BY time`).map(([time], i) => Number(time - START_MS) - 100 * i);
  assert.equal(errorsIn(padded), Array(50).fill(0));
  assert.is(errorsIn(plain).length, 50);
  assert.equal([...new Set(errorsIn(plain))], [0, -1]);
});

for (const database of [dated, tree]) {
  const pumps = database === tree ? `rename(tbl(db, "${tree.catalog}.pumps"), time = Time)` : 'tbl(db, "pumps")';

  test(`dbplyr filters, groups and summarises (${database.model} model)`, () => {
    const code = `suppressMessages(library(dplyr))
      pumps <- ${pumps}
      totals <- function(query) show(data.frame(paste(pull(arrange(query, total), total), collapse = " ")))
      totals(filter(pumps, running))
      totals(filter(pumps, running == FALSE | is.na(rpm)))
      totals(filter(pumps, time >= !!(${START} + 86400), day < as.Date("2026-02-01")))
      totals(filter(pumps, rpm > 15.5, site %in% c("south", "it's")))
      pumps |> filter(total > 1) |> mutate(load = if_else(rpm > 25, flow / 2, 0)) |> group_by(site) |>
        summarise(n = n(), flow = mean(flow, na.rm = TRUE), load = sum(load, na.rm = TRUE), notes = n_distinct(note, na.rm = TRUE),
          last = max(time, na.rm = TRUE)) |>
        filter(n > 0) |> arrange(desc(site)) |> head(5) |> collect()`;
    assert.equal(run(database, code, "labels=name"), [
      ...[["1 3"], ["2 4"], ["2"], ["3"]],
      ["south", "2", "5.25", "2.25", "1", "2026-07-01 18:00:00.000"],
      ["north", "1", null, "0", "1", "2026-01-02 08:00:00.000"],
    ]);
  });

  test(`DBI finds a table however its name is split (${database.model} model)`, () => {
    const { catalog } = database;
    const others = database === tree ? [`"${catalog}.pumps"`, `Id("${catalog.replace(".", '", "')}", "pumps")`] : ['"pumps"'];
    const names = [`Id("${catalog}", "pumps")`, ...others];
    const code = `do.call(rbind, lapply(list(${names}), function(name)
      data.frame(dbExistsTable(db, name), length(dbListFields(db, name)), nrow(dbReadTable(db, name)))))`;
    assert.equal(
      run(database, code),
      names.map(() => ["1", "8", "4"]),
    );
  });
}

guide("r", "R prints what is shown", ({ block }) => {
  const [program, ...args] = RSCRIPT;
  assert.is(capture(program, [...args, "-"], { env: odbcEnvironment(testServer()), input: block("r") }), block("text"));
});

test.run();
