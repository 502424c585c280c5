import moment from "moment-timezone";
import { KEYS, KeyKind, type Key } from "../../idl/keys.ts";
import {
  ADVANCED,
  adviceFor,
  BROWSE,
  BUTTONS,
  type Group,
  LOG_LEVELS,
  MAIN_GROUPS,
  PHRASES,
  type Words,
} from "./dialog-words.ts";

// In dialog units.
const MARGIN = 7;
const COLUMN_WIDTH = 230;
const LABEL_WIDTH = 82;
const GROUP_TOP = 12;
const GROUP_BOTTOM = 3;
const ROW_PITCH = 15;
const FIELD_HEIGHT = 12;
const OPEN_LIST_HEIGHT = 90;
const BUTTON_WIDTH = 52;
const BUTTON_HEIGHT = 14;
const BROWSE_WIDTH = 40;
const FIRST_ID = 1000;

type Place = readonly [left: number, top: number, width: number, height: number];

const inC = (words: Words): string => `{${words.map((text) => `L${JSON.stringify(text)}`).join(", ")}}`;

/** Each country's zones, without their former names. */
function zoneNames(): string[] {
  return ["UTC", ...new Set(moment.tz.countries().flatMap((country) => moment.tz.zonesForCountry(country)))].sort();
}

function choicesOf(key: Key | undefined): (readonly [string, Words])[] {
  if (key?.name === "loglevel") return LOG_LEVELS.map((words, level) => [String(level), words]);
  const isSwitch = key?.kind === KeyKind.Switch || key?.kind === KeyKind.LenientSwitch;
  const values = key?.kind === KeyKind.Zone ? zoneNames() : isSwitch ? ["0", "1"] : (key?.choices ?? []);
  return values.map((value) => [value, [value, value]]);
}

function kindOf(key: Key | undefined): string {
  if (key?.kind === KeyKind.Switch || key?.kind === KeyKind.LenientSwitch || key?.name === "timestamps") return "SWITCH";
  if (key?.kind === KeyKind.Zone || key?.name === "database") return "SUGGESTION";
  if (choicesOf(key).length > 0) return "CHOICE";
  return key?.kind === KeyKind.Secret ? "SECRET" : "TEXT";
}

class Layout {
  readonly controls: string[] = [];

  add(
    kind: string,
    [left, top, width, height]: Place,
    members: string[],
    id: string | number = FIRST_ID + this.controls.length,
  ): void {
    const place = `{${left}, ${top}, ${left + width}, ${top + height}}`;
    this.controls.push(`  {.kind = CONTROL_${kind}, .id = ${id}, .place = ${place}, ${members.join(", ")}},`);
  }

  addField(name: string, label: Words, left: number, top: number): void {
    const key = KEYS.find((row) => row.name.toLowerCase() === name);
    const kind = kindOf(key);
    const choices = choicesOf(key).map(([value, words]) => `{"${value}", ${inC(words)}}, `);
    const field = [`.field = "${name}"`, `.advice = ${inC(adviceFor(label, key))}`];
    if (choices.length > 0) field.push(`.choices = (const Choice[]){${choices.join("")}{0}}`);
    const start = left + LABEL_WIDTH;
    const width = COLUMN_WIDTH - 2 * MARGIN - LABEL_WIDTH - (key?.kind === KeyKind.File ? BROWSE_WIDTH + 2 : 0);
    if (kind === "SWITCH") return this.add(kind, [start, top, width, FIELD_HEIGHT], [`.text = ${inC(label)}`, ...field]);
    this.add("LABEL", [left, top, LABEL_WIDTH, FIELD_HEIGHT], [`.text = ${inC([`${label[0]}:`, `${label[1]}:`])}`]);
    this.add(kind, [start, top, width, ["CHOICE", "SUGGESTION"].includes(kind) ? OPEN_LIST_HEIGHT : FIELD_HEIGHT], field);
    if (key?.kind !== KeyKind.File) return;
    this.add(
      name === "logfile" ? "SAVE" : "OPEN",
      [start + width + 2, top, BROWSE_WIDTH, FIELD_HEIGHT],
      [`.text = ${inC(BROWSE)}`],
    );
  }

  addGroup({ title, labels }: Group, left: number, top: number, height: number): void {
    this.add("GROUP", [left, top, COLUMN_WIDTH, height], [`.text = ${inC(title)}`]);
    Object.entries(labels).forEach(([name, label], row) =>
      this.addField(name, label, left + MARGIN, top + GROUP_TOP + row * ROW_PITCH),
    );
  }
}

const heightOf = ({ labels }: Group): number => GROUP_TOP + Object.keys(labels).length * ROW_PITCH + GROUP_BOTTOM;

function advancedGroup(): Group {
  const names = KEYS.map(({ name }) => name.toLowerCase()).filter((name) => !MAIN_GROUPS.some(({ labels }) => name in labels));
  return { ...ADVANCED, labels: Object.fromEntries(names.map((name) => [name, ADVANCED.labels[name] ?? [name, name]])) };
}

/** The tables of host/native/windows/setup/layout.h, by file name: the main groups on the left, and Advanced beside them. */
export function dialogFiles(): Record<string, string> {
  const layout = new Layout();
  const advanced = advancedGroup();
  const mainHeight = MAIN_GROUPS.reduce((sum, group) => sum + heightOf(group), 0);
  const gap = Math.max(4, Math.ceil((heightOf(advanced) - mainHeight) / (MAIN_GROUPS.length - 1)));
  let top = MARGIN;
  for (const group of MAIN_GROUPS) {
    layout.addGroup(group, MARGIN, top, heightOf(group));
    top += heightOf(group) + gap;
  }
  const bottom = top - gap;
  layout.addGroup(advanced, COLUMN_WIDTH + 2 * MARGIN, MARGIN, bottom - MARGIN);

  const width = 2 * COLUMN_WIDTH + 3 * MARGIN;
  const addButton = (id: keyof typeof BUTTONS, left: number, buttonWidth: number): void =>
    layout.add("BUTTON", [left, bottom + MARGIN, buttonWidth, BUTTON_HEIGHT], [`.text = ${inC(BUTTONS[id])}`], id);
  addButton("ID_TEST", MARGIN, LABEL_WIDTH);
  addButton("IDOK", width - 2 * (MARGIN + BUTTON_WIDTH), BUTTON_WIDTH);
  addButton("IDCANCEL", width - MARGIN - BUTTON_WIDTH, BUTTON_WIDTH);

  const lines = [
    '#include "setup/layout.h"\n',
    "const Control CONTROLS[] = {",
    ...layout.controls,
    "};",
    "const size_t CONTROL_COUNT = ARRAYSIZE(CONTROLS);",
    `const SIZE DIALOG_SIZE = {${width}, ${bottom + 2 * MARGIN + BUTTON_HEIGHT}};`,
    "const Phrases PHRASES = {",
    ...Object.entries(PHRASES).map(([name, words]) => `  .${name} = ${inC(words)},`),
    "};\n",
  ];
  return { "dialog_layout.c": lines.join("\n") };
}
