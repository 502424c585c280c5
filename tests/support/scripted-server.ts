/**
 * An IoTDB that answers from a script. A Driver reaches it in memory; loopback.ts serves it on a real socket.
 *
 *   const server = new ScriptedServer({ release: "1.3", protocol: "compact" })
 *     .on("SELECT a FROM t", { columns: { a: "INT32" }, rows: [[1], [null]] })
 *     .on(/^INSERT/, {})
 *     .on("oops", { status: { code: 700, message: "mismatched input" } });
 *   server.statements; // the SQL received, trimmed; `server.requests` has everything
 *
 * See Answer in server/script.ts for encodings, paging and mishaps. USE, SHOW QUERIES and KILL QUERY need no script;
 * any other unscripted statement gets status 700. Every setting can be changed between calls.
 */
import type { Answer, Mishap } from "./server/script.ts";
import { type OpenQuery, type Peer, Session } from "./server/session.ts";
import { type Protocol, t } from "./server/thrift.ts";

export { encodeBlock } from "./server/blocks.ts";
export { t };

const VERSIONS = { "1.3": "1.3.4", "2.0.1": "2.0.1-beta", R26a: "2.0.8", R26b: "2.0.12" };

/** Its other properties are named in server/session.ts. A statement has `text` as it was sent, and `sql` trimmed. */
export interface Request {
  method: string;
  sequenceId: number;
  session: number;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  [field: string]: any;
}

type Script = Answer | ((sql: string, request: Request) => Answer);

export class ScriptedServer {
  /** 1.3 has no table model and maps columns by label. For a query that is gone R26b answers 715, and the others success. */
  release: keyof typeof VERSIONS = "2.0.1";
  version: string;
  protocol: Protocol = "binary";
  precision = "ms";
  maxFrameBytes = 512 << 20;
  isReadOnly = false;
  users: Record<string, string> = { root: "root" };
  unknownZones: string[] = [];
  /** The offset in each connection's stream of replies at which the socket closes, or falls silent. */
  cutAt = Infinity;
  stallAt = Infinity;
  /** The most that one in-memory send or receive moves. */
  chunkBytes = Infinity;
  /** May replace a reply's frame. */
  tamper?: (frame: Buffer, request: Request) => Buffer | undefined;
  onTablet: (request: Request) => Mishap | undefined = () => undefined;
  /** How long SHOW QUERIES takes. */
  listingMs = 0;
  /** The in-memory network puts its own clock here. */
  after = (delayMs: number, action: () => void): void => void setTimeout(action, delayMs).unref();

  readonly requests: Request[] = [];
  readonly sessions: Session[] = [];
  /** Those that the server still holds. */
  readonly queries = new Map<bigint, OpenQuery>();
  private readonly scripts: [string | RegExp, Script][] = [];
  private lastQueryId = 0n;

  constructor(settings: Partial<ScriptedServer> = {}) {
    this.version = VERSIONS[settings.release ?? this.release];
    Object.assign(this, settings);
    this.on(/^USE\s/i, (sql) => ({ fields: { 15: t.binary(sql.slice(4).trim().replace(/^"|"$/g, "").toLowerCase()) } }));
    this.on("SHOW QUERIES", () => ({
      delayMs: this.listingMs,
      columns: { QueryId: "TEXT", Statement: "TEXT" },
      rows: [...this.queries.values()].map(({ id, text }) => [`query_${id}`, text]),
    }));
    this.on(/^KILL QUERY 'query_\d+'$/, (sql) => this.kill(BigInt(sql.replace(/\D/g, ""))));
  }

  /** A later script hides an earlier one. */
  on(statement: string | RegExp, script: Script): this {
    this.scripts.unshift([statement, script]);
    return this;
  }

  get statements(): string[] {
    return this.received("executeStatementV2").map(({ sql }) => sql);
  }

  received(method: string): Request[] {
    return this.requests.filter((request) => request.method === method);
  }

  /** As a restart does. */
  dropConnections(): void {
    for (const session of this.sessions) session.close();
    this.queries.clear();
  }

  accept(peer: Peer): Session {
    const session = new Session(this, this.sessions.length + 1, peer);
    this.sessions.push(session);
    return session;
  }

  answerTo(request: Request): Answer {
    const { sql } = request;
    const [, script] = this.scripts.find(([key]) => (typeof key === "string" ? key === sql : key.test(sql))) ?? [];
    if (!script) return { status: { code: 700, message: `No script for: ${sql}` } };
    return typeof script === "function" ? script(sql, request) : script;
  }

  newQueryId(): bigint {
    return ++this.lastQueryId;
  }

  private kill(id: bigint): Answer {
    const query = this.queries.get(id);
    this.queries.delete(id);
    query?.onKill?.();
    return query ? {} : { status: { code: 714, message: "No such query" } };
  }
}
