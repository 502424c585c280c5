import type { HostFailure } from "./host-failure.ts";
import type { Interrupt } from "./interrupt.ts";

/** As the import socket_secure describes it. Certificates and the key are DER. */
export interface TlsRequest {
  name: string;
  verify: number;
  roots: Uint8Array[];
  chain: Uint8Array[];
  key: Uint8Array;
}

/** Blocking, as the socket imports are. A timeout is Infinity where the core waits for ever. The bytes are only lent. */
export interface Socket {
  /** Without it, the network has no TLS. */
  secure?(request: TlsRequest, timeoutMs: number): 0 | HostFailure;
  send(data: Uint8Array, timeoutMs: number): number | HostFailure;
  receive(out: Uint8Array, timeoutMs: number): number | HostFailure;
  close(): void;
}

export interface Network {
  /** The socket's waits, like this one, end when `interrupt` is raised. */
  open(host: string, port: number, timeoutMs: number, interrupt: Interrupt): Socket | HostFailure;
}

export interface Clock {
  epochMs(): number;
  monotonicMs(): number;
}

export interface Zone {
  name(): string | undefined;
  offsetSeconds(): number;
}

export interface CodePage {
  readonly id: number;
  /** Undefined if the bytes are not valid. */
  decode(bytes: Uint8Array): string | undefined;
  /** Undefined if a character is lacking and `substitute` is false. */
  encode(text: string, substitute: boolean): Uint8Array | undefined;
}

/** All that the core can do to the world. Leaving a power out denies it. */
export interface Powers {
  sockets?: { network: Network; allows(host: string, port: number): boolean };
  /** A data source's values, or undefined if there is none of that name. */
  dataSources?: (name: string) => Readonly<Record<string, string>> | undefined;
  /** A file's bytes, or just its size if that is over `maxBytes`. The core reads only the files of sslca, sslcert and sslkey. */
  files?: (path: string, maxBytes: number) => Uint8Array | number | HostFailure;
  /** Without it, lines are dropped. */
  log?: (path: string, text: string, rotateAtBytes: number) => void;
  /** Without it time stands still at 1970, and a time limit applies to each wait by itself. */
  clock?: Clock;
  /** Without it, the machine seems to be in UTC. */
  zone?: Zone;
  /** Without it, narrow text is UTF-8. */
  codePage?: CodePage;
}

export const systemClock: Clock = { epochMs: () => Date.now(), monotonicMs: () => performance.now() };

export const systemZone: Zone = {
  name: () => Intl.DateTimeFormat().resolvedOptions().timeZone,
  offsetSeconds: () => -new Date().getTimezoneOffset() * 60,
};
