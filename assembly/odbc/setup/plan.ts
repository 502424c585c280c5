import { KEYS, Key } from "../../../idl/keys";
import { lastHostError } from "../../host/answer";
import { Config } from "../../keys/config";
import { DataSource, DsnScope } from "../../keys/data-source";
import { Form, fieldName } from "../../keys/form";
import { findKey } from "../../keys/key-values";
import { SEALED_PASSWORD_KEY, sealPassword } from "../../keys/sealed-password";
import { complaintAboutNewName } from "./name";

/** A complaint about the first bad value, or null. */
export function complaintForm(config: Config): Form | null {
  for (let i = 0; i < KEYS.length; i++) {
    const complaint = config.complaintAt(KEYS[i]);
    if (complaint !== null) return Form.complaining(complaint, fieldName(KEYS[i].name));
  }
  return null;
}

function complaintAboutName(name: string, form: Form, scope: DsnScope): string | null {
  const former = form.text("=former");
  if (former != "" && name.toLowerCase() == former.toLowerCase()) return null;
  const complaint = complaintAboutNewName(name);
  if (complaint !== null) return complaint;
  // With no window, ODBC has a new data source replace one of the same name.
  const isTaken = form.text("=window") == "1" && !new DataSource(name, scope).isAbsent;
  return isTaken ? `A data source named '${name}' exists already` : null;
}

/** What the data source will hold, without opening its password. */
function resultOf(form: Form, stored: Form): Config {
  const merged = new Form();
  for (let i = 0; i < KEYS.length; i++) {
    const name = KEYS[i].name;
    const pair = (form.find(name) !== null ? form : stored).pairOf(name);
    if (pair !== null) merged.add(pair.key, pair.value);
  }
  return merged.toConfig();
}

function removeAliases(plan: Form, key: Key): void {
  for (let i = 0; i < key.aliases.length; i++) plan.add(key.aliases[i].name, "");
}

/** False if the host cannot encrypt it. */
function planPassword(plan: Form, form: Form, stored: Form, scope: DsnScope): bool {
  let password = form.find("pwd");
  let sealed = form.find(SEALED_PASSWORD_KEY);
  if (password === null && sealed === null) password = stored.find("pwd");
  // Someone else may still be able to decrypt what this user cannot.
  if (password !== null && (password != "" || form.text("=sealed") == "")) {
    sealed = sealPassword(password, scope == DsnScope.System);
    if (sealed === null) return false;
  }
  if (sealed !== null) removeAliases(plan.add(SEALED_PASSWORD_KEY, sealed).add("PWD", ""), findKey("pwd")!);
  return true;
}

/** What to write so that the data source holds the form's values. Stored values that the form does not change are left alone. */
export function planDataSource(form: Form): Form {
  const scope = form.text("=system") == "1" ? DsnScope.System : DsnScope.User;
  const name = form.text("dsn").trim();
  const former = form.text("=former");
  const nameComplaint = complaintAboutName(name, form, scope);
  if (nameComplaint !== null) return Form.complaining(nameComplaint, "dsn");
  const stored = former == "" ? new Form() : new DataSource(former, scope).values;
  const complaint = complaintForm(resultOf(form, stored));
  if (complaint !== null) return complaint;

  const plan = new Form().add("=name", name).add("=former", former).add("=system", form.text("=system"));
  if (!planPassword(plan, form, stored, scope)) return Form.complaining(`The password cannot be encrypted: ${lastHostError()}`);
  const settled: string[] = ["dsn", "driver", "pwd", fieldName(SEALED_PASSWORD_KEY)];
  for (let i = 0; i < form.pairs.length; i++) {
    const pair = form.pairs[i];
    const field = fieldName(pair.key);
    if (field.startsWith("=") || settled.includes(field)) continue;
    settled.push(field);
    const key = findKey(field);
    const value = key !== null ? form.valueOf(key) : pair.value;
    if (value == (key !== null ? stored.valueOf(key) : stored.text(field))) continue;
    plan.add(key !== null ? field.toUpperCase() : field == "description" ? "Description" : pair.key, value);
    if (key !== null) removeAliases(plan, key);
  }
  return plan;
}
