import { HOST_ERRORS, IMPORT_MODULE, LAYOUT } from "../../idl/boundary.ts";
import type { AppMemory } from "./app-memory.ts";
import type { Exports, Imports } from "./bindings.ts";
import type { Interrupt } from "./interrupt.ts";
import { HostFailure } from "./host-failure.ts";
import type { Powers, Socket } from "./powers.ts";

const INSTANCE_ID = 1;
const SIZE_BYTES = 4;
const MAX_I32 = 2 ** 31 - 1;
export const POINTER_BYTES = 8;

const denied = (what: string): HostFailure => new HostFailure("HOST_DENIED", `the host has not granted ${what}`);
const waitOf = (timeoutMs: number): number => (timeoutMs === LAYOUT.WAIT_FOREVER ? Infinity : timeoutMs);

/** One started core, with the imports through which it uses the powers. */
export class Instance {
  readonly exports: Exports;
  recoveryNote: Buffer = Buffer.alloc(0);
  private readonly copyList: number;
  private readonly sockets: (Socket | undefined)[] = [];
  private errorText = "";
  private view: DataView = new DataView(new ArrayBuffer(0));

  constructor(
    module: WebAssembly.Module,
    private readonly powers: Powers,
    private readonly app: AppMemory,
    private readonly interrupt: Interrupt,
  ) {
    this.exports = new WebAssembly.Instance(module, { [IMPORT_MODULE]: this.imports() }).exports as Exports;
    this.copyList = this.exports.core_start(INSTANCE_ID, POINTER_BYTES, POINTER_BYTES);
  }

  /** As of the last flush. */
  get hasChores(): boolean {
    return this.view.byteLength > 0 && this.view.getUint32(this.copyList + LAYOUT.CHORE_FLAG_OFFSET, true) !== 0;
  }

  /** Carries out the copy list. */
  flush(): void {
    const buffer = this.exports.memory.buffer;
    if (this.view.buffer !== buffer) this.view = new DataView(buffer);
    const word = (at: number): number => this.view.getUint32(at, true);
    const entries = word(this.copyList);
    this.view.setUint32(this.copyList, 0);
    for (let i = 0; i < entries; i++) {
      const entry = this.copyList + LAYOUT.COPY_LIST_HEADER_BYTES + i * LAYOUT.COPY_ENTRY_BYTES;
      const size = word(entry + 12);
      const count = word(entry + 16);
      const packed = new Uint8Array(buffer, word(entry + 8), size * count);
      this.app.scatter(this.view.getBigUint64(entry, true), packed, size, count, word(entry + 20));
    }
  }

  deliver(data: Uint8Array): void {
    this.bytes(this.exports.core_inbox(data.length), data.length).set(data);
  }

  closeSockets(): void {
    for (const socket of this.sockets.splice(0)) socket?.close();
  }

  private bytes(at: number, size: number): Buffer {
    return Buffer.from(this.exports.memory.buffer, at >>> 0, size);
  }

  private text(at: number, size: number): string {
    return this.bytes(at, size).toString();
  }

  private report(result: number | HostFailure): number {
    if (typeof result === "number") return result;
    this.errorText = result.text;
    return HOST_ERRORS[result.code];
  }

  private answer(out: number, capacity: number, answer: string | Uint8Array | HostFailure): number {
    if (answer instanceof HostFailure) return this.report(answer);
    const bytes = typeof answer === "string" ? Buffer.from(answer) : answer;
    if (bytes.length <= capacity) this.bytes(out, bytes.length).set(bytes);
    return bytes.length;
  }

  private openSocket(host: string, port: number, timeoutMs: number): number | HostFailure {
    const grant = this.powers.sockets;
    if (!grant?.allows(host, port)) return denied(`connections to ${host} on port ${port}`);
    const socket = grant.network.open(host, port, timeoutMs, this.interrupt);
    if (socket instanceof HostFailure) return socket;
    const id = this.sockets.includes(undefined) ? this.sockets.indexOf(undefined) : this.sockets.length;
    this.sockets[id] = socket;
    return id;
  }

  private socket(id: number): Socket {
    const socket = this.sockets[id];
    if (!socket) throw new WebAssembly.RuntimeError(`The core named socket ${id}, which is not open`);
    return socket;
  }

  private certificates(at: number, size: number): Uint8Array[] {
    const list: Uint8Array[] = [];
    for (let rest = this.bytes(at, size); rest.length > 0;) {
      const end = SIZE_BYTES + rest.readUInt32LE();
      list.push(new Uint8Array(rest.subarray(SIZE_BYTES, end)));
      rest = rest.subarray(end);
    }
    return list;
  }

  private dataSource(name: string): string | HostFailure {
    if (!this.powers.dataSources) return denied("data sources");
    const values = this.powers.dataSources(name);
    if (!values) return new HostFailure("HOST_NOT_FOUND", `there is no data source ${name}`);
    return Object.entries(values).reduce((text, [key, value]) => `${text}${key}\0${value}\0`, "");
  }

  private imports(): Imports {
    const { files, log, clock, zone, codePage } = this.powers;
    const unconvertible = new HostFailure("HOST_FAILED", "the text does not fit the code page");
    return {
      app_read: (from, out, size, count, stride) => this.app.gather(from, this.bytes(out, size * count), size, count, stride),
      app_measure: (text, unitBytes, maxUnits) => this.app.measure(text, unitBytes, maxUnits),
      app_flush: () => this.flush(),

      socket_open: (host, size, port, timeoutMs) => this.report(this.openSocket(this.text(host, size), port, waitOf(timeoutMs))),
      socket_secure: (id, name, nameSize, verify, roots, rootsSize, chain, chainSize, key, keySize, timeoutMs) => {
        const request = {
          name: this.text(name, nameSize),
          verify,
          roots: this.certificates(roots, rootsSize),
          chain: this.certificates(chain, chainSize),
          key: new Uint8Array(this.bytes(key, keySize)),
        };
        const result = this.socket(id).secure?.(request, waitOf(timeoutMs));
        return this.report(result ?? new HostFailure("HOST_UNSUPPORTED", "the host's network has no TLS"));
      },
      socket_send: (id, data, size, timeoutMs) => this.report(this.socket(id).send(this.bytes(data, size), waitOf(timeoutMs))),
      socket_receive: (id, out, size, timeoutMs) =>
        this.report(this.socket(id).receive(this.bytes(out, size), waitOf(timeoutMs))),
      socket_close: (id) => {
        this.socket(id).close();
        this.sockets[id] = undefined;
      },
      interrupt_take: () => this.interrupt.take(),
      error_text: (out, capacity) => this.answer(out, capacity, this.errorText),

      registry_read: (dsn, size, out, capacity) => this.answer(out, capacity, this.dataSource(this.text(dsn, size))),
      registry_read_scope: () => this.report(denied("the registry")),
      secret_seal: () => this.report(denied("DPAPI")),
      secret_unseal: () => this.report(denied("DPAPI")),
      dialog_prompt: () => this.report(denied("dialogs")),
      file_read: (path, size, out, capacity) => {
        const content = files ? files(this.text(path, size), capacity) : denied("files");
        return typeof content === "number" ? Math.min(content, MAX_I32) : this.answer(out, capacity, content);
      },
      log_append: (path, pathSize, text, size, rotateAtBytes) =>
        log?.(this.text(path, pathSize), this.text(text, size), rotateAtBytes),
      recovery_note: (note, size) => {
        this.recoveryNote = Buffer.from(this.bytes(note, size));
      },

      driver_name: (out, capacity) => this.answer(out, capacity, "core.wasm"),
      clock_epoch_ms: () => BigInt(Math.floor(clock?.epochMs() ?? 0)),
      clock_monotonic_ms: () => BigInt(Math.floor(clock?.monotonicMs() ?? 0)),
      zone_name: (out, capacity) =>
        this.answer(
          out,
          capacity,
          zone ? (zone.name() ?? new HostFailure("HOST_NOT_FOUND", "the zone has no name")) : denied("its time zone"),
        ),
      zone_offset_seconds: () => zone?.offsetSeconds() ?? 0,

      code_page: () => codePage?.id ?? LAYOUT.CODE_PAGE_UTF8,
      code_page_decode: (data, size, out, capacity) => {
        const text = codePage?.decode(this.bytes(data, size));
        return this.answer(out, capacity, text === undefined ? unconvertible : Buffer.from(text, "utf16le"));
      },
      code_page_encode: (data, size, out, capacity, substitute) =>
        this.answer(
          out,
          capacity,
          codePage?.encode(this.bytes(data, size).toString("utf16le"), substitute === 1) ?? unconvertible,
        ),
    };
  }
}
