import { KEYS, Key, KeyKind } from "../../idl/keys";
import { KeyValue, SUSPECT_PIECE, formatPair } from "./connection-string";
import { complaintAbout, complaintAboutWord, findKey, meansOn, ownValue, parseCount } from "./key-values";

/** What driver managers and their tools put beside a driver's own keys. */
// prettier-ignore
const MANAGER_KEYS: string[] = ["dsn", "driver", "driver64", "filedsn", "savefile", "description", "setup", "usagecount", "trace", "tracefile", "dmenvattr", "dmconnattr", "dmstmtattr"];

function namesUser(pair: KeyValue): bool {
  return pair.value != "" && findKey(pair.key) === findKey("uid");
}

/** The keys of one connection. Of two values for a key the first counts, so a request is added before its data source. */
export class Config {
  dataSource: string = "";
  driver: string | null = null;
  /** The data source's encrypted password, if it is needed and cannot be decrypted. */
  lostPassword: string | null = null;
  /** How a message may refer to each key that is not ours. */
  readonly unknownKeys: string[] = [];
  private readonly values: Map<string, string> = new Map<string, string>();
  private readonly wordComplaints: Map<string, string> = new Map<string, string>();
  /** An empty password came with no user. It counts only if a data source adds a user and no password. */
  private hasSparePassword: bool = false;

  add(pairs: KeyValue[]): void {
    const hasUser = this.has("uid") || pairs.some((pair: KeyValue): bool => namesUser(pair));
    for (let i = 0; i < pairs.length; i++) {
      const pair = pairs[i];
      const name = pair.key.toLowerCase();
      const key = findKey(name);
      if (key !== null) this.offer(key, pair, hasUser);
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
    if (this.has(name)) return this.values.get(name);
    return name == "pwd" && this.hasSparePassword && this.has("uid") ? "" : findKey(name)!.fallback;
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
    if (this.wordComplaints.has(key.name)) return this.wordComplaints.get(key.name);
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

  private offer(key: Key, pair: KeyValue, hasUser: bool): void {
    const isPassword = key.kind == KeyKind.Secret;
    if (pair.value == "" && isPassword && !hasUser) this.hasSparePassword = true;
    if (this.has(key.name) || (pair.value == "" && !(isPassword && hasUser))) return;
    this.values.set(key.name, ownValue(key, pair.key, pair.value));
    const complaint = complaintAboutWord(key, pair.key, pair.value);
    if (complaint !== null) this.wordComplaints.set(key.name, complaint);
  }
}
