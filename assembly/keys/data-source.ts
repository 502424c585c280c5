import { ByteBuffer } from "as-thrift/assembly";
import { HOST_DENIED, HOST_NOT_FOUND, registry_read, registry_read_scope } from "../../build/generated/core/host";
import { lastHostError, toUtf8 } from "../host/answer";
import { Config } from "./config";
import { KeyValue } from "./connection-string";
import { Form } from "./form";
import { SEALED_PASSWORD_KEY, unsealPassword } from "./sealed-password";

/** The configuration modes of the ODBC installer. */
export const enum DsnScope {
  Either,
  User,
  System,
}

export class DataSource {
  values: Form = new Form();
  /** The size of its values, or the host's error. */
  private result: i32 = 1024;

  constructor(
    readonly name: string,
    readonly scope: DsnScope,
  ) {
    const text = toUtf8(name);
    const out = new ByteBuffer();
    // The data source can grow between two reads.
    do {
      const start = out.ensure(this.result);
      this.result =
        scope == DsnScope.Either
          ? registry_read(text.start, text.size, start, out.capacity)
          : registry_read_scope(i32(scope == DsnScope.System), text.start, text.size, start, out.capacity);
    } while (this.result > out.capacity);
    if (this.result > 0) this.values = Form.decode(out.start, this.result);
  }

  get isAbsent(): bool {
    return this.result == HOST_NOT_FOUND || this.result == HOST_DENIED;
  }

  /** Why it could not be read, or null. */
  get problem(): string | null {
    if (this.result == HOST_NOT_FOUND) return `There is no data source named '${this.name}'`;
    if (this.result == HOST_DENIED) return "The program that embeds this driver has not granted data sources";
    return this.result < 0 ? `The data source '${this.name}' cannot be read: ${lastHostError()}` : null;
  }

  /** Adds its values below those that the config has. The password is decrypted only if nothing else gives one. */
  addTo(config: Config): void {
    config.add(
      this.values.pairs.filter((pair: KeyValue): bool => {
        const name = pair.key.toUpperCase();
        return name != "DRIVER" && name != SEALED_PASSWORD_KEY;
      }),
    );
    const sealed = this.values.text(SEALED_PASSWORD_KEY);
    if (sealed == "" || config.has("pwd")) return;
    const password = unsealPassword(sealed);
    if (password !== null) config.add([new KeyValue("pwd", password)]);
    else config.lostPassword = sealed;
  }
}
