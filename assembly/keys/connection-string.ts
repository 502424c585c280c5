import { findKey } from "./key-values";

export class KeyValue {
  /** It may be a piece of a badly written password, so no message names its key. */
  isSuspect: bool = false;

  constructor(
    /** Empty for a piece that has no `=`. */
    readonly key: string,
    readonly value: string,
  ) {}
}

const SEMICOLON = 0x3b;
const EQUALS = 0x3d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

export const SUSPECT_PIECE = "what follows pwd (put a password that holds a semicolon in braces)";

function mentionsPassword(name: string): bool {
  return name.includes("pwd") || name.includes("password");
}

function setsPassword(value: string): bool {
  const folded = value.toLowerCase().replaceAll(" ", "");
  return folded.includes("pwd=") || folded.includes("password=");
}

/** Splits `key=value;key={value}`. In braces anything goes, and `}}` is one brace. */
export class ConnectionString {
  readonly pairs: KeyValue[] = [];
  error: string | null = null;
  private position: i32 = 0;
  /** An unbraced password goes on, for all that is known, until the next key of ours. */
  private mayBeInPassword: bool = false;

  constructor(private readonly text: string) {
    for (; this.position < text.length && this.error === null; this.position++) this.readPair();
  }

  private get next(): i32 {
    return this.text.charCodeAt(this.position);
  }

  private takeUntil(stop: i32): string {
    const start = this.position;
    while (this.position < this.text.length && this.next != stop && this.next != SEMICOLON) this.position++;
    return this.text.substring(start, this.position).trim();
  }

  private readPair(): void {
    const key = this.takeUntil(EQUALS);
    const name = key.toLowerCase();
    const isKnown = this.next == EQUALS && findKey(name) !== null;
    const isPassword = name == "pwd" || name == "password";
    const isSuspect = !isKnown && (this.mayBeInPassword || (!isPassword && mentionsPassword(name)));
    this.mayBeInPassword = isSuspect || isPassword;
    if (this.next != EQUALS) {
      if (key != "") this.add(new KeyValue("", key), isSuspect);
      return;
    }
    this.position++;
    while (this.next == 0x20 || this.next == 0x09) this.position++;
    const isBraced = this.next == OPEN_BRACE;
    const owner = isSuspect ? SUSPECT_PIECE : `the key ${key}`;
    const value = isBraced ? this.takeBraced(owner) : this.takeUntil(SEMICOLON);
    this.add(new KeyValue(key, value), isSuspect);
    if (isBraced) this.mayBeInPassword = isSuspect;
    else if (!this.mayBeInPassword && setsPassword(value))
      this.error = `The value of ${owner} runs on into a password; put a semicolon between them, or the value in braces`;
  }

  private add(pair: KeyValue, isSuspect: bool): void {
    pair.isSuspect = isSuspect;
    this.pairs.push(pair);
  }

  private takeBraced(owner: string): string {
    const start = ++this.position;
    for (; this.position < this.text.length; this.position++) {
      if (this.next != CLOSE_BRACE) continue;
      this.position++;
      if (this.next == CLOSE_BRACE) continue;
      const value = this.text.substring(start, this.position - 1).replaceAll("}}", "}");
      if (this.takeUntil(SEMICOLON) != "") this.error = `The value of ${owner} goes on after its closing brace; write } as }}`;
      return value;
    }
    this.error = `The value of ${owner} opens a brace and never closes it`;
    return "";
  }
}

export function formatPair(key: string, value: string): string {
  const isPlain = value == value.trim() && !value.includes(";") && !value.includes("{") && !value.includes("}");
  return isPlain && key != "DRIVER" ? `${key}=${value};` : `${key}={${value.replaceAll("}", "}}")}};`;
}
