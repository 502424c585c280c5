/** The Power BI connector as Microsoft's parser reads it. Nothing here runs it. */
import { DefaultSettings, TaskUtils } from "@microsoft/powerquery-parser";
import { CONNECTOR_SOURCE } from "../../scripts/package/power-bi.ts";
import { projectText } from "../../scripts/package/staging.ts";

// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Syntax = Record<string, any>;

export const source = projectText(CONNECTOR_SOURCE);

export async function parse(text: string): Promise<Syntax> {
  const task = await TaskUtils.tryLexParse(DefaultSettings, text);
  if (!TaskUtils.isParseStageOk(task)) throw task.error;
  return task.ast;
}

/** Every node of a kind, outermost first. */
export function findAll(node: Syntax, kind: string): Syntax[] {
  const children = Object.values(node).filter((child) => typeof child === "object" && child !== null);
  return [...(node.kind === kind ? [node] : []), ...children.flatMap((child) => findAll(child, kind))];
}

/** A record becomes an object and a literal its value. Any other expression stays as its text. */
export function valueOf(node: Syntax): Syntax[string] {
  const { positionStart, positionEnd } = node.tokenRange;
  const text = source.slice(positionStart.codeUnit, positionEnd.codeUnit);
  if (node.kind === "LiteralExpression") return JSON.parse(text);
  if (!/^Record(Expression|Literal)$/.test(node.kind)) return text;
  return Object.fromEntries(node.content.elements.map(({ node: field }: Syntax) => [field.key.literal, valueOf(field.value)]));
}

export const syntax = await parse(source);

export const members: Syntax = Object.fromEntries(
  findAll(syntax, "SectionMember").map(({ namePairedExpression: { key, value } }) => [key.literal, valueOf(value)]),
);

/** The connector's keys for a model, less the driver's name and what the user gives. */
export function connectorKeys(model: string): string {
  const keys = { ...members.FixedKeys, ...members.Models[model === "tree" ? "Tree" : "Table"], ...members.Encryptions.None };
  return Object.entries(keys)
    .filter(([key]) => key !== "Driver")
    .map(([key, value]) => `${key}=${value}`)
    .join(";");
}
