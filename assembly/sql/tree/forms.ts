import { functionTable } from "../meaning/functions";
import { ClauseKind, Flag, Kind, Node, Query } from "../syntax/node";
import { TableSpelling } from "../syntax/parsers/parser";
import { AGGREGATE_NAMES } from "../values/scalars";

/** The Relation that names a query's one device as a table: not by an unquoted `root`, or with an alias. Else null. */
export function deviceInTableForm(query: Query): Node | null {
  const parts = query.partsOf(ClauseKind.From);
  if (parts.length != 1 || parts[0].kind != Kind.Relation || parts[0].args[0].kind != Kind.Table) return null;
  const spelling = parts[0].args[0].op;
  return spelling == TableSpelling.Name || (spelling == TableSpelling.Path && parts[0].name != "") ? parts[0] : null;
}

/** The query that is all of this one's FROM. */
export function derivedTableOf(query: Query): Query | null {
  const parts = query.partsOf(ClauseKind.From);
  const isDerived = parts.length == 1 && parts[0].kind == Kind.Relation && parts[0].args[0].kind == Kind.Query;
  return isDerived ? <Query>parts[0].args[0] : null;
}

/** Whether it is on paths in the server's own syntax, which keep the meaning that the server gives them. */
export function isOnPaths(query: Query): bool {
  const parts = query.partsOf(ClauseKind.From);
  if (parts.length == 0 || deviceInTableForm(query) !== null) return false;
  for (let i = 0; i < parts.length; i++) {
    const isPath =
      parts[i].kind == Kind.Relation && parts[i].args[0].kind == Kind.Table && parts[i].args[0].op != TableSpelling.Name;
    if (!isPath && parts[i].kind != Kind.Opaque) return false;
  }
  return true;
}

/** Whether its own clauses have anything that only the server knows. */
export function hasServersSyntax(query: Query): bool {
  if (query.isServersOwn) return true;
  const keys = query.partsOf(ClauseKind.GroupBy);
  for (let i = 0; i < keys.length; i++) {
    const key = keys[i];
    if (key.kind == Kind.Interval || (key.kind == Kind.Compare && key.args[0].name.toUpperCase() == "LEVEL")) return true;
  }
  return query.args.some(
    (clause: Node): bool => clause.op > ClauseKind.With && clause.op != ClauseKind.From && isServersOwn(clause),
  );
}

function isServersOwn(node: Node): bool {
  const kind = node.kind;
  if (kind == Kind.Opaque || (kind == Kind.Column && node.qualifier == "" && node.name.toUpperCase() == "NAN")) return true;
  if (kind == Kind.Query) return false;
  if (kind == Kind.Call && !node.has(Flag.Escape)) {
    const isAggregate = AGGREGATE_NAMES.includes(node.name) && node.args.length == 1;
    if (!isAggregate && functionTable().find(node.name, false) === null) return true;
    if (node.name == "COUNT" && node.args[0].kind == Kind.Star) return false;
  }
  for (let i = 0; i < node.args.length; i++)
    if (isServersOwn(node.args[i]) || (node.args[i].kind == Kind.Star && kind != Kind.Item)) return true;
  return false;
}
