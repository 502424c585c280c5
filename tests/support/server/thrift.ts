/**
 * Thrift's binary and compact protocols, sharing nothing with as-thrift so that each checks the other.
 * Values are written from trees such as `t.struct({ 1: t.i32(200) })`, and read as plain data: a struct is an object by
 * field id, a string a Buffer, an i64 a bigint, a list an array and a map an array of pairs.
 */
export type Protocol = "binary" | "compact";

// The code in each protocol.
const CODES = {
  bool: [2, 1],
  byte: [3, 3],
  double: [4, 7],
  i16: [6, 4],
  i32: [8, 5],
  i64: [10, 6],
  binary: [11, 8],
  struct: [12, 12],
  map: [13, 11],
  set: [14, 10],
  list: [15, 9],
};
const WIDTHS = { i16: 2, i32: 4, i64: 8 };
export const MESSAGE = { call: 1, reply: 2, exception: 3 };

type Kind = keyof typeof CODES;
export type Fields = Record<number, Value | undefined>;
export type Value =
  | { kind: "bool"; value: boolean }
  | { kind: "byte" | "double"; value: number }
  | { kind: "i16" | "i32" | "i64"; value: number | bigint }
  | { kind: "binary"; value: string | Uint8Array }
  | { kind: "struct"; value: Fields }
  | { kind: "list" | "set"; of: Kind; value: Value[] }
  | { kind: "map"; key: Kind; of: Kind; value: [Value, Value][] };

export const t = {
  bool: (value: boolean): Value => ({ kind: "bool", value }),
  byte: (value: number): Value => ({ kind: "byte", value }),
  double: (value: number): Value => ({ kind: "double", value }),
  i16: (value: number): Value => ({ kind: "i16", value }),
  i32: (value: number): Value => ({ kind: "i32", value }),
  i64: (value: number | bigint): Value => ({ kind: "i64", value }),
  binary: (value: string | Uint8Array): Value => ({ kind: "binary", value }),
  struct: (value: Fields): Value => ({ kind: "struct", value }),
  list: (of: Kind, value: Value[]): Value => ({ kind: "list", of, value }),
  set: (of: Kind, value: Value[]): Value => ({ kind: "set", of, value }),
  map: (key: Kind, of: Kind, value: [Value, Value][]): Value => ({ kind: "map", key, of, value }),
  binaries: (values: (string | Uint8Array)[]): Value => t.list("binary", values.map(t.binary)),
};

export function bigEndian(value: number | bigint, bytes: number): Buffer {
  const all = Buffer.alloc(8);
  all.writeBigInt64BE(BigInt.asIntN(64, BigInt(value)));
  return all.subarray(8 - bytes);
}

export const frameOf = (body: Uint8Array): Buffer => Buffer.concat([bigEndian(body.length, 4), body]);

class Encoder {
  readonly parts: Uint8Array[] = [];

  constructor(readonly compact: boolean) {}

  bytes(...bytes: number[]) {
    this.parts.push(Uint8Array.from(bytes));
  }

  code(kind: Kind) {
    return CODES[kind][Number(this.compact)];
  }

  size(value: number | bigint) {
    if (!this.compact) return void this.parts.push(bigEndian(value, 4));
    let rest = BigInt(value);
    for (; rest > 127n; rest /= 128n) this.bytes(128 + Number(rest % 128n));
    this.bytes(Number(rest));
  }

  write(node: Value) {
    switch (node.kind) {
      case "bool":
        return this.bytes(node.value ? 1 : this.compact ? 2 : 0);
      case "byte":
        return this.bytes(node.value);
      case "double": {
        const bytes = Buffer.alloc(8);
        bytes[this.compact ? "writeDoubleLE" : "writeDoubleBE"](node.value);
        return this.parts.push(bytes);
      }
      case "binary":
        this.size(Buffer.byteLength(node.value));
        return this.parts.push(typeof node.value === "string" ? Buffer.from(node.value) : node.value);
      case "struct":
        return this.struct(node.value);
      case "list":
      case "set":
        this.bytes(this.code(node.of) + (this.compact ? 16 * Math.min(node.value.length, 15) : 0));
        if (!this.compact || node.value.length > 14) this.size(node.value.length);
        return node.value.forEach((element) => this.write(element));
      case "map":
        if (!this.compact) this.bytes(this.code(node.key), this.code(node.of));
        this.size(node.value.length);
        if (this.compact && node.value.length > 0) this.bytes(16 * this.code(node.key) + this.code(node.of));
        return node.value.flat().forEach((element) => this.write(element));
      default: {
        const value = BigInt(node.value);
        if (this.compact) this.size(value < 0n ? -2n * value - 1n : 2n * value);
        else this.parts.push(bigEndian(value, WIDTHS[node.kind]));
      }
    }
  }

  struct(fields: Fields) {
    let previous = 0;
    for (const [key, field] of Object.entries(fields)) {
      if (!field) continue;
      const delta = Number(key) - previous;
      const isFolded = this.compact && field.kind === "bool";
      const isShort = this.compact && delta >= 1 && delta <= 15;
      this.bytes((isFolded && !field.value ? 2 : this.code(field.kind)) + (isShort ? 16 * delta : 0));
      if (!isShort) this.write(t.i16(Number(key)));
      if (!isFolded) this.write(field);
      previous = Number(key);
    }
    this.bytes(0);
  }
}

/** One message, without the frame's size. */
export function encodeMessage(protocol: Protocol, type: number, method: string, sequenceId: number, fields: Fields): Buffer {
  const encoder = new Encoder(protocol === "compact");
  encoder.bytes(...(encoder.compact ? [0x82, 32 * type + 1] : [0x80, 1, 0, type]));
  if (encoder.compact) encoder.size(sequenceId);
  encoder.write(t.binary(method));
  if (!encoder.compact) encoder.size(sequenceId);
  encoder.struct(fields);
  return Buffer.concat(encoder.parts);
}

class Decoder {
  constructor(
    public rest: Buffer,
    readonly compact: boolean,
  ) {}

  take(size: number) {
    if (size < 0 || size > this.rest.length) throw new Error("A Thrift message is cut short");
    const bytes = this.rest.subarray(0, size);
    this.rest = this.rest.subarray(size);
    return bytes;
  }

  byte() {
    return this.take(1)[0];
  }

  varint(): bigint {
    const byte = BigInt(this.byte());
    return byte < 128n ? byte : byte - 128n + 128n * this.varint();
  }

  size() {
    return this.compact ? Number(this.varint()) : this.take(4).readInt32BE();
  }

  integer(bytes: number) {
    if (!this.compact) return BigInt.asIntN(bytes * 8, BigInt(`0x${this.take(bytes).toString("hex")}`));
    const zigzag = this.varint();
    return zigzag % 2n ? -(zigzag + 1n) / 2n : zigzag / 2n;
  }

  read(code: number) {
    const kind = Object.keys(CODES).find((name) => CODES[name][Number(this.compact)] === code);
    if (kind === "bool") return this.byte() === 1;
    if (kind === "byte") return this.take(1).readInt8();
    if (kind === "double") return this.take(8)[this.compact ? "readDoubleLE" : "readDoubleBE"]();
    if (kind === "i16" || kind === "i32") return Number(this.integer(WIDTHS[kind]));
    if (kind === "i64") return this.integer(8);
    if (kind === "binary") return this.take(this.size());
    if (kind === "struct") return this.struct();
    if (kind === "map") return this.map();
    if (kind === undefined) throw new Error(`Thrift has no type ${code}`);
    const header = this.byte();
    const length = this.compact && header < 0xf0 ? header >> 4 : this.size();
    return Array.from({ length }, () => this.read(header & 15));
  }

  map() {
    let codes = this.compact ? [] : [this.byte(), this.byte()];
    const length = this.size();
    if (this.compact && length > 0) codes = [...this.take(1).toString("hex")].map((digit) => parseInt(digit, 16));
    return Array.from({ length }, () => codes.map((code) => this.read(code)));
  }

  struct() {
    const fields = {};
    for (let id = 0, header; (header = this.byte()) !== 0;) {
      id = header > 15 ? id + (header >> 4) : Number(this.integer(2));
      fields[id] = this.compact && (header & 15) <= 2 ? (header & 15) === 1 : this.read(header & 15);
    }
    return fields;
  }
}

export const protocolOf = (message: Buffer): Protocol => (message[0] === 0x82 ? "compact" : "binary");

export function decodeMessage(message: Buffer) {
  const decoder = new Decoder(message, protocolOf(message) === "compact");
  const header = decoder.take(decoder.compact ? 2 : 4);
  const early = decoder.compact ? decoder.size() : undefined;
  const method = decoder.take(decoder.size()).toString();
  const sequenceId = early ?? decoder.size();
  const fields = decoder.struct();
  if (decoder.rest.length > 0) throw new Error("Bytes follow a Thrift message");
  return { type: decoder.compact ? header[1] >> 5 : header[3], method, sequenceId, fields };
}
