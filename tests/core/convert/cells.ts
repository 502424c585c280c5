/** Reads scripted cells as any C type, through SQLGetData and through bound columns. */
import * as assert from "uvu/assert";
import { cTypeOf } from "../../support/c-values.ts";
import { type Connection, Driver, type DriverOptions, odbc, type Statement } from "../../support/driver.ts";
import type { Cell, Encoding } from "../../support/server/blocks.ts";

const GUARD_BYTES = 3;
const LENGTH_BYTES = 8;

function structSize(cType: number) {
  if (cType >= odbc.SQL_C_INTERVAL_YEAR) return 28;
  return { [odbc.SQL_C_NUMERIC]: 19, [odbc.SQL_C_GUID]: 16 }[cType] ?? cTypeOf(cType).size;
}

function decode(cType: number, bytes: Buffer, length: number) {
  if (length === odbc.SQL_NULL_DATA) return null;
  const { read, terminatorBytes } = cTypeOf(cType);
  if (structSize(cType) > 0) assert.is(length, structSize(cType));
  const room = bytes.length - terminatorBytes - (terminatorBytes === 2 ? bytes.length % 2 : 0);
  const size = Math.min(length, room);
  assert.equal([...bytes.subarray(size, size + terminatorBytes)], Array(terminatorBytes).fill(0), "the terminator");
  const value = read(bytes.subarray(0, size));
  return Buffer.isBuffer(value) ? value.toString("hex") : value;
}

export interface ReadOptions {
  capacity?: number;
  encoding?: Encoding;
  blockRows?: number;
}

/** An outcome is `[value]`, `[value, warning]` or `[undefined, error]`. Bytes and structs without a reader come as hex. */
export class Cells {
  readonly driver: Driver;
  readonly connection: Connection;

  constructor(keys = "", options: DriverOptions = {}) {
    this.driver = new Driver(options);
    this.connection = this.driver.connect(keys);
  }

  open(type: string, cells: Cell[], { encoding, blockRows }: ReadOptions = {}): Statement {
    this.driver.server.on("SELECT v", { columns: { v: type }, rows: cells.map((cell) => [cell]), encoding, blockRows });
    return this.connection.exec("SELECT v");
  }

  getData(type: string, cells: Cell[], cType: number, options: ReadOptions = {}): unknown[][] {
    const statement = this.open(type, cells, options);
    const size = structSize(cType) || (options.capacity ?? 128);
    const outcomes = this.driver.withBuffers([size, LENGTH_BYTES], (value, length) =>
      cells.map(() => {
        value.reset();
        assert.ok(statement.fetch());
        const result = statement.call("SQLGetData", 1, cType, value, size, length);
        const states = result === odbc.SQL_SUCCESS ? [] : statement.states();
        return [result === odbc.SQL_ERROR ? undefined : decode(cType, value.bytes, length.len()), ...states];
      }),
    );
    statement.free();
    return outcomes;
  }

  /** The values of one rowset that holds every cell, undefined for a row in error, and its distinct SQLSTATEs. */
  bound(type: string, cells: Cell[], cType: number, layout: "columns" | "rows", options: ReadOptions = {}) {
    const statement = this.open(type, cells, options);
    const size = structSize(cType) || (options.capacity ?? 128);
    const byRows = layout === "rows";
    const stride = byRows ? size + GUARD_BYTES + LENGTH_BYTES : size;
    const sizes = [stride, LENGTH_BYTES, 2].map((bytes) => bytes * cells.length);
    const { values, states } = this.driver.withBuffers(sizes, (data, lengths, statuses) => {
      statement.set(odbc.SQL_ATTR_ROW_ARRAY_SIZE, cells.length).set(odbc.SQL_ATTR_ROW_STATUS_PTR, statuses);
      statement.set(odbc.SQL_ATTR_ROW_BIND_TYPE, byRows ? stride : odbc.SQL_BIND_BY_COLUMN);
      statement.ok("SQLBindCol", 1, cType, data, size, byRows ? data.at(size + GUARD_BYTES) : lengths);
      statement.call("SQLFetch");
      const values = cells.map((_, row) => {
        const end = row * stride + size;
        if (byRows) assert.ok(data.isUntouched(end, end + GUARD_BYTES), "the guard bytes");
        if (statuses.u16(2 * row) === odbc.SQL_ROW_ERROR) return undefined;
        const length = byRows ? data.len(end + GUARD_BYTES) : lengths.len(row * LENGTH_BYTES);
        return decode(cType, data.bytes.subarray(end - size, end), length);
      });
      return { values, states: [...new Set(statement.states())].sort() };
    });
    statement.free();
    return { values, states };
  }

  /** The outcomes of SQLGetData, once both bound layouts have given the same. */
  read(type: string, cells: Cell[], cType: number, options: ReadOptions = {}): unknown[][] {
    const outcomes = this.getData(type, cells, cType, options);
    const expected = {
      values: outcomes.map(([value]) => value),
      states: [...new Set(outcomes.flatMap(([, ...states]) => states))].sort(),
    };
    for (const layout of ["columns", "rows"] as const) {
      assert.equal(this.bound(type, cells, cType, layout, options), expected, `${type} as C type ${cType}, bound by ${layout}`);
    }
    return outcomes;
  }

  /** Each row is a cell followed by its outcome. */
  check(type: string, cType: number, rows: [Cell, ...unknown[]][], options: ReadOptions = {}): void {
    const cells = rows.map(([cell]) => cell);
    const outcomes = this.read(type, cells, cType, options);
    assert.equal(
      outcomes.map((outcome, row) => [cells[row], ...outcome]),
      rows,
    );
  }

  values(type: string, cells: Cell[], cType: number, options: ReadOptions = {}): unknown[] {
    return this.bound(type, cells, cType, "columns", options).values;
  }
}
