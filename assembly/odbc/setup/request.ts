import { ConnectionString } from "../../keys/connection-string";
import { DataSource, DsnScope } from "../../keys/data-source";
import { Form, fieldName } from "../../keys/form";
import { parseCount } from "../../keys/key-values";
import { complaintAboutAnyName } from "./name";

const ODBC_ADD_DSN = 1;
const ODBC_REMOVE_DSN = 3;

/** Each attribute is `key=value`, with the value taken as it stands. */
function attributesOf(question: Form): Form {
  const attributes = new Form();
  for (let i = 0; i < question.pairs.length; i++) {
    if (question.pairs[i].key != "=attribute") continue;
    const text = question.pairs[i].value;
    const equals = text.indexOf("=");
    // The text is left out, since it may be part of a password.
    if (equals <= 0) return Form.complaining("An attribute is not of the form key=value");
    const name = text.substring(0, equals).trim();
    if (fieldName(name) != "dsn") {
      attributes.add(name, text.substring(equals + 1));
      continue;
    }
    // Some programs join all attributes with semicolons, which a data source's name cannot hold.
    const joined = new ConnectionString(text);
    const error = joined.error;
    if (error !== null) return Form.complaining(error);
    for (let j = 0; j < joined.pairs.length; j++) {
      if (joined.pairs[j].key == "") return Form.complaining("An attribute is not of the form key=value");
      attributes.add(joined.pairs[j].key, joined.pairs[j].value);
    }
  }
  return attributes;
}

function findSource(name: string, scope: DsnScope): DataSource {
  if (scope != DsnScope.Either) return new DataSource(name, scope);
  const own = new DataSource(name, DsnScope.User);
  return own.isAbsent ? new DataSource(name, DsnScope.System) : own;
}

/** Turns a call of ConfigDSN into a form: the attributes, over the stored values. */
export function openRequest(question: Form): Form {
  const request = parseCount(question.text("=request"));
  if (request < ODBC_ADD_DSN || request > ODBC_REMOVE_DSN) return Form.complaining(`The request ${request} is unknown`);
  const attributes = attributesOf(question);
  if (attributes.text("=complaint") != "") return attributes;

  const form = new Form();
  const config = attributes.toConfig();
  const name = attributes.text("dsn");
  let scope = <DsnScope>parseCount(question.text("=scope"));
  let stored = new Form();
  if (request != ODBC_ADD_DSN) {
    const complaint = complaintAboutAnyName(name);
    if (complaint !== null) return Form.complaining(complaint);
    const source = findSource(name, scope);
    const problem = source.problem;
    if (problem !== null) return Form.complaining(problem);
    source.addTo(config);
    scope = source.scope;
    stored = source.values;
    form.add("=former", name);
  }
  const hasWindow = question.text("=window") == "1";
  form
    .add("=system", scope == DsnScope.System ? "1" : "0")
    .add("=window", hasWindow ? "1" : "0")
    .add("=focus", "dsn");
  if (hasWindow) {
    const lostPassword = config.lostPassword;
    if (lostPassword !== null) form.add("=sealed", lostPassword);
    const hasDescription = attributes.find("description") !== null;
    form.add("dsn", name).add("description", (hasDescription ? attributes : stored).text("description"));
    form.addKeys(config);
  }
  for (let i = 0; i < attributes.pairs.length; i++) form.add(attributes.pairs[i].key, attributes.pairs[i].value);
  return form;
}
