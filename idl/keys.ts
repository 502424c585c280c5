/** The connection keys. The parser, the data source dialog and the docs' test read these rows. Valid as TypeScript and AssemblyScript. */

export enum KeyKind {
  Text,
  /** Never shown. Beside a user, an empty value is not the default. */
  Secret,
  Integer,
  Choice,
  /** 1, true, yes, on, or 0, false, no, off. */
  Switch,
  /** As Switch, but every unknown value means on. */
  LenientSwitch,
  Servers,
  Zone,
  File,
}

/** Another name of a key, as other drivers spell it. */
export class Alias {
  constructor(
    readonly name: string,
    /** If there are any, the only values that this name takes. Each stands for its index. */
    readonly words: string[],
  ) {}
}

export class Key {
  aliases: Alias[] = [];
  /** Names for the values 0, 1 and so on. */
  words: string[] = [];
  choices: string[] = [];
  minimum: number = 0;
  /** Infinity stands for the largest 64-bit number. */
  maximum: number = Infinity;

  constructor(
    readonly name: string,
    readonly kind: KeyKind,
    readonly fallback: string = "",
  ) {}

  or(alias: string, words: string[] = []): Key {
    this.aliases.push(new Alias(alias, words));
    return this;
  }

  withWords(words: string[]): Key {
    this.words = words;
    return this;
  }
}

function integerKey(name: string, fallback: string, minimum: number, maximum: number): Key {
  const key = new Key(name, KeyKind.Integer, fallback);
  key.minimum = minimum;
  key.maximum = maximum;
  return key;
}

/** The first choice is the default. */
function choiceKey(name: string, choices: string[]): Key {
  const key = new Key(name, KeyKind.Choice, choices[0]);
  key.choices = choices;
  return key;
}

export const KEYS: Key[] = [
  new Key("server", KeyKind.Servers, "127.0.0.1").or("host"),
  integerKey("port", "6667", 1, 65535),
  new Key("uid", KeyKind.Text, "root").or("user").or("username").or("user id"),
  new Key("pwd", KeyKind.Secret, "root").or("password"),
  new Key("database", KeyKind.Text).or("initial catalog"),
  new Key("isTableModel", KeyKind.LenientSwitch, "1").or("tablemodel").or("sql_dialect", ["tree", "table"]),
  integerKey("loglevel", "4", 0, 4).withWords(["off", "error", "warning", "info", "trace"]),
  integerKey("sessiontimeoutms", "0", 0, Infinity),
  integerKey("batchsize", "1000", 0, Infinity),
  integerKey("connecttimeoutms", "15000", 0, Infinity),
  new Key("ssl", KeyKind.Switch, "0"),
  new Key("sslca", KeyKind.File),
  new Key("sslcert", KeyKind.File),
  new Key("sslkey", KeyKind.File),
  choiceKey("sslverify", ["full", "ca", "none"]),
  choiceKey("protocol", ["auto", "binary", "compact"]),
  choiceKey("timestamps", ["epoch", "datetime"]),
  new Key("timezone", KeyKind.Zone),
  choiceKey("labels", ["path", "name"]),
  new Key("readonly", KeyKind.Switch, "0"),
  new Key("widetext", KeyKind.Switch, "0"),
  integerKey("textsize", "4000", 1, 1073741823),
  integerKey("blobsize", "65535", 1, 1073741823),
  choiceKey("charset", ["system", "utf8"]),
  new Key("logfile", KeyKind.File, "apache_iotdb_odbc.log"),
];
