/** The Tableau connector, read from its package and used as Tableau's SDK describes. Tableau is not here. */
import { runInNewContext } from "node:vm";
import { buildTableauConnector } from "../../../scripts/package/tableau.ts";
import { temporaryFolder } from "../../../scripts/system/cleanup.ts";
import { capture } from "../../../scripts/system/run.ts";

export interface Element {
  name: string;
  attributes: Record<string, string>;
  children: Element[];
  text: string;
}

export const taco = buildTableauConnector({ folder: temporaryFolder("taco"), isQuick: true });
export const packaged = (name: string) => capture("unzip", ["-p", taco, name]);

const ENTITIES: Record<string, string> = { lt: "<", gt: ">", quot: '"', amp: "&" };
const unescape = (text: string) => text.replace(/&(\w+);/g, (_, name) => ENTITIES[name]);

/** The root of a file. xmllint refuses what is not XML, and its canonical form has an end tag for every element. */
export function readXml(file: string): Element {
  const canonical = capture("xmllint", ["--c14n", "-"], { input: packaged(file) }).replace(/<!--[^]*?-->/g, "");
  const open: Element[] = [{ name: "", attributes: {}, children: [], text: "" }];
  for (const [, isEnd, name, pairs, text] of canonical.matchAll(/<(\/?)([\w-]+)((?: [\w-]+="[^"]*")*)>([^<]*)/g)) {
    if (isEnd) open.pop();
    else {
      const attributes = Object.fromEntries(
        [...pairs.matchAll(/([\w-]+)="([^"]*)"/g)].map(([, key, value]) => [key, unescape(value)]),
      );
      const element = { name, attributes, children: [], text: unescape(text) };
      open.at(-1)!.children.push(element);
      open.push(element);
    }
  }
  return open[0].children[0];
}

export const below = (element: Element, name: string): Element[] =>
  element.children.flatMap((child) => [...(child.name === name ? [child] : []), ...below(child, name)]);

export const dialect = readXml("dialect.tdd");

export const fill = (formula: string, ...values: string[]) => formula.replace(/%(\d)/g, (_, number) => values[number - 1]);

export const typesOf = (element: Element) => below(element, "argument").map(({ attributes }) => attributes.type);

/** What a date function's %1 is for each part. */
export function partWords(name: string): Record<string, string> {
  const groups = below(dialect, "date-part-group");
  const namesOf = (group: Element) => below(group, "date-function").map(({ attributes }) => attributes.name);
  const group = groups.find((group) => namesOf(group).includes(name)) ?? groups.find((group) => namesOf(group).length === 0)!;
  return Object.fromEntries(below(group, "part").map(({ attributes }) => [attributes.name, attributes.value]));
}

/** A date function's formula for each part that it has one for. */
export function formulasByPart(element: Element): Record<string, string> {
  const formulas = below(element, "formula");
  const general = formulas.find(({ attributes }) => !attributes.part);
  const words = Object.entries(general ? partWords(element.attributes.name) : {});
  return Object.fromEntries([
    ...words.map(([part, word]) => [part, general!.text.replaceAll("%1", word)]),
    ...formulas.filter((formula) => formula !== general).map(({ attributes, text }) => [attributes.part, text]),
  ]);
}

/** Runs the builder script with stand-ins for Tableau's two helpers. It may read only the attributes that the resolver keeps. */
export function connectionString(fields: Record<string, string>): string {
  const resolver = readXml("connection-resolver.tdr");
  const kept = below(resolver, "attr").map(({ text }) => text);
  const defaults = below(readXml("connection-fields.xml"), "field").map(({ attributes }) => [
    attributes.name,
    attributes["default-value"],
  ]);
  const attributes = new Proxy(
    { ...Object.fromEntries(defaults), ...fields },
    {
      get(values, name: string) {
        if (!kept.includes(name)) throw new Error(`The resolver does not keep ${name}`);
        return values[name];
      },
    },
  );
  const connectionHelper = {
    attributeServer: "server",
    attributePort: "port",
    attributeDatabase: "dbname",
    attributeUsername: "username",
    attributePassword: "password",
    attributeSSLMode: "sslmode",
    FormatKeyValuePair: (key: string, value: string) =>
      `${key}=${/[;{} ]/.test(value) ? `{${value.replaceAll("}", "}}")}}` : value}`,
    ThrowTableauException(message: string) {
      throw new Error(message);
    },
  };
  const driverLocator = { keywordDriver: "DRIVER", LocateDriver: () => below(resolver, "driver-name")[0].text };
  const script = packaged(below(resolver, "script")[0].attributes.file);
  return runInNewContext(script, { connectionHelper, driverLocator })(attributes).join(";");
}
