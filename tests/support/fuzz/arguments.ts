/** Arguments for any ODBC function: odd values, but every pointer is null or has the room that the call says. */
import type { OdbcFunction } from "../../../idl/functions.ts";
import { cTypeOf } from "../c-values.ts";
import { type AppBuffer, type Driver, odbc } from "../driver.ts";
import type { Argument } from "../handles.ts";
import type { Random } from "./random.ts";

export type Arguments = Record<string, Argument>;

const namesLike = (pattern: RegExp) => Object.keys(odbc).filter((name) => pattern.test(name));
const constants = (pattern: RegExp) => namesLike(pattern).map((name): number => odbc[name]);
const FIELD_NAMES = namesLike(/^SQL_DESC_/);
const ATTRIBUTE_NAMES = namesLike(/^SQL_ATTR_|^SQL_ROWSET_SIZE/);
const ODD = [0, 1, -1, -3, -4, 99, 255, 32767, -32768, 2 ** 31 - 1, -(2 ** 31)];
const HUGE = [2n ** 31n, 2n ** 32n + 1n, 2n ** 63n - 1n, -(2n ** 63n)];
const SMALL = [0, 1, 1, 2, 3];
const CAPACITIES = [0, 1, 2, 3, 7, 8, 9, 16, 31, 64, -1];
const NUMBERS = [0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
const DIGITS = [0, 0, 1, 3, 9, 10, 38, 39, 127, -1, -128];
export const C_TYPES = [...constants(/^SQL_C_|^SQL_ARD_TYPE/), ...Array(8).fill([odbc.SQL_C_CHAR, odbc.SQL_C_WCHAR]).flat()];
export const SQL_TYPES = [...Array(24).keys()].map((i) => i - 11).concat(91, 92, 93, 12, 12, 12, 12);

/** By "function.parameter", or by parameter. */
const CHOICES: Record<string, number[]> = {
  attribute: ATTRIBUTE_NAMES.map((name) => odbc[name]),
  "SQLSetEnvAttr.attribute": [odbc.SQL_ATTR_ODBC_VERSION, odbc.SQL_ATTR_OUTPUT_NTS],
  "SQLGetEnvAttr.attribute": [odbc.SQL_ATTR_ODBC_VERSION, odbc.SQL_ATTR_OUTPUT_NTS],
  "SQLGetDiagField.field": constants(/^SQL_DIAG_/),
  "SQLGetDiagField.record": SMALL,
  "SQLGetDiagRec.record": SMALL,
  "SQLBulkOperations.operation": [4, 4, 4, 4, 5],
  "SQLSetPos.operation": [0, 0, 0, 1, 2, 4],
  "SQLSetPos.lock": [0, 0, 0, 1],
  field: FIELD_NAMES.map((name) => odbc[name]),
  infoType: [...Array(175).keys(), 10000, 10003, 10005, 10021, 10022, 10023],
  functionId: [0, 999, ...constants(/^SQL_API_/)],
  option: [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3],
  direction: [1, 1, 1, 1, 2, 4],
  orientation: [1, 1, 1, 2, 3, 4, 5, 6, 8],
  offset: [0, 1, 2, 8, -1, -2, -8],
  cType: C_TYPES,
  type: [...C_TYPES, 9, 10],
  sqlType: SQL_TYPES,
  ...Object.fromEntries(["column", "parameter", "record", "subcode"].map((name) => [name, NUMBERS])),
  ...Object.fromEntries(["digits", "precision", "scale", "size"].map((name) => [name, DIGITS])),
};

const WIDTHS = { SQLSMALLINT: 2, SQLUSMALLINT: 2, SQLINTEGER: 4 };
const TEXT_INPUTS = /^(sql|request|dsn|user|password|(key)?(catalog|schema|table)|types|column|procedure)$/i;
/** These keep their pointers for later calls. */
const BINDERS = ["SQLBindCol", "SQLBindParameter", "SQLSetDescRec"];
const MAX_ROWS = 4;
export const PARAMETER_TEXTS = ["1", "12.5", "2026-01-04", "2026-01-04 12:00:00", "true", "1e400", "温度", "\0\0\0\0"];
const LENGTHS = [
  odbc.SQL_NTS,
  odbc.SQL_NTS,
  odbc.SQL_NULL_DATA,
  odbc.SQL_DATA_AT_EXEC,
  -105,
  odbc.SQL_DEFAULT_PARAM,
  -7,
  0,
  1,
  4,
  10,
];

/** 0 where the capacity counts, and the largest of all where a descriptor or a column decides. */
export function sizeOf(cType: number): number {
  if (cType === odbc.SQL_C_DEFAULT || cType === odbc.SQL_ARD_TYPE || cType > 100) return 28;
  return cType === odbc.SQL_C_NUMERIC ? 19 : cType === odbc.SQL_C_GUID ? 16 : cTypeOf(cType).size;
}

export class ArgumentMaker {
  private readonly temporary: AppBuffer[] = [];
  /** Descriptors are shared and copied, so what they point to has room for every layout that is made here. */
  private readonly values: AppBuffer[];
  private readonly lengths: AppBuffer[];
  private readonly extendedStatuses: AppBuffer;
  private readonly settings: Record<string, () => Argument>;

  constructor(
    private readonly driver: Driver,
    private readonly random: Random,
    private readonly textFor: (parameter: string) => string,
    descriptorId: () => number,
  ) {
    this.values = PARAMETER_TEXTS.map(() => driver.buffer(Buffer.alloc(1 << 16)));
    this.lengths = LENGTHS.map(() => driver.buffer(1024));
    this.extendedStatuses = driver.buffer(2 * MAX_ROWS);
    const [statuses, count, offset] = [driver.buffer(Buffer.alloc(2 * MAX_ROWS)), driver.buffer(8), driver.buffer(8).setLen(16)];
    const sometimes = (buffer: AppBuffer) => (random.oneIn(5) ? null : buffer);
    this.settings = {
      "ARRAY_SIZE|SET_SIZE": () => random.below(MAX_ROWS + 1),
      BIND_TYPE: () => random.pick([0, 0, 64, 128]),
      OFFSET_PTR: () => sometimes(offset),
      "STATUS_PTR|OPERATION_PTR": () => sometimes(statuses),
      "FETCHED_PTR|PROCESSED_PTR": () => sometimes(count),
      DATA_PTR: () => sometimes(random.pick(this.values)),
      "INDICATOR_PTR|LENGTH_PTR": () => sometimes(random.pick(this.lengths)),
      DESC_OCTET_LENGTH: () => random.pick(CAPACITIES),
      _DESC$: () => (random.oneIn(4) ? 0 : descriptorId()),
      "DESC_(CONCISE_)?TYPE$": () => random.pick(CHOICES.type),
      "PRECISION|SCALE": () => random.pick(DIGITS),
      ODBC_VERSION: () => random.pick([2, 3, 380, 4]),
    };
  }

  /** Fetches have written to them. */
  refill(): void {
    this.lengths.forEach((buffer, i) => buffer.bytes.fill(Buffer.from(BigInt64Array.of(BigInt(LENGTHS[i])).buffer)));
    this.values.forEach((buffer, i) =>
      buffer.bytes.fill(Buffer.from(PARAMETER_TEXTS[i].padEnd(32, "\0")).subarray(0, 32), 0, 1024),
    );
  }

  /** Frees what only the last call needed. */
  release(): void {
    for (const buffer of this.temporary.splice(0)) buffer.free();
  }

  /** Adds what is not given, which the handles must be. */
  complete(row: OdbcFunction, unitBytes: number, given: Arguments): Arguments {
    const values = { ...given };
    for (const { name, cType, kind } of row.parameters) {
      if (kind === "int" || kind === "length") values[name] ??= this.number(row.name, name, cType);
    }
    if (/^SQLSet.*(Attr|Field)$/.test(row.name) && !("value" in values)) this.setting(values, unitBytes);
    for (const { name, cType } of row.parameters) {
      if (name in values) continue;
      if (cType === "TEXT*" && (TEXT_INPUTS.test(name) || row.name === "SQLSetCursorName")) {
        [values[name], values[`${name}Length`]] = this.text(name, unitBytes);
      } else values[name] = this.random.oneIn(12) ? null : this.pointer(row.name, name, cType, unitBytes, values);
    }
    return values;
  }

  private number(functionName: string, name: string, cType: string): number | bigint {
    const { random } = this;
    if (/capacity|octets/i.test(name)) return random.pick(CAPACITIES);
    if (functionName === "SQLPutData") return random.pick(random.oneIn(3) ? LENGTHS : SMALL);
    const usual = CHOICES[`${functionName}.${name}`] ?? CHOICES[name] ?? SMALL;
    const value = BigInt(random.pick<number | bigint>(random.oneIn(25) ? [...ODD, ...HUGE] : usual));
    return cType === "SQLUSMALLINT" ? BigInt.asUintN(16, value) : BigInt.asIntN(8 * (WIDTHS[cType] ?? 8), value);
  }

  private setting(values: Arguments, unitBytes: number): void {
    const [id, family] = "field" in values ? [values.field, FIELD_NAMES] : [values.attribute, ATTRIBUTE_NAMES];
    const names = family.filter((name) => odbc[name] === Number(id));
    const pattern = Object.keys(this.settings).find((pattern) => names.some((name) => name.match(pattern)));
    if (names.some((name) => /CATALOG$|DESC_NAME/.test(name))) {
      const [text, length] = this.text("catalog", unitBytes);
      Object.assign(values, { value: text, length: length > 0 ? length * unitBytes : length });
    } else values.value = pattern ? this.settings[pattern]() : this.number("", "", "SQLLEN");
  }

  private text(name: string, unitBytes: number): [AppBuffer | null, number] {
    const { random } = this;
    const bytes = random.encode(this.textFor(name), unitBytes === 2);
    const units = bytes.length / unitBytes;
    const length = random.oneIn(15) ? random.pick([0, -1, -100, random.below(units)]) : random.pick([units, odbc.SQL_NTS]);
    const content = length === odbc.SQL_NTS ? Buffer.concat([bytes, Buffer.alloc(unitBytes)]) : bytes;
    const isNull = random.oneIn(/sql|request/.test(name) ? 40 : 3);
    return [isNull ? null : this.room(length >= 0 ? content.subarray(0, length * unitBytes) : content), length];
  }

  private pointer(functionName: string, name: string, cType: string, unitBytes: number, values: Arguments): Argument {
    const capacity = Math.max(0, Number(values[`${name}Capacity`] ?? values.capacity ?? 0));
    if (BINDERS.includes(functionName) && name === "value") return this.random.pick(this.values);
    if (BINDERS.includes(functionName)) return this.random.pick(this.lengths);
    if (name === "data") return this.random.pick(this.values);
    // SQLSetPos writes there later.
    if (name === "statuses") return this.extendedStatuses;
    if (name === "supported") return this.room({ 0: 200, 999: 500 }[Number(values.functionId)] ?? 2);
    if (cType === "TEXT*") return this.room(unitBytes * (name === "sqlState" ? 6 : capacity));
    if (cType !== "SQLPOINTER") return this.room(WIDTHS[cType.slice(0, -1)] ?? 8);
    // The capacity says nothing about a number.
    return this.room(functionName === "SQLGetData" ? Math.max(capacity, sizeOf(Number(values.cType))) : Math.max(capacity, 8));
  }

  private room(content: number | Uint8Array): AppBuffer {
    this.temporary.push(this.driver.buffer(content));
    return this.temporary.at(-1)!;
  }
}
