// Runs clients/user.c: calls of the ODBC installer and of SQLDriverConnect, and a person at the keyboard.
import type { SpawnSyncReturns } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as odbc from "../../support/odbc-constants.ts";
import { ROOT } from "../../../scripts/system/paths.ts";
import { testServer } from "../../../scripts/server/server.ts";
import { DRIVER_NAMES } from "../../../scripts/testing/unixodbc.ts";
import { succeed, windowsPath, type WineOptions } from "../../../scripts/system/wine.ts";
import { linesOf } from "../../native/support/client-checks.ts";
import { compileProgram } from "../../native/support/compile.ts";
import { driverKeys, type Hive, type Machine, type RegistryKeys, type Values } from "./machine.ts";
import { WINDOWS, WINDOWS_DRIVER } from "../../native/support/target.ts";

/** SQLConfigDataSource's. */
export const REQUESTS = { add: 1, configure: 2, remove: 3, addSystem: 4, configureSystem: 5, removeSystem: 6 } as const;
const KEY_CODES = { Backspace: 8, Tab: 9, Enter: 13, Shift: 16, Alt: 18, Escape: 27, Space: 32, Up: 38, Down: 40, F4: 115 };
const SCREEN_FONT = "WenQuanYi Micro Hei";

export type Step = string | readonly Step[];
type Request = keyof typeof REQUESTS;

const step = (...parts: (string | number)[]): Step => parts.join("\t");
const attributesOf = (values: Values): string[] => Object.entries(values).map((pair) => pair.join("="));

/** Prints `done` or `refused`. */
export const config = (request: Request, values: Values): Step => step("config", REQUESTS[request], ...attributesOf(values));
export const configNarrow = (request: Request, ...attributes: string[]): Step =>
  step("config-narrow", REQUESTS[request], ...attributes);
/** Prints the completed string and the query's rows, or the diagnostics. */
export const connect = (request: string, query = ""): Step => step("connect", odbc.SQL_DRIVER_COMPLETE, request, query);

/** As `config` and `connect`, with a window, in which `steps` are taken. */
export function inDialog(request: Request, values: Values, ...steps: Step[]): Step {
  return [step("open", REQUESTS[request], ...attributesOf(values)), steps, "end"];
}
export function inPrompt(completion: number, request: string, ...steps: Step[]): Step {
  return [step("prompt", completion, request), steps, "end"];
}

export const press = (...keys: (keyof typeof KEY_CODES)[]): Step => step("press", ...keys.map((key) => KEY_CODES[key]));
export const alt = (letter: string): Step => step("press", KEY_CODES.Alt, letter.toUpperCase().charCodeAt(0));
/** Goes to a field by its access key, which selects its text, and types over that. */
export const fill = (letter: string, text: string | number): Step => [
  alt(letter),
  text === "" ? press("Backspace") : step("type", text),
];
export const type = (text: string): Step => step("type", text);
/** Steps in a window that the step before has asked for, and that the last one closes. */
export const inWindow = (steps: Step): Step => ["enter", steps, "leave"];
/** Moves down the open list to an entry, and takes it. */
export const choose = (entry: string): Step => [step("reach", entry), press("Enter")];
/** Prints the focused list's entries, once it has any. */
export const LIST = "list";
export const picture = (path: string): Step => step("picture", windowsPath(path));
export const fillServer = (): Step => [fill("s", testServer().host), fill("o", testServer().port)];
export const [OK, CANCEL, TEST_CONNECTION] = [press("Enter"), press("Escape"), alt("t")];
/** These print a line: the next message, which is then closed; the focused control's label; and what parseDialog reads. */
export const [MESSAGE, FOCUS, DESCRIBE] = ["message", "focus", "describe"];

const flatten = (steps: Step): string[] => (typeof steps === "string" ? [steps] : steps.flatMap(flatten));

export function runSteps(machine: Machine, steps: Step, options: WineOptions = {}): SpawnSyncReturns<string> {
  const program = compileProgram(WINDOWS, join(ROOT, "tests/windows/clients/user.c"), ["odbccp32", "gdi32"]);
  const all = flatten(steps);
  return machine.run(program, all, { hasScreen: all.includes("end"), ...options });
}

export const act = (machine: Machine, steps: Step, options: WineOptions = {}): string[] =>
  linesOf(runSteps(machine, steps, options));

/** A desktop inside the X screen, which has no window manager, and a font in place of Microsoft's. */
export const SCREEN_KEYS: RegistryKeys = {
  "HKEY_CURRENT_USER\\Software\\Wine\\Explorer": { Desktop: "Default" },
  "HKEY_CURRENT_USER\\Software\\Wine\\Explorer\\Desktops": { Default: "1920x1200" },
  "HKEY_CURRENT_USER\\Software\\Wine\\Fonts\\Replacements": {
    "Segoe UI": SCREEN_FONT,
    "Microsoft YaHei UI": SCREEN_FONT,
    SimSun: SCREEN_FONT,
  },
};

/** Registers the built library as the driver and its setup library. */
export function setupKeys(): RegistryKeys[] {
  return [
    driverKeys(),
    { [`HKEY_LOCAL_MACHINE\\SOFTWARE\\ODBC\\ODBCINST.INI\\${DRIVER_NAMES[0]}`]: { Setup: windowsPath(WINDOWS_DRIVER) } },
  ];
}

/** The text values of each key below ODBC.INI. */
export function storedSources(machine: Machine, hive: Hive): Record<string, Record<string, string>> {
  const file = join(machine.folder, "sources.reg");
  succeed(machine.run("reg", ["export", `${hive}\\SOFTWARE\\ODBC`, windowsPath(file), "/y"]));
  const unquote = (text: string): string => text.replace(/\\(.)/g, "$1");
  const valuesOf = (lines: string) => [...lines.matchAll(/^"(.*?)"="(.*)"\r$/gm)].map((match) => match.slice(1).map(unquote));
  const keys = [...readFileSync(file, "utf16le").matchAll(/\\ODBC\.INI\\(.*)\]\r\n((?:.+\r\n)*)/g)];
  return Object.fromEntries(keys.map(([, name, lines]) => [name, Object.fromEntries(valuesOf(lines))]));
}

export interface Control {
  readonly kind: "label" | "group" | "text" | "secret" | "switch" | "choice" | "button";
  /** With its `&`. */
  readonly label: string;
  readonly value: string;
  readonly isEnabled: boolean;
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly textWidth: number;
  readonly textHeight: number;
}

export interface Dialog {
  readonly title: string;
  readonly width: number;
  readonly height: number;
  readonly controls: readonly Control[];
  /** The controls that take input, by their labels without access keys and colons. */
  readonly inputs: Readonly<Record<string, Control>>;
}

export const plainLabel = (label: string): string => label.replace(/\(&.\)|&|:$/g, "");

export function parseDialog(line: string): Dialog {
  const [[title, width, height], ...rows] = line.split("\x1e").map((row) => row.split("\t"));
  const controls = rows.map(([kind, label, value, ...numbers]): Control => {
    const [enabled, left, top, right, bottom, textWidth, textHeight] = numbers.map(Number);
    return {
      kind: kind as Control["kind"],
      label,
      value,
      isEnabled: enabled !== 0,
      left,
      top,
      right,
      bottom,
      textWidth,
      textHeight,
    };
  });
  const inputs = controls
    .filter(({ kind }) => kind !== "label" && kind !== "group")
    .map((input) => [plainLabel(input.label), input]);
  return { title, width: Number(width), height: Number(height), controls, inputs: Object.fromEntries(inputs) };
}
