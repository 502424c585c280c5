import { ByteBuffer, appendUtf8, decodeUtf8 } from "as-thrift/assembly";
import { KEYS, Key, KeyKind } from "../../idl/keys";
import { Config } from "./config";
import { KeyValue } from "./connection-string";
import { findKey, meansOn, ownValue } from "./key-values";

/** The name under which a form holds a key, whatever its case or alias. */
export function fieldName(name: string): string {
  const key = findKey(name);
  return (key !== null ? key.name : name).toLowerCase();
}

/** A value as the dialog's controls take it. */
export function shownValue(key: Key, config: Config): string {
  const value = config.text(key.name);
  if (key.kind == KeyKind.Switch || key.kind == KeyKind.LenientSwitch) return meansOn(value) ? "1" : "0";
  if (key.kind == KeyKind.Secret && config.lostPassword !== null) return "";
  return key.kind == KeyKind.Choice ? value.toLowerCase() : value;
}

/** Without the blanks that a user may have typed around it. */
function typedValue(key: Key, pair: KeyValue): string {
  return key.kind == KeyKind.Secret ? pair.value : pair.value.trim();
}

/** Named values on their way to or from the host, as SETUP_EXPORTS in idl/boundary.ts describes. The first of a name counts. */
export class Form {
  readonly pairs: KeyValue[] = [];

  static decode(start: usize, size: i32): Form {
    const form = new Form();
    const parts = decodeUtf8(start, size).split("\0");
    for (let i = 0; i + 1 < parts.length; i += 2) form.add(parts[i].trim(), parts[i + 1]);
    return form;
  }

  static complaining(message: string, field: string = ""): Form {
    return new Form().add("=complaint", message).add("=field", field);
  }

  add(name: string, value: string): Form {
    if (name != "") this.pairs.push(new KeyValue(name, value));
    return this;
  }

  /** Adds every key, with its default where the config has no value. */
  addKeys(config: Config): Form {
    for (let i = 0; i < KEYS.length; i++) this.add(fieldName(KEYS[i].name), shownValue(KEYS[i], config));
    return this;
  }

  pairOf(name: string): KeyValue | null {
    const wanted = fieldName(name);
    for (let i = 0; i < this.pairs.length; i++) if (fieldName(this.pairs[i].key) == wanted) return this.pairs[i];
    return null;
  }

  find(name: string): string | null {
    const pair = this.pairOf(name);
    return pair !== null ? pair.value : null;
  }

  text(name: string): string {
    const value = this.find(name);
    return value !== null ? value : "";
  }

  /** The value of a key, as it is stored under the key's own name. */
  valueOf(key: Key): string {
    const pair = this.pairOf(key.name);
    return pair !== null ? ownValue(key, pair.key, typedValue(key, pair)) : "";
  }

  toConfig(): Config {
    const pairs: KeyValue[] = [];
    for (let i = 0; i < KEYS.length; i++) {
      const pair = this.pairOf(KEYS[i].name);
      if (pair !== null) pairs.push(new KeyValue(pair.key, typedValue(KEYS[i], pair)));
    }
    const config = new Config();
    config.add(pairs);
    return config;
  }

  encodeTo(out: ByteBuffer): ByteBuffer {
    for (let i = 0; i < this.pairs.length; i++) appendUtf8(out, `${this.pairs[i].key}\0${this.pairs[i].value}\0`);
    return out;
  }
}
