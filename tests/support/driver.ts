/**
 * Drives build/core.wasm through its real exports.
 *
 *   const driver = new Driver(); // with a ScriptedServer at 127.0.0.1:6667; Driver.real() uses IOTDB_TEST_SERVER
 *   driver.server.on("SELECT a FROM t", { columns: { a: "INT32" }, rows: [[1], [null]] });
 *   const connection = driver.connect("database=test");
 *   connection.query("SELECT a FROM t"); // [[1], [null]]
 *   failureOf(() => connection.exec("oops")); // { state, native, message }
 *
 *   const name = driver.buffer(64);
 *   connection.call("SQLGetInfoW", odbc.SQL_DBMS_NAME, name, name.size, null); // any function; also `ok` and `fails`
 *   name.wideText();
 *
 * A trap, and any access outside a buffer, is thrown from the call that caused it.
 */
import { readFileSync } from "node:fs";
import { bindingOf, type FunctionName } from "../../host/node/bindings.ts";
import { Host } from "../../host/node/host.ts";
import { type Powers, systemClock } from "../../host/node/powers.ts";
import { tcp } from "../../host/node/tcp.ts";
import * as odbc from "./odbc-constants.ts";
import { CORE_WASM } from "../../scripts/system/paths.ts";
import { AppBuffer } from "./app-buffer.ts";
import { type Argument, Connection, Handle } from "./handles.ts";
import { MemoryNetwork } from "./memory-network.ts";
import { ScriptedServer } from "./scripted-server.ts";

export { AppBuffer, UNTOUCHED } from "./app-buffer.ts";
export { Connection, failureOf, Handle, OdbcError, Statement } from "./handles.ts";
export { encodeBlock, ScriptedServer, t } from "./scripted-server.ts";
export { odbc };

export interface DriverOptions {
  server?: ScriptedServer;
  /** More servers, by "host:port". */
  servers?: Record<string, ScriptedServer>;
  dataSources?: Record<string, Record<string, string>>;
  /** Replace the defaults, such as the zone, which is UTC. Undefined denies a power. */
  powers?: Powers;
  odbcVersion?: number;
  /** Leaves a trap to be read as a diagnostic. */
  allowTraps?: boolean;
  /** What every connection string of `connect` ends with. */
  keys?: string;
}

let module: WebAssembly.Module | undefined;

export class Driver {
  readonly host: Host;
  readonly server: ScriptedServer;
  readonly network: MemoryNetwork;
  readonly dataSources: Record<string, Record<string, string>>;
  readonly log: { path: string; text: string }[] = [];
  readonly environment: Handle;

  constructor(private readonly options: DriverOptions = {}) {
    this.server = options.server ?? new ScriptedServer();
    this.network = new MemoryNetwork({ "127.0.0.1:6667": this.server, ...options.servers });
    this.dataSources = options.dataSources ?? {};
    const powers: Powers = {
      sockets: { network: this.network, allows: () => true },
      dataSources: (name) => Object.entries(this.dataSources).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1],
      log: (path, text) => this.log.push({ path, text }),
      clock: this.network.clock,
      zone: { name: () => "UTC", offsetSeconds: () => 0 },
      ...options.powers,
    };
    const onTrap = (trap: Error) => {
      if (!options.allowTraps) throw trap;
    };
    // The in-memory network's clock stands still between calls; `idle` moves it.
    const leavesChores = powers.clock === this.network.clock;
    this.host = new Host((module ??= new WebAssembly.Module(readFileSync(CORE_WASM))), powers, { onTrap, leavesChores });
    this.environment = this.newEnvironment();
    this.environment.ok("SQLSetEnvAttr", odbc.SQL_ATTR_ODBC_VERSION, options.odbcVersion ?? odbc.SQL_OV_ODBC3_80, 0);
  }

  /** Over real sockets, to this endpoint alone. */
  static at(host: string, port: number, options: DriverOptions = {}): Driver {
    const sockets = { network: tcp, allows: (name: string, number: number) => name === host && number === port };
    return new Driver({
      ...options,
      keys: `server=${host};port=${port}`,
      powers: { sockets, clock: systemClock, ...options.powers },
    });
  }

  static real(options: DriverOptions = {}): Driver {
    const [, host, port = "6667"] = /^\[?(.+?)\]?(?::(\d+))?$/.exec(process.env.IOTDB_TEST_SERVER ?? "") ?? [];
    if (!host) throw new Error("IOTDB_TEST_SERVER must name a server as host:port");
    return Driver.at(host, Number(port), options);
  }

  get logText(): string {
    return this.log.map(({ text }) => text).join("");
  }

  /** Takes all the arguments of the C function. A name that ends in W is the wide form. */
  call(name: FunctionName, ...values: Argument[]): number {
    const encoding = bindingOf(name).isWide ? "utf16le" : "utf8";
    const toWire = (value: Argument): number | bigint => {
      if (typeof value === "string") return toWire(Buffer.from(`${value}\0`, encoding));
      if (value instanceof Uint8Array) return this.buffer(value).address;
      return value instanceof AppBuffer ? value.address : value instanceof Handle ? value.id : (value ?? 0);
    };
    return this.host.call(name, ...values.map(toWire));
  }

  /** Lets time pass on the in-memory network with no call running, as a host that does the core's chores would. */
  idle(durationMs: number): void {
    for (const endMs = this.network.waitedMs + durationMs; this.network.waitedMs < endMs; this.network.waitedMs += 20) {
      if (this.host.hasChores) this.host.doChores();
    }
  }

  /** Of this size, or with a copy of these bytes. */
  buffer(content: number | Uint8Array): AppBuffer {
    return new AppBuffer(this.host.memory, content);
  }

  withBuffers<Result>(sizes: number[], use: (...buffers: AppBuffer[]) => Result): Result {
    const buffers = sizes.map((size) => this.buffer(size));
    try {
      return use(...buffers);
    } finally {
      for (const buffer of buffers) buffer.free();
    }
  }

  /** With no version set. */
  newEnvironment(): Handle {
    return new Handle(this, odbc.SQL_HANDLE_ENV, new Handle(this, 0, odbc.SQL_NULL_HANDLE).allocate(odbc.SQL_HANDLE_ENV));
  }

  /** Not yet connected. */
  newConnection(environment = this.environment): Connection {
    return new Connection(this, odbc.SQL_HANDLE_DBC, environment.allocate(odbc.SQL_HANDLE_DBC));
  }

  connect(keys = ""): Connection {
    return this.newConnection().connect([keys, this.options.keys].filter(Boolean).join(";"));
  }
}
