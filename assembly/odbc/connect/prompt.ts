import { ByteBuffer } from "as-thrift/assembly";
import { HOST_DENIED, HOST_INTERRUPTED, dialog_prompt } from "../../../build/generated/core/host";
import { KEYS, KeyKind } from "../../../idl/keys";
import { SQL_DRIVER_COMPLETE_REQUIRED, SQL_DRIVER_NOPROMPT, SQL_DRIVER_PROMPT } from "../../../idl/odbc-constants";
import { lastHostError } from "../../host/answer";
import { AppPointer } from "../../host/app";
import { addDataSource } from "./add-data-source";
import { Config } from "../../keys/config";
import { Connection } from "../handles/connection";
import { KeyValue } from "../../keys/connection-string";
import { Form, fieldName, shownValue } from "../../keys/form";
import { openConnection } from "./open-connection";
import { Outcome } from "../outcomes/outcome";
import { DIALOG_FAILED, LOGIN_REFUSED } from "../../convert/states";

const REGISTERED_NAME = "Apache IoTDB ODBC Driver";
const LOGIN_KEYS: string[] = ["server", "port", "uid", "pwd"];
/** More than all of the dialog's fields can hold. */
const TYPED_BYTES = 256 * 1024;

/** One call of SQLDriverConnect: connects, and asks the user where the completion mode allows. */
export class Prompt {
  /** The string that connects again. It lacks the data source's values, so a stored password stays out of saved documents. */
  completed: string = "";
  private config: Config = new Config();

  constructor(
    private readonly connection: Connection,
    private readonly window: AppPointer,
    private readonly completion: i32,
  ) {}

  connect(request: KeyValue[]): Outcome {
    const connection = this.connection;
    if (this.adopt(request) == Outcome.Error) return Outcome.Error;
    if (this.window == 0 || this.completion == SQL_DRIVER_NOPROMPT) return openConnection(connection, this.config);
    if (this.completion != SQL_DRIVER_PROMPT) {
      if (openConnection(connection, this.config) != Outcome.Error) return Outcome.Success;
      if (!this.lacksInformation()) return Outcome.Error;
    }
    const given = new Config();
    given.add(request);
    while (true) {
      const shown = this.form().encodeTo(new ByteBuffer());
      const typed = new ByteBuffer();
      const size = dialog_prompt(
        this.window,
        shown.start,
        shown.size,
        typed.ensure(2 * shown.size + TYPED_BYTES),
        typed.capacity,
      );
      if (size == HOST_DENIED)
        return this.completion == SQL_DRIVER_PROMPT ? openConnection(connection, this.config) : Outcome.Error;
      connection.diagnostics.clear();
      if (size == HOST_INTERRUPTED) return Outcome.NoData;
      if (size < 0 || size > typed.capacity) return connection.fail(DIALOG_FAILED, lastHostError());
      if (this.adoptTyped(Form.decode(typed.start, size), given) == Outcome.Error) return Outcome.Error;
      if (openConnection(connection, this.config) != Outcome.Error) return Outcome.Success;
    }
  }

  private adopt(request: KeyValue[]): Outcome {
    this.config = new Config();
    this.config.add(request);
    this.completed = this.config.format();
    return addDataSource(this.connection, this.config);
  }

  /** Every key has a default, so only a failed attempt shows that something is missing. A server that is down is no reason to ask. */
  private lacksInformation(): bool {
    const config = this.config;
    const namesNoServer = config.dataSource == "" && !config.has("server");
    return this.isLoginRefused || config.complaint() !== null || namesNoServer;
  }

  private get isLoginRefused(): bool {
    const diagnostics = this.connection.diagnostics;
    return !diagnostics.isEmpty && diagnostics.records[0].sqlState == LOGIN_REFUSED;
  }

  private form(): Form {
    const config = this.config;
    const form = new Form().add("=prompt", "1").add("dsn", config.dataSource).addKeys(config);
    form
      .add("=focus", this.isLoginRefused ? "pwd" : "server")
      .add("=locked", "dsn")
      .add("=locked", "description");
    const lostPassword = config.lostPassword;
    const diagnostics = this.connection.diagnostics;
    if (lostPassword !== null) form.add("=sealed", lostPassword);
    else if (!diagnostics.isEmpty) form.add("=refusal", diagnostics.records[0].cause);
    if (this.completion != SQL_DRIVER_COMPLETE_REQUIRED) return form;
    for (let i = 0; i < KEYS.length; i++) {
      if (!LOGIN_KEYS.includes(KEYS[i].name) && config.complaintAt(KEYS[i]) === null)
        form.add("=locked", fieldName(KEYS[i].name));
    }
    return form;
  }

  /** The new request has the keys that the program gave, and those that the user changed. */
  private adoptTyped(typed: Form, given: Config): Outcome {
    const stored = new Config();
    stored.dataSource = this.config.dataSource;
    if (addDataSource(this.connection, stored) == Outcome.Error) return Outcome.Error;
    const wanted = typed.toConfig();
    let driver = given.driver;
    // No connection string can take a stored value away, so then it must do without the data source.
    for (let i = 0; i < KEYS.length; i++)
      if (stored.has(KEYS[i].name) && wanted.text(KEYS[i].name) == "" && KEYS[i].kind != KeyKind.Secret) driver = REGISTERED_NAME;
    const base = driver !== null ? new Config() : stored;
    const request = [driver !== null ? new KeyValue("driver", driver) : new KeyValue("dsn", stored.dataSource)];
    for (let i = 0; i < KEYS.length; i++) {
      const key = KEYS[i];
      const value = wanted.text(key.name);
      const isLost = key.kind == KeyKind.Secret && base.lostPassword !== null;
      if (given.has(key.name) || isLost || value != shownValue(key, base)) request.push(new KeyValue(key.name, value));
    }
    const outcome = this.adopt(request);
    for (let i = 0; i < given.unknownKeys.length; i++) this.config.unknownKeys.push(given.unknownKeys[i]);
    return outcome;
  }
}
