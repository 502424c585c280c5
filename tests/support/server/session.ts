/** One connection to the scripted server: bytes in, bytes out. */
import type { Request, ScriptedServer } from "../scripted-server.ts";
import { type Answer, blocksOf, layoutOf, type Mishap, statusOf } from "./script.ts";
import { decodeMessage, encodeMessage, type Fields, frameOf, MESSAGE, protocolOf, t } from "./thrift.ts";

export interface Peer {
  write(bytes: Buffer): void;
  end(): void;
}

export interface OpenQuery {
  id: bigint;
  /** As it was sent, with its mark. */
  text: string;
  answer: Answer;
  blocks: Buffer[];
  fetches: number;
  /** Set while the query hangs. */
  onKill?: () => void;
}

const OK = statusOf({ code: 200 });
const KILLED = { code: 715, message: "Query was killed by others" };
const FIELD_NAMES = {
  openSession: { 2: "zoneId", 3: "user", 4: "password", 5: "configuration" },
  executeStatementV2: { 2: "text", 3: "statementId", 4: "fetchSize", 5: "timeout" },
  fetchResultsV2: { 3: "fetchSize", 4: "queryId", 7: "statementId" },
  closeOperation: { 2: "queryId", 3: "statementId" },
  insertTablet: {
    2: "table",
    3: "measurements",
    4: "values",
    5: "timestamps",
    6: "types",
    7: "size",
    8: "isAligned",
    9: "writeToTable",
    10: "categories",
  },
};

function plain(name: string, value) {
  if (name === "configuration") return Object.fromEntries(value.map((pair) => pair.map(String)));
  if (name === "measurements") return value.map(String);
  return Buffer.isBuffer(value) && name !== "values" && name !== "timestamps" ? value.toString() : value;
}

function rowsIn(block: Buffer) {
  const at = block.length < 4 ? -1 : 4 + block.readInt32BE();
  return at >= 4 && at + 4 <= block.length ? block.readInt32BE(at) : 1;
}

export class Session {
  isOpen = true;
  /** The offset in this connection's stream of replies. */
  sentBytes = 0;
  private unread = Buffer.alloc(0);
  private isBusy = false;
  private isTableModel = false;
  private current = { method: "", sequenceId: 0 } as Request;

  constructor(
    private readonly server: ScriptedServer,
    readonly id: number,
    private readonly peer: Peer,
  ) {}

  receive(bytes: Uint8Array) {
    this.unread = Buffer.concat([this.unread, bytes]);
    while (this.isOpen && !this.isBusy && this.unread.length >= 4 && this.unread.length >= 4 + this.unread.readUInt32BE()) {
      const message = this.unread.subarray(4, 4 + this.unread.readUInt32BE());
      this.unread = this.unread.subarray(4 + message.length);
      if (protocolOf(message) !== this.server.protocol || message.length > this.server.maxFrameBytes) return this.close();
      this.current = this.describe(message);
      this.server.requests.push(this.current);
      this.serve(this.current);
    }
  }

  close() {
    if (this.isOpen) this.peer.end();
    this.isOpen = false;
  }

  private describe(message: Buffer): Request {
    const { method, sequenceId, fields } = decodeMessage(message);
    const request: Request = { method, sequenceId, session: this.id };
    for (const [id, name] of Object.entries<string>(FIELD_NAMES[method] ?? {})) {
      if (id in fields[1]) request[name] = plain(name, fields[1][id]);
    }
    if (request.text !== undefined) request.sql = request.text.trimEnd();
    return request;
  }

  private serve(request: Request) {
    const { method } = request;
    if (method === "openSession") return this.logIn(request);
    if (method === "getProperties") return this.reply(this.properties());
    if (method === "requestStatementId") return this.send(MESSAGE.reply, { 0: t.i64(this.id + 100) });
    if (method === "executeStatementV2") return this.execute(request);
    if (method === "fetchResultsV2") return this.fetch(request);
    if (method === "closeOperation") this.server.queries.delete(request.queryId);
    if (method === "closeOperation" || method === "closeSession") return this.send(MESSAGE.reply, { 0: OK });
    if (method !== "insertTablet") return this.throwException(`Invalid method name: '${method}'`, 1);
    const mishap = this.server.onTablet(request) ?? {};
    if (!this.suffer(mishap, (status) => status)) this.send(MESSAGE.reply, { 0: OK });
  }

  private logIn({ user, password, zoneId, configuration }: Request) {
    const { server } = this;
    if (server.unknownZones.includes(zoneId)) return this.throwException("Internal error processing openSession");
    const isKnown = server.users[user] === password;
    this.isTableModel = server.release !== "1.3" && configuration.sql_dialect === "table";
    const precision = t.map("binary", "binary", [[t.binary("timestamp_precision"), t.binary(server.precision)]]);
    this.reply({
      1: isKnown ? OK : statusOf({ code: 801, message: "Authentication failed." }),
      2: t.i32(2),
      3: t.i64(isKnown ? this.id : -1),
      4: server.release === "1.3" ? undefined : precision,
    });
  }

  private properties(): Fields {
    const { version, precision, maxFrameBytes, isReadOnly } = this.server;
    return {
      1: t.binary(version),
      2: t.binaries(["min_time"]),
      3: t.binary(precision),
      5: t.i32(maxFrameBytes),
      6: t.bool(isReadOnly),
    };
  }

  private execute(request: Request) {
    const answer = this.server.answerTo(request);
    if (!answer.delayMs) return this.carryOut(request, answer);
    this.isBusy = true;
    this.server.after(answer.delayMs, () => {
      this.isBusy = false;
      this.carryOut(request, answer);
      this.receive(Buffer.alloc(0));
    });
  }

  private carryOut(request: Request, answer: Answer) {
    const query: OpenQuery = { id: this.server.newQueryId(), text: request.text, answer, blocks: blocksOf(answer), fetches: 0 };
    if (this.suffer(answer, (status) => t.struct({ 1: status, ...answer.fields }), query)) return;
    const { blocks, hasMore } = this.page(query, request.fetchSize);
    const paging = answer.columns || answer.blocks ? { 2: t.i64(query.id), 13: blocks, 14: hasMore } : {};
    this.reply({ 1: OK, ...(answer.columns && this.header(answer)), ...paging, ...answer.fields });
  }

  private header(answer: Answer): Fields {
    const { labels, types, mapping } = layoutOf(answer);
    const byLabel = [...new Map(labels.map((label, i) => [label, mapping[i]]))];
    return {
      3: t.binaries(labels),
      5: t.bool(!answer.hasTime),
      6: t.binaries(types),
      9: t.map(
        "binary",
        "i32",
        byLabel.map(([label, column]) => [t.binary(label), t.i32(column)]),
      ),
      10: t.binaries([]),
      11: t.list("byte", []),
      ...(this.server.release !== "1.3" && { 16: t.bool(this.isTableModel), 17: t.list("i32", mapping.map(t.i32)) }),
    };
  }

  private fetch({ queryId, fetchSize }: Request) {
    const failed = (status) => t.struct({ 1: status, 2: t.bool(false), 3: t.bool(false) });
    const query = this.server.queries.get(queryId);
    const mishap = query && ++query.fetches === query.answer.atFetch?.number ? query.answer.atFetch : undefined;
    if (mishap?.vanish) this.server.queries.delete(queryId);
    if (!query || mishap?.vanish) {
      if (this.server.release === "R26b") return this.send(MESSAGE.reply, { 0: failed(statusOf(KILLED)) });
      return this.reply({ 1: OK, 2: t.bool(false), 3: t.bool(false), 7: t.bool(false) });
    }
    if (mishap && this.suffer(mishap, failed, query)) return;
    const hasRows = t.bool(query.blocks.length > 0);
    const { blocks, hasMore } = this.page(query, fetchSize);
    this.reply({ 1: OK, 2: hasRows, 3: t.bool(true), 6: blocks, 7: hasMore });
  }

  /** Like the real server, it may promise more when the last block happens to fill the request. */
  private page(query: OpenQuery, fetchSize: number) {
    let count = 0;
    let rows = 0;
    while (rows < fetchSize && count < query.blocks.length) rows += rowsIn(query.blocks[count++]);
    const blocks = t.binaries(query.blocks.splice(0, count));
    const hasMore = rows >= fetchSize;
    if (hasMore) this.server.queries.set(query.id, query);
    else this.server.queries.delete(query.id);
    return { blocks, hasMore: t.bool(hasMore) };
  }

  /** Returns whether the mishap took the reply's place. */
  private suffer({ status, exception, hang, drop }: Mishap, failed, query?: OpenQuery): boolean {
    const fail = (cause) => this.send(MESSAGE.reply, { 0: failed(statusOf(cause)) });
    if (drop) this.close();
    else if (exception !== undefined) this.throwException(exception);
    else if (status) fail(status);
    else if (hang) this.isBusy = true;
    else return false;
    if (query && hang) {
      this.server.queries.set(query.id, query);
      query.onKill = () => {
        this.isBusy = false;
        fail(KILLED);
        this.receive(Buffer.alloc(0));
      };
    } else if (query) this.server.queries.delete(query.id);
    return true;
  }

  private throwException(text: string, kind = 6) {
    this.send(MESSAGE.exception, { 1: t.binary(text), 2: t.i32(kind) });
  }

  private reply(fields: Fields) {
    this.send(MESSAGE.reply, { 0: t.struct(fields) });
  }

  private send(type: number, fields: Fields) {
    if (!this.isOpen) return;
    const { protocol, tamper, cutAt, stallAt } = this.server;
    const honest = frameOf(encodeMessage(protocol, type, this.current.method, this.current.sequenceId, fields));
    const frame = tamper?.(honest, this.current) ?? honest;
    const passed = frame.subarray(0, Math.max(0, Math.min(cutAt, stallAt) - this.sentBytes));
    this.sentBytes += passed.length;
    if (passed.length > 0) this.peer.write(passed);
    if (this.sentBytes >= cutAt) this.close();
  }
}
