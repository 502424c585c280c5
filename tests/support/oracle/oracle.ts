/** The same seeded rows on the server and in SQLite, and queries tried on both. */
import { Random } from "../fuzz/random.ts";
import { Zone } from "./calendar.ts";
import { makeTables, type Model, type Table } from "./data.ts";
import { driverSql, type Written } from "./driver-sql.ts";
import { judge, type Verdict } from "./judge.ts";
import { load } from "./load.ts";
import { QueryMaker } from "./queries.ts";
import { type Expected, Reference } from "./reference.ts";
import { type Answer, Subject } from "./subject.ts";
import type { Select } from "./tree.ts";

interface Setting {
  keys: string;
  zone: Zone;
  subject: Subject;
}

export interface Trial {
  query: Select;
  setting: Setting;
  written: Written;
  expected: Expected;
  answer: Answer;
  verdict: Verdict;
}

/** The small batch makes a result span several blocks. */
const SETTINGS = [
  ["Europe/Berlin", ""],
  ["Europe/Berlin", ";timestamps=datetime;batchsize=7"],
  ["UTC", ""],
];

export class Oracle {
  readonly database: string;
  readonly tables: Table[];
  readonly settings: Setting[];
  private readonly random: Random;
  private readonly reference: Reference;

  constructor(private readonly model: Model) {
    this.database = model === "table" ? `oracle_${process.pid}` : `root.oracle_${process.pid}_tree`;
    this.random = new Random(model === "table" ? 701 : 702);
    this.tables = makeTables(model, this.random);
    this.reference = new Reference(this.tables);
    this.settings = SETTINGS.map(([zone, more]) => {
      const keys = `timezone=${zone}${more}`;
      return {
        keys,
        zone: new Zone(zone),
        subject: new Subject(`tablemodel=${model === "table"};database=${this.database};${keys}`),
      };
    });
  }

  load(): void {
    const { connection } = this.settings[0].subject;
    connection.query(`CREATE DATABASE ${this.database}`);
    if (this.model === "table") connection.query(`USE ${this.database}`);
    load(connection, this.model, this.database, this.tables, this.random);
  }

  close(): void {
    this.settings[0].subject.connection.query(`DROP DATABASE ${this.database}`);
    for (const { subject } of this.settings) subject.close();
    this.reference.close();
  }

  /** A query that has no defined answer, as it cuts a surrogate pair in two, makes way for another. */
  next(): Trial {
    const setting = this.random.pick(this.settings);
    const query = new QueryMaker(this.random, setting.zone, this.model, this.database, this.tables).query();
    return this.try(query, setting, this.reference.answer(query)) ?? this.next();
  }

  /** For shrinking, which also makes queries that are not valid. */
  tryIfValid(query: Select, setting: Setting): Trial | undefined {
    let expected: Expected;
    try {
      expected = this.reference.answer(query);
    } catch {
      return undefined;
    }
    return this.try(query, setting, expected);
  }

  private try(query: Select, setting: Setting, expected: Expected): Trial | undefined {
    if (expected.faults.some(({ state }) => state === undefined)) return undefined;
    const written = driverSql(query);
    const answer = setting.subject.answer(written);
    return { query, setting, written, expected, answer, verdict: judge(this.reference, this.model, query, expected, answer) };
  }
}
