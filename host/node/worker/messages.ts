/** What passes between a program and the thread that runs its connection. */

export interface Diagnostic {
  sqlState: string;
  /** IoTDB's status, or 0. */
  nativeCode: number;
  message: string;
  /** For a row of an insert: its index among those given. */
  row?: number;
}

/** What a connection may do. Whatever is left out is denied. */
export interface Sandbox {
  /** Each as `host:port`, spelled as the key `server` spells the host. */
  endpoints?: readonly string[];
  /** The keys of each data source, by its name. */
  dataSources?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** The paths that `sslca`, `sslcert` and `sslkey` may name, spelled as those spell them. */
  files?: readonly string[];
  log?: (line: string) => void;
  /** The most memory that the core may take, from 16 to 1024, which is the default. */
  memoryMiB?: number;
}

export interface Setup {
  module: WebAssembly.Module;
  memoryLimitPages: number;
  interrupt: SharedArrayBuffer;
  /** Without one, the connection has the powers of the process. */
  sandbox?: Omit<Sandbox, "log"> & { hasLog: boolean };
}

export type Parameter = null | undefined | boolean | number | bigint | string | Date | Uint8Array;
export type NumberArray = Int32Array | BigInt64Array | Float32Array | Float64Array;
/** A parameter's value in each row. */
export type ParameterColumn = readonly Parameter[] | NumberArray;

export interface ColumnInfo {
  name: string;
  /** IoTDB's name for it, such as INT64. */
  type: string;
}

export interface Description {
  statement: number;
  columns: ColumnInfo[];
  rowCount: number;
}

/** Values of varying size: the different ones joined, where each of those ends, and which one each row has. */
export interface Dictionary<Whole> {
  whole: Whole;
  ends: Int32Array;
  codes: Uint16Array;
}

export type WireValues =
  | { kind: "number"; values: NumberArray }
  | { kind: "boolean"; values: Uint8Array }
  | { kind: "instant"; values: BigInt64Array }
  | ({ kind: "text" } & Dictionary<string>)
  | ({ kind: "bytes" } & Dictionary<Uint8Array>);

export interface WireBatch {
  length: number;
  columns: (WireValues & { nulls: Uint8Array | null })[];
  /** The statement has been freed. */
  isLast: boolean;
}

/** A stage of connecting, as the host sees it. */
export interface Step {
  stage: "tcp" | "tls" | "reply";
  endpoint: string;
  /** Absent if it succeeded. */
  problem?: string;
}

export interface Request {
  method: string;
  values: unknown[];
}

export type Report =
  | { kind: "result"; value: unknown; warnings: Diagnostic[] }
  | { kind: "failure"; diagnostics: Diagnostic[] }
  | { kind: "thrown"; error: unknown }
  | { kind: "log"; line: string }
  | { kind: "step"; step: Step };
