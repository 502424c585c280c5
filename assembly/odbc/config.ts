import { KEYS, Key, KeyKind } from "../../idl/keys";
import { KeyValue, SUSPECT_PIECE, formatPair } from "./connection-string";
import { complaintAbout, findKey, meansOn, parseCount } from "./key-values";

/** What driver managers and their tools put beside a driver's own keys. */
// prettier-ignore
const MANAGER_KEYS: string[] = ["dsn", "driver", "driver64", "filedsn", "savefile", "description", "setup", "usagecount", "trace", "tracefile", "dmenvattr", "dmconnattr", "dmstmtattr"];

/** The keys of one connection. Of two values for a key the first counts, so a request is added before its data source. */
export class Config {
  dataSource: string = "";
  driver: string | null = null;
  /** The data source's encrypted password, if it is needed and cannot be decrypted. */
  lostPassword: string | null = null;
  /** How a message may refer to each key that is not ours. */
  readonly unknownKeys: string[] = [];
  private readonly values: Map<string, string> = new Map<string, string>();

  add(pairs: KeyValue[]): void {
    for (let i = 0; i < pairs.length; i++) {
      const pair = pairs[i];
      const name = pair.key.toLowerCase();
      const key = findKey(name);
      if (key !== null) this.offer(key, pair.value);
      else if (name == "dsn" && this.dataSource == "") this.dataSource = pair.value;
      else if (name == "driver" && this.driver === null && pair.value != "") this.driver = pair.value;
      else if (MANAGER_KEYS.includes(name)) continue;
      else if (pair.isSuspect) this.unknownKeys.push(SUSPECT_PIECE);
      else this.unknownKeys.push(name == "" ? "a piece that is not key=value" : `the unknown key ${pair.key}`);
    }
  }

  has(name: string): bool {
    return this.values.has(name);
  }

  text(name: string): string {
    return this.has(name) ? this.values.get(name) : findKey(name)!.fallback;
  }

  integer(name: string): i64 {
    return parseCount(this.text(name));
  }

  isOn(name: string): bool {
    return meansOn(this.text(name));
  }

  is(name: string, choice: string): bool {
    return this.text(name).toLowerCase() == choice;
  }

  /** What is wrong with the values, or null. */
  complaint(): string | null {
    for (let i = 0; i < KEYS.length; i++) {
      const complaint = this.complaintAt(KEYS[i]);
      if (complaint !== null) return complaint;
    }
    return null;
  }

  complaintAt(key: Key): string | null {
    if (!this.has(key.name)) return null;
    const isCertificate = key.kind == KeyKind.File && key.name.startsWith("ssl");
    if (isCertificate && !this.isOn("ssl")) return `The key ${key.name} needs ssl=1, without which nothing is encrypted`;
    return complaintAbout(key, this.text(key.name));
  }

  /** A connection string with the values added so far. */
  format(): string {
    const driver = this.driver;
    let text = driver !== null ? formatPair("DRIVER", driver) : this.dataSource != "" ? formatPair("DSN", this.dataSource) : "";
    const names = this.values.keys();
    for (let i = 0; i < names.length; i++) text += formatPair(names[i].toUpperCase(), this.values.get(names[i]));
    return text;
  }

  offer(key: Key, value: string): void {
    if (this.has(key.name) || (value == "" && key.kind != KeyKind.Secret)) return;
    this.values.set(key.name, value);
  }
}
