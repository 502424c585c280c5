import { AppPointer } from "../../host/app";
import { addDataSource } from "./add-data-source";
import { Config } from "../../keys/config";
import { readRequest } from "./connect";
import { Connection } from "../handles/connection";
import { openConnection } from "./open-connection";
import { Outcome } from "../outcomes/outcome";
import { BAD_VALUE } from "../../convert/states";
import { TextOut } from "../text/text-out";

/** Keys with their labels. Each has a default, but a program that browses wants to be asked. */
const REQUIRED: string[] = ["SERVER:Server", "UID:User", "PWD:Password"];

function lacks(config: Config, labelled: string): bool {
  return !config.has(labelled.substring(0, labelled.indexOf(":")).toLowerCase());
}

/** What is still to be given, in the syntax of a browse result; empty if the config can connect. */
function questionsOf(config: Config): string {
  let questions = "";
  for (let i = 0; i < REQUIRED.length; i++) if (lacks(config, REQUIRED[i])) questions += `${REQUIRED[i]}=?;`;
  if (questions == "") return "";
  if (!config.has("port")) questions += "*PORT:Port=?;";
  if (!config.has("isTableModel")) questions += "*ISTABLEMODEL:Table Model={1,0};";
  return config.has("database") ? questions : `${questions}*DATABASE:Database=?;`;
}

export function sqlBrowseConnect(
  connection: Connection,
  requestText: AppPointer,
  requestLength: i32,
  answer: AppPointer,
  capacity: i32,
  length: AppPointer,
): Outcome {
  const earlier = connection.browsed;
  // Any error ends the browse, and the next call starts anew.
  connection.browsed = [];
  const request = readRequest(connection, requestText, requestLength, answer, capacity);
  if (request === null) return Outcome.Error;

  const pairs = earlier.concat(request);
  const config = new Config();
  config.add(pairs);
  const completed = config.format();
  if (addDataSource(connection, config) == Outcome.Error) return Outcome.Error;
  const complaint = config.complaint();
  if (complaint !== null) return connection.fail(BAD_VALUE, complaint);

  const out = new TextOut(connection, answer, capacity, length).inCharacters();
  const questions = questionsOf(config);
  if (questions == "") return openConnection(connection, config) == Outcome.Error ? Outcome.Error : out.write(completed);
  connection.browsed = pairs;
  out.write(questions);
  return Outcome.NeedData;
}
