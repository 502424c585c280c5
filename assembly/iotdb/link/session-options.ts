import { ByteBuffer } from "as-thrift/assembly";
import { VERIFY_NAME } from "../../../build/generated/core/host";
import { Endpoint } from "./endpoint";

export const enum Protocol {
  Auto,
  Binary,
  Compact,
}

/** As socket_secure takes them. */
export class TlsOptions {
  verify: i32 = VERIFY_NAME;
  roots: ByteBuffer = new ByteBuffer();
  chain: ByteBuffer = new ByteBuffer();
  key: ByteBuffer = new ByteBuffer();
}

/** All that a login needs. The session keeps the model and the database current, so that a new login restores them. */
export class SessionOptions {
  endpoints: Endpoint[] = [];
  user: string = "";
  password: string = "";
  isTableModel: bool = true;
  database: string = "";
  zoneId: string = "UTC";
  /** Tried if the server does not know `zoneId`; empty if nothing else will do. */
  fallbackZoneId: string = "";
  /** The first server's timestamp precision, which every later one must share; empty before that. */
  precision: string = "";
  protocol: Protocol = Protocol.Auto;
  /** Null for a plain connection. */
  tls: TlsOptions | null = null;
  /** 0 means no limit. */
  connectTimeoutMs: i64 = 0;
  batchRows: i32 = 1000;
}
