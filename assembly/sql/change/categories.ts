import { DataType, isTextType } from "../../iotdb/data-type";
import { TIME_MARKER_PREFIX } from "../meaning/schema";
import { ColumnDefinition, Definition } from "./definition";

const TIME_ADVICE = "add a TIMESTAMP column for it, and put that in the key";

/** Without a category, the server refuses a column of this name. */
export function hasBareTime(definition: Definition): bool {
  const time = definition.find("time");
  return time !== null && time.category == "";
}

/** Makes each column of a standard definition the time, a tag or a field, unless it says which it is. */
export function chooseCategories(definition: Definition): void {
  const columns = definition.columns;
  const namesCategories = columns.some((column: ColumnDefinition): bool => column.category != "" && column.category != "TIME");
  const names = new Set<string>();
  for (let i = 0; i < columns.length; i++) {
    if (names.has(columns[i].name)) definition.refuse(columns[i].position, `Two columns are called ${columns[i].name}`, "42S21");
    names.add(columns[i].name);
    checkType(definition, columns[i], namesCategories);
  }
  const key: ColumnDefinition[] = [];
  for (let i = 0; i < definition.key.length; i++) {
    const column = definition.find(definition.key[i]);
    if (column !== null) key.push(column);
    else definition.refuse(definition.keyPosition, `The key names ${definition.key[i]}, which is no column`, "42S22");
  }
  const time = timeAmong(key, columns);
  if (time !== null) time.category = "TIME";
  else if (!namesCategories) definition.refuse(definition.keyPosition, `Every row in IoTDB has a time; ${TIME_ADVICE}`);
  for (let i = 0; i < key.length; i++) if (key[i] !== time) makeTag(definition, key[i]);
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i];
    // Beside IoTDB's own categories, its STRING is the field that it always was.
    const isShortText = column.type == DataType.String && !(namesCategories && column.typeName == "STRING");
    if (column.category == "") column.category = key.length == 0 && isShortText ? "TAG" : "FIELD";
    if (column !== time && column.name == "time")
      definition.refuse(
        column.position,
        "Only the time column can be called time; rename this one, or make it the key's TIMESTAMP",
      );
    if (column.category == "TAG" && key.length > 0 && !key.includes(column))
      definition.refuse(column.position, `Every tag is part of the key; add ${column.name} to it, or write FIELD`);
  }
}

export function checkType(definition: Definition, column: ColumnDefinition, namesCategories: bool): void {
  const isTime = column.category == "TIME" && (namesCategories || column.name == "time");
  if (column.name.startsWith(TIME_MARKER_PREFIX))
    definition.refuse(
      column.position,
      `The driver keeps names that start with ${TIME_MARKER_PREFIX} for itself; rename the column`,
    );
  if (column.typeName == "" && (isTime || column.category == "TAG" || column.category == "ATTRIBUTE"))
    column.type = isTime ? DataType.Timestamp : DataType.String;
  else if (column.typeName.startsWith("TIME ") || (column.typeName == "" && column.category == "TIME"))
    definition.refuse(column.position, `IoTDB has no type for a time of day; make ${column.name} a TIMESTAMP or TEXT`);
  else if (column.type == DataType.Unknown) {
    const problem = column.typeName == "" ? `${column.name} has no type` : `IoTDB has nothing like the type ${column.typeName}`;
    const types = "BOOLEAN, INTEGER, BIGINT, REAL, DOUBLE PRECISION, VARCHAR, TEXT, BLOB, DATE or TIMESTAMP";
    definition.refuse(column.position, `${problem}; write ${types}`);
  }
}

function timeAmong(key: ColumnDefinition[], columns: ColumnDefinition[]): ColumnDefinition | null {
  const declared = columns.findIndex((column: ColumnDefinition): bool => column.category == "TIME");
  if (declared >= 0) return columns[declared];
  const candidates = key.concat(columns);
  const first = candidates.findIndex(
    (column: ColumnDefinition): bool => column.type == DataType.Timestamp && column.category == "",
  );
  return first >= 0 ? candidates[first] : null;
}

function makeTag(definition: Definition, column: ColumnDefinition): void {
  if (!isTextType(column.type) || (column.category != "" && column.category != "TAG")) {
    const advice = `make ${column.name} a VARCHAR, or take it out of the key`;
    definition.refuse(column.position, `A key in IoTDB is one timestamp and any number of texts; ${advice}`);
  }
  column.category = "TAG";
  column.type = DataType.String;
}
