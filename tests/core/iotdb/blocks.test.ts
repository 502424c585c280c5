import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { Driver, encodeBlock, failureOf, odbc, OdbcError, ScriptedServer, t } from "../../support/driver.ts";

const SQL = "SELECT * FROM root.t";
const VALUES = {
  BOOLEAN: [true, false, false],
  INT32: [-(2 ** 31), 0, 2 ** 31 - 1],
  INT64: [-(2n ** 63n), 0n, 2n ** 63n - 1n],
  FLOAT: [-1.5, 2 ** -149, Infinity],
  DOUBLE: [Number.MAX_VALUE, Number.MIN_VALUE, -0.1],
  TEXT: ["温度 🌡", "", "a\0b"],
  TIMESTAMP: [1767484800000n, -1n, 0n],
  DATE: ["2026-01-04", "1000-01-01", "9999-12-31"],
  BLOB: [Buffer.of(0, 255), Buffer.of(), Buffer.alloc(5000, 7)],
  STRING: ["x".repeat(5000), "é", ""],
};
const TYPES = Object.keys(VALUES);
const columns = TYPES.map((type) => [type.toLowerCase(), type]);
const rowOf = (index) => TYPES.map((type) => VALUES[type][index % 3]);
const NULLS = TYPES.map(() => null);
const rowsOf = (length, isNull = () => false) => Array.from({ length }, (_, i) => (isNull(i) ? NULLS : rowOf(i)));

function execute(answer, settings = {}, keys = "") {
  const server = new ScriptedServer(settings).on(SQL, answer);
  return new Driver({ server }).connect(keys).exec(SQL);
}

const hex = (spaced) => Buffer.from(spaced.replaceAll(" ", ""), "hex");
const TIMES = "00 0000000000000001 0000000000000002 0000000000000003";
const EXAMPLE = hex(`00000002 01 05 00000003 02 01 04 ${TIMES} 01 40 00000007 00000009 03 00 00000001 61`);
const EXAMPLE_SHAPE = { columns: { a: "INT32", b: "TEXT" }, hasTime: true };

test("a block written by hand is read, and the scripted server writes the same bytes", () => {
  const rows = execute({ ...EXAMPLE_SHAPE, blocks: [EXAMPLE] }, {}, "isTableModel=0").fetchAll();
  assert.equal(rows, [
    [1n, 7, "a"],
    [2n, null, "a"],
    [3n, 9, "a"],
  ]);
  const written = encodeBlock(
    [1, 2, 3],
    [
      { type: "INT32", cells: [7, null, 9] },
      { type: "TEXT", cells: ["a", "a", "a"], encoding: "rle" },
    ],
  );
  assert.equal(written, EXAMPLE);
});

for (const encoding of ["plain", "bitmap", "dictionary", "dictionary bitmap", "dictionary dictionary"]) {
  test(`${encoding}: all ten types, with a NULL at each edge of a bitmap byte and of a page`, () => {
    for (const nullRows of [[], [1], [8], [9], [1, 8, 9, 16, 17], [17, 18], [34, 35]]) {
      const rows = rowsOf(35, (i) => nullRows.includes(i + 1));
      assert.equal(execute({ columns, rows, encoding, blockRows: 17 }, {}, "batchsize=17").fetchAll(), rows);
    }
  });
}

for (const encoding of ["plain", "rle", "rle bitmap", "dictionary", "rle dictionary", "dictionary rle"]) {
  test(`${encoding}: blocks of one value, and of nothing but NULL`, () => {
    const rows = [rowOf(0), NULLS, rowOf(1), rowOf(2)].flatMap((row) => Array(9).fill(row));
    assert.equal(execute({ columns, rows, encoding, blockRows: 9 }).fetchAll(), rows);
  });
}

test("encodings may change between blocks, and a block may name the exact type", () => {
  const plan = [
    ["dictionary", rowsOf(5, (i) => i === 2)],
    ["plain", rowsOf(4)],
    ["rle", [rowOf(1), rowOf(1)]],
    ["plain", rowsOf(9, (i) => i > 6)],
    ["rle", [NULLS]],
    ["plain", rowsOf(2)],
  ];
  const blocks = plan.map(([encoding, rows], number) => {
    const cells = TYPES.map((type, i) => ({ type, encoding, cells: rows.map((row) => row[i]) }));
    return encodeBlock(
      rows.map(() => 0),
      cells,
      { exactTypes: number % 2 === 0 },
    );
  });
  assert.equal(
    execute({ columns, blocks }).fetchAll(),
    plan.flatMap(([, rows]) => rows),
  );
});

test("bound columns see the same cells in every encoding", () => {
  const rows = Array.from({ length: 21 }, (_, i) => (i % 8 === 0 ? [null, null, null] : [i % 3, `v${i % 2}`, i % 2 === 0]));
  for (const encoding of ["plain", "dictionary"]) {
    const statement = execute({ columns: { a: "INT32", b: "TEXT", c: "BOOLEAN" }, rows, encoding, blockRows: 8 });
    statement.set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, 21);
    const bound = [odbc.SQL_C_SLONG, odbc.SQL_C_CHAR, odbc.SQL_C_BIT].map((cType, i) =>
      statement.bind(i + 1, cType, { rows: 21 }),
    );
    assert.ok(statement.fetch());
    assert.equal(
      rows.map((_, row) => bound.map(({ get }) => get(row))),
      rows,
    );
  }
});

test("a column of NULLs may come with another storage type than it declares", () => {
  for (const encoding of ["plain", "rle"]) {
    const blocks = [encodeBlock([0, 0], [{ type: "BOOLEAN", cells: [null, null], encoding }])];
    assert.equal(execute({ columns: { a: "TEXT" }, blocks }).fetchAll(), [[null], [null]]);
  }
});

test("a type that the driver does not know is read as bytes", () => {
  const blocks = [
    encodeBlock(
      [0, 0],
      [
        { type: "OBJECT", cells: ["ab", null] },
        { type: "INT32", cells: [null, 258] },
      ],
    ),
  ];
  const statement = execute({ columns: { a: "OBJECT", b: "NOVEL" }, blocks });
  assert.equal(
    statement.columns().map(({ type }) => type),
    [odbc.SQL_LONGVARBINARY, odbc.SQL_LONGVARBINARY],
  );
  assert.equal(statement.fetchAll(), [
    [Buffer.from("ab"), null],
    [null, Buffer.of(0, 0, 1, 2)],
  ]);
});

for (const release of ["1.3", "2.0.1"]) {
  test(`${release}: labels find their block columns when those are reordered and shared`, () => {
    const answer = {
      columns: [
        ["s2", "TEXT"],
        ["s1", "INT32"],
        ["s2", "TEXT"],
      ],
      mapping: [1, 0, 1],
      hasTime: true,
      rows: [[5n, "x", 1, "x"]],
    };
    const statement = execute(answer, { release }, "isTableModel=0");
    assert.equal(
      statement.columns().map(({ name }) => name),
      ["Time", "s2", "s1", "s2"],
    );
    assert.equal(statement.fetchAll(), answer.rows);
  });
}

test("2.x tells apart two columns of one label, and with no mapping the order holds", () => {
  const rows = [[1, 2]];
  assert.equal(
    execute({
      columns: [
        ["a", "INT32"],
        ["a", "INT32"],
      ],
      mapping: [1, 0],
      rows,
    }).fetchAll(),
    rows,
  );
  assert.equal(execute({ columns: { a: "INT32", b: "INT32" }, rows, fields: { 9: undefined, 17: undefined } }).fetchAll(), rows);
});

test("a block without rows is passed over", () => {
  const blocks = [[], [1], [], [2], []].map((cells) => encodeBlock(cells, [{ type: "INT32", cells }]));
  assert.equal(execute({ columns: { a: "INT32" }, blocks }).fetchAll(), [[1], [2]]);
});

const oneRow = (type, encoding, body) => hex(`00000001 ${type} 00000001 02 ${encoding} 00 0000000000000000 ${body}`);
const MALFORMED = [
  ["unknown encoding 9", { blocks: [oneRow("01", "09", "00 00000001")] }],
  ["bytes left over", { blocks: [oneRow("01", "01", "00 00000001 00")] }],
  ["cut short", { blocks: [oneRow("01", "01", "00 000000")] }],
  ["negative count", { blocks: [hex("00000001 01 ffffffff 02 01")] }],
  ["runs past the end", { blocks: [oneRow("05", "03", "00 7fffffff 61")] }],
  ["runs past the end", { blocks: [oneRow("05", "03", "00 ffffffff 61")] }],
  ["an entry that it lacks", { blocks: [oneRow("01", "05", "01 00000001 00 00000007 00000001 00000001")] }],
  ["wrong number of rows", { blocks: [oneRow("01", "05", "01 00000001 00 00000007 00000002 00000000 00000000")] }],
  ["too deep", { blocks: [oneRow("01", "04", "04 04 04 04 04 01 00 00000001")] }],
  ["does not hold the INT32", { blocks: [oneRow("03", "01", "00 3f800000")] }],
  ["does not hold the INT32", { blocks: [oneRow("01", "02", "00 0000000000000001")] }],
  ["lacks column a", { rows: [[1]], fields: { 17: t.list("i32", [t.i32(1)]) } }],
  ["where column a is", { rows: [[1]], fields: { 17: t.list("i32", []) } }],
  ["1 column names but 0 types", { rows: [[1]], fields: { 6: undefined } }],
];

MALFORMED.forEach(([cause, answer], index) => {
  test(`malformed ${index + 1}: ${cause}`, () => {
    const { state, message } = failureOf(() => execute({ columns: { a: "INT32" }, ...answer }).fetchAll());
    assert.is(state, "08S01");
    assert.match(message, cause);
  });
});

test("a block cut at any offset is an error", () => {
  for (let size = 0; size < EXAMPLE.length; size++) {
    const read = () => execute({ ...EXAMPLE_SHAPE, blocks: [EXAMPLE.subarray(0, size)] }, {}, "isTableModel=0").fetchAll();
    assert.match(failureOf(read).message, "malformed");
  }
});

test("a damaged block gives all its rows or an error, and never a trap", () => {
  const driver = new Driver();
  const statement = driver.connect().statement();
  const shape = [
    ["BOOLEAN", "plain"],
    ["DATE", "bitmap"],
    ["TEXT", "dictionary"],
    ["DOUBLE", "dictionary"],
    ["TEXT", "plain"],
  ];
  const cells = shape.map(([type, encoding]) => ({ type, encoding, cells: [VALUES[type][0], null, VALUES[type][1]] }));
  const survives = (offset, byte) => {
    const block = encodeBlock([1, 2, 3], cells);
    block[offset % block.length] = byte;
    driver.server.on(SQL, { columns: shape.map(([type], i) => [`c${i}`, type]), blocks: [block] });
    try {
      assert.is(statement.closeCursor().exec(SQL).fetchAll().length, 3);
    } catch (error) {
      if (!(error instanceof OdbcError)) throw error;
    }
  };
  fc.assert(fc.property(fc.nat(), fc.oneof(fc.nat(6), fc.nat(255)), survives), { seed: 1, numRuns: 1500 });
});

test.run();
