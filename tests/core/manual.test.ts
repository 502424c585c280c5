/** Keeps the manual's lists true. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { HOST_ERRORS, IMPORTS, LAYOUT, LIFECYCLE_EXPORTS, SETUP_EXPORTS } from "../../idl/boundary.ts";
import { ODBC_FUNCTIONS } from "../../idl/functions.ts";
import { KEYS } from "../../idl/keys.ts";
import { Driver, failureOf, odbc } from "../support/driver.ts";
import { COLUMNS } from "../support/ten-types.ts";

/** The cells of the first table below a heading, without its header. */
function tableOf(page: string, heading: string): string[][] {
  const text = readFileSync(`docs/reference/${page}.md`, "utf8");
  const [table] = /(^\|.*\n)+/m.exec(text.slice(text.indexOf(`# ${heading}\n`)));
  const rows = table.trim().split("\n").slice(2);
  return rows.map((row) =>
    row
      .slice(1)
      .split("|")
      .map((cell) => cell.trim()),
  );
}

test("it lists every key with its default", () => {
  const rows = readFileSync("docs/reference/configuration.md", "utf8").split("\n");
  const documented = rows.filter((row) => /^\| `\w+`/.test(row)).map((row) => row.split("|").map((cell) => cell.trim()));
  assert.equal(
    documented.map(([, name, fallback]) => [/`(\w+)`/.exec(name)[1], /^`(.*)`$/.exec(fallback)?.[1] ?? ""]),
    KEYS.map(({ name, fallback }) => [name, fallback]),
  );
});

test("it lists exactly the functions that are exported", () => {
  const documented = tableOf("functions", "ODBC functions").flatMap(([, names]) => names.match(/\w+/g));
  assert.equal(documented.sort(), ODBC_FUNCTIONS.map(({ name }) => name).sort());
});

test("it declares every import, export and constant of the boundary", () => {
  const declarations = readFileSync("docs/reference/embedding.md", "utf8").match(/(?<=^\| `)\w+\(.*?(?=`)/gm);
  assert.equal(
    [...declarations],
    [...IMPORTS, ...LIFECYCLE_EXPORTS, ...SETUP_EXPORTS].map(({ declaration }) => declaration),
  );
  const constants = tableOf("embedding", "Constants").map(([name, value]) => [name.slice(1, -1), Number(value)]);
  assert.equal(Object.fromEntries(constants), { ...HOST_ERRORS, ...LAYOUT });
});

const FILES = readdirSync("docs", { recursive: true, encoding: "utf8" })
  .filter((name) => extname(name))
  .map((name) => join("docs", name));
const READMES = ["README.md", "README.zh-CN.md"];
const PAGES = [...READMES, ...FILES.filter((file) => file.endsWith(".md"))];

const withoutCodeBlocks = (text: string) => text.replace(/^```[^]*?^```/gm, "");

/** As GitHub makes them. */
function anchorsOf(page: string): string[] {
  const headings = withoutCodeBlocks(readFileSync(page, "utf8")).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\w -]/gu, "")
      .replaceAll(" ", "-"),
  );
}

/** The links and images that stay within the project. */
function linksOf(page: string, text = readFileSync(page, "utf8")) {
  return [...withoutCodeBlocks(text).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(([, file, anchor]) => ({
    page,
    target: file ? join(dirname(page), file) : page,
    anchor,
  }));
}

const isBroken = ({ target, anchor }) => !existsSync(target) || (anchor !== "" && !anchorsOf(target).includes(anchor));

test("each of its links and images leads to a file, and to a heading there", () => {
  const links = PAGES.flatMap((page) => linksOf(page));
  assert.ok(links.length > PAGES.length);
  assert.equal(links.filter(isBroken), []);
});

test("a missing page, image or heading counts as a broken link", () => {
  const judge = (text: string) => linksOf("docs/guides/install.md", text).map(isBroken);
  assert.equal(judge("[a](../reference/sql.md#batches) ![b](dialog-en_US.png) [c](#steps)"), [false, false, false]);
  assert.equal(judge("[a](sql.md) ![b](none.png) [c](#none) [d](../reference/sql.md#none)"), [true, true, true, true]);
});

test("the README lists every page, and a page shows every picture", () => {
  const targetsOf = (page: string) => linksOf(page).map(({ target }) => target);
  const [listed, shown] = [READMES.flatMap(targetsOf), PAGES.flatMap(targetsOf)];
  assert.equal(
    FILES.filter((file) => !(file.endsWith(".md") ? listed : shown).includes(file)),
    [],
  );
});

test("it gives each type the SQL type that describes it", () => {
  const rows = tableOf("types", "How columns are described");
  const sqlTypeOf = (type: string) => {
    const [, description] = rows.find(([types]) => types.split(", ").includes(type));
    return description.startsWith("as ") ? sqlTypeOf(/as (\w+)/.exec(description)[1]) : odbc[/\w+/.exec(description)[0]];
  };
  const driver = new Driver();
  driver.server.on("SELECT *", { columns: COLUMNS.map(({ name, type }) => [name, type]) });
  assert.equal(
    driver
      .connect()
      .exec("SELECT *")
      .columns()
      .map(({ type }) => type),
    COLUMNS.map(({ type }) => sqlTypeOf(type)),
  );
});

test("it gives the limits on SQL text and replies that the driver keeps", () => {
  const limitOf = (what: string) => {
    const [, limit] = tableOf("errors", "Limits").find(([name]) => name.startsWith(what));
    return parseInt(limit.replace(",", "")) * (limit.includes("MiB") ? 2 ** 20 : 1);
  };
  const driver = new Driver();
  const connection = driver.connect();
  const statement = connection.statement();
  const prepare = (size: number) => statement.call("SQLPrepare", Buffer.alloc(size, " ").fill("x", 0, 1), size);
  assert.equal([limitOf("SQL text"), limitOf("SQL text") + 1].map(prepare), [odbc.SQL_SUCCESS, odbc.SQL_ERROR]);
  assert.match(statement.diagnostics()[0].message, "64 MiB");

  const claim = (size: number) => {
    const other = driver.connect("sessiontimeoutms=100");
    driver.server.tamper = () => Buffer.from(Uint32Array.of(size).buffer).reverse();
    const { message } = failureOf(() => other.exec("USE a"));
    driver.server.tamper = undefined;
    return message.includes("over the limit");
  };
  assert.equal([limitOf("One reply"), limitOf("One reply") + 1].map(claim), [false, true]);
});

test.run();
