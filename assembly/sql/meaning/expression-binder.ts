import { DataType, isTextType } from "../../iotdb/data-type";
import { TableModel, TableModelGetsRight, Trait } from "../../iotdb/releases";
import { textConstant } from "../syntax/constants";
import { ClauseKind, Flag, Kind, Node, Query, SubqueryUse } from "../syntax/node";
import { AGGREGATE_NAMES, Aggregation } from "../values/scalars";
import { isMomentType } from "../values/types";
import { sampleOf } from "./coercion";
import { Operations } from "./operations";
import { SchemaColumn, isTimeName } from "./schema";
import { Block, Field, Output, Relation } from "./scope";

/** A Column's `bits` until it is resolved. */
export const UNRESOLVED: i64 = -1;

/** Where the aliases of the select list stand among the names that an expression may use. */
export const enum Aliases {
  Hidden,
  AfterColumns,
  BeforeColumns,
}

function isPredicate(kind: Kind): bool {
  return kind == Kind.Compare || kind == Kind.Between || kind == Kind.In;
}

/** Gives an expression's names their columns, and its operations their types. */
export abstract class ExpressionBinder extends Operations {
  /** The query whose clause is being bound. */
  protected block: Block | null = null;
  protected aliases: Aliases = Aliases.Hidden;
  /** A name that the driver could not resolve went to the server as written. */
  unknownName: Node | null = null;

  /** As it is written, whatever folding leaves of it. */
  testsForNull: bool = false;

  abstract bindQuery(query: Query, outer: Block | null): Block;

  /** A refusal that names the first release with the feature. */
  require(trait: Trait, site: Node): void {
    if (!this.sql.isTableModel) this.fail(site, "42000", `${trait.name} needs the table model; ${TREE_VIEWS_ADVICE}`);
    else if (!this.context.knows(trait))
      this.fail(
        site,
        "42000",
        `${trait.name} needs IoTDB ${trait.since} or later, and the server is ${this.context.session.server.version}`,
      );
  }

  /** For a part that the server would get wrong, in a join or a subquery, where the driver cannot take over. */
  refuseOnThisRelease(part: Node): void {
    const trait = part.isColumn
      ? TableModelGetsRight.computedFilters
      : part.kind == Kind.Query
        ? TableModelGetsRight.emptyGroups
        : TableModelGetsRight.distinctAggregates;
    const need = part.kind != Kind.Call && part.kind != Kind.Cast ? `needs IoTDB ${trait.since} or later` : "is beyond IoTDB";
    this.fail(
      part,
      "42000",
      `In a join, a subquery or a set operation, ${this.quote(part)} ${need}; the driver computes it only in a query on one table`,
    );
  }

  newField(name: string, type: DataType, relation: Relation): Field {
    const field = new Field(name, type, relation);
    field.id = this.fields.push(field) - 1;
    return field;
  }

  bind(node: Node): Node {
    const kind = node.kind;
    if (this.fault !== null || kind == Kind.Constant || kind == Kind.Star) return node;
    if (kind == Kind.Marker) return this.markerValue(node);
    if (kind == Kind.Column) return this.resolve(node, true);
    if (kind == Kind.Opaque) return this.bindLoosely(node);
    if (kind == Kind.Subquery) return this.bindSubquery(node);
    if (kind == Kind.Call && AGGREGATE_NAMES.includes(node.name) && node.args.length == 1) return this.bindAggregate(node);
    for (let i = 0; i < node.args.length; i++) node.replace(i, this.bind(this.stringIfNoColumn(node, i)));
    node.measure();
    return this.fault !== null ? node : this.type(node);
  }

  protected type(node: Node): Node {
    const args = node.args;
    if (node.kind == Kind.IsNull || node.kind == Kind.IsDistinct || node.name == "COALESCE" || node.name == "IFNULL")
      this.testsForNull = true;
    // prettier-ignore
    switch (node.kind) {
      case Kind.Arithmetic: return this.arithmetic(node.op, args[0], args[1], node);
      case Kind.Negate: return this.negate(args[0], node);
      case Kind.Compare: return this.compare(node.op, args[0], args[1], node);
      case Kind.And:
      case Kind.Or: return this.junction(node.kind, args, node);
      case Kind.Not: return this.negation(args[0], node);
      case Kind.IsDistinct: return this.isDistinct(node);
      case Kind.Between: return this.between(node);
      case Kind.In: return this.inList(node);
      case Kind.Like: return this.like(node);
      case Kind.Case: return this.choice(node);
      case Kind.Cast: return this.conversion(node);
      case Kind.Call: return this.call(node);
      case Kind.IsNull:
        this.noteSafeUse(args[0]);
        return this.isNullTest(args[0], node.has(Flag.Negated), node);
      default: return node;
    }
  }

  /**
   * For text whose meaning is the server's: it fills in markers, escapes and standard literals, each with the type of the column
   * beside it, and leaves all else as it is written.
   */
  bindLoosely(node: Node, isCondition: bool = false): Node {
    const kind = node.kind;
    if (this.fault !== null || kind == Kind.Constant) return node;
    if (kind == Kind.Marker) return this.markerValue(node);
    if (kind == Kind.Column) return this.resolve(node, false);
    if (kind == Kind.Query && this.sql.isTableModel) {
      this.bindQuery(<Query>node, this.block);
      return node;
    }
    const holdsConditions = kind == Kind.Clause || kind == Kind.And || kind == Kind.Or || kind == Kind.Not;
    let hasOwnPart = false;
    for (let i = 0; i < node.args.length; i++) {
      node.replace(i, this.bindLoosely(node.args[i], holdsConditions));
      if (!node.args[i].has(Flag.AsWritten)) hasOwnPart = true;
    }
    node.measure();
    if (this.fault !== null) return node;
    if (kind == Kind.Call) return this.bindLooseCall(node);
    if (kind == Kind.Opaque && node.name != "") this.describeWindowMarkers(node);
    if (kind == Kind.Cast)
      return node.has(Flag.AsWritten) && !(hasOwnPart && node.args[0].isConstant) ? node : this.conversion(node);
    const isConstant =
      node.args.length > 0 && node.args.every((part: Node): bool => part.isConstant || part.kind == Kind.Interval);
    if (isPredicate(kind) && !isConstant) return this.fitToColumn(node);
    const movesMoment = kind == Kind.Arithmetic && node.args[1].kind == Kind.Interval && !node.args[1].has(Flag.AsWritten);
    const isComputed = kind == Kind.Arithmetic || kind == Kind.Negate;
    // Elsewhere two constants are a function's attribute, as in top_k(a, 'k'='1').
    return movesMoment || (isConstant && ((isCondition && isPredicate(kind)) || (hasOwnPart && isComputed)))
      ? this.type(node)
      : node;
  }

  /** After the value that a window function reads, a marker is a count of rows, or else the default of LAG or LEAD. */
  private describeWindowMarkers(node: Node): void {
    for (let i = i32(node.name != "NTILE"); i < node.args.length; i++) {
      const isDefault = i == 2 && (node.name == "LAG" || node.name == "LEAD");
      if (node.args[i].has(Flag.Sample)) node.replace(i, this.meet(node.args[i], isDefault ? node.args[0].type : DataType.Int64));
    }
  }

  private bindLooseCall(node: Node): Node {
    if (node.has(Flag.AsWritten)) return node;
    if (!AGGREGATE_NAMES.includes(node.name)) return this.call(node);
    node.kind = Kind.Aggregate;
    node.op = AGGREGATE_NAMES.indexOf(node.name);
    return node;
  }

  /** The server reads only a constant of the column's own type, and only on the right. */
  private fitToColumn(node: Node): Node {
    const isTurned = node.kind == Kind.Compare && node.args[0].isConstant;
    const column = node.args[i32(isTurned)];
    if (node.kind == Kind.Compare) {
      const value = node.args[i32(!isTurned)];
      if (!value.isConstant || (value.has(Flag.AsWritten) && !isTurned && !this.isQuotedTime(value, column))) return node;
      return this.simplifyLoosely(this.compare(node.op, node.args[0], node.args[1], node));
    }
    for (let i = 1; i < node.args.length; i++) {
      const value = node.args[i];
      if (!value.isConstant || (value.has(Flag.AsWritten) && !this.isQuotedTime(value, column))) continue;
      return node.kind == Kind.In ? this.simplifyLoosely(this.inList(node)) : this.between(node);
    }
    return node;
  }

  private isQuotedTime(value: Node, column: Node): bool {
    return isTextType(value.type) && isMomentType(column.type);
  }

  /** The tree model's filters have no CASE that keeps NULL apart from false. */
  private simplifyLoosely(node: Node): Node {
    return node.kind == Kind.Case || node.isNull ? this.simplifyFilter(node, false) : node;
  }

  private markerValue(node: Node): Node {
    const number = this.sql.markerAt(node.start)!.number;
    const context = this.context;
    const values = context.values;
    if (context.keepsMarkers) return node.with(Flag.AsWritten);
    if (values !== null) return values[number - 1].withArgs(node.args).at(node).with(Flag.FromMarker);
    const declared = number <= context.declaredTypes.length ? context.declaredTypes[number - 1] : DataType.Unknown;
    return sampleOf(declared).at(node);
  }

  /** The tree model writes strings in double quotes too. One stays a string where it is an operand that names no column. */
  protected stringIfNoColumn(parent: Node, index: i32): Node {
    const node = parent.args[index];
    if (this.sql.isTableModel || node.kind != Kind.Column || !node.has(Flag.DoubleQuoted) || node.qualifier != "") return node;
    const mayBeValue = index > 0 || (parent.kind == Kind.Compare && parent.args[1].kind == Kind.Column);
    if (!mayBeValue || parent.kind == Kind.Arithmetic || parent.kind == Kind.And || parent.kind == Kind.Or) return node;
    return this.lookUp(node, false) !== null || this.aliasOf(node) !== null ? node : textConstant(node.name).at(node);
  }

  /** The select item that a bare name stands for. */
  protected aliasOf(node: Node): Node | null {
    if (node.qualifier != "" || this.aliases == Aliases.Hidden) return null;
    return this.block!.valueNamed(node.name);
  }

  private resolve(node: Node, mustExist: bool): Node {
    node.bits = UNRESOLVED;
    let item = this.aliases == Aliases.BeforeColumns ? this.aliasOf(node) : null;
    // In a sort key the server reads an alias first too, so there the name can stay.
    if (item !== null) return this.reference(item, node, !item.isConstant);
    const field = this.lookUp(node, mustExist);
    if (field !== null) {
      field.reliances++;
      field.isNamed = true;
      node.bits = field.id;
      // The server sees such a table as a derived one, which has no database and one name for its time.
      if (field.relation.hasTimeMarker && (node.qualifier.includes(".") || node.name.toLowerCase() != field.name))
        node.with(Flag.AsWritten, false);
      return node.typed(field.type);
    }
    item = this.aliasOf(node);
    if (item !== null) return this.reference(item, node, false);
    if (this.unknownName === null && mustExist) this.unknownName = node;
    if (mustExist && this.isScopeKnown) this.fail(node, "42S22", `There is no column ${this.quote(node)}`);
    return node;
  }

  protected reference(item: Node, site: Node, keepsText: bool): Node {
    if (!keepsText) return this.share(item);
    return new Node(Kind.Reference, [this.share(item)]).typed(item.type).at(site).with(Flag.AsWritten);
  }

  /** Without a table, a name may still be one of the server's own words. */
  private get isScopeKnown(): bool {
    let hasRelation = false;
    for (let block: Block | null = this.block!; block !== null; block = block.outer) {
      for (let i = 0; i < block.relations.length; i++) if (block.relations[i].isOpen) return false;
      if (block.relations.length > 0) hasRelation = true;
    }
    return hasRelation;
  }

  protected lookUp(node: Node, isStrict: bool): Field | null {
    for (let block: Block | null = this.block!; block !== null; block = block.outer) {
      let found: Field | null = null;
      let isOpen = false;
      for (let i = 0; i < block.relations.length; i++) {
        const relation = block.relations[i];
        const field = relation.isCalled(node.qualifier) ? this.findIn(relation, node) : null;
        const isAmbiguous =
          field === null
            ? relation.isCalled(node.qualifier) && relation.isAmbiguous(node.name)
            : found !== null && !block.query.mergesColumns;
        if (isAmbiguous && isStrict)
          this.fail(node, "42000", `Several columns are called ${node.name}; qualify the name, or give them aliases`);
        if (found === null) found = field;
        if (relation.isOpen && relation.isCalled(node.qualifier)) isOpen = true;
      }
      if (found !== null && block !== this.block && isStrict) this.require(TableModel.correlatedSubqueries, node);
      if (found !== null || isOpen) return found;
    }
    return null;
  }

  /** Of a table that was not described, the time is the one column that is known. */
  private findIn(relation: Relation, node: Node): Field | null {
    const field = relation.find(node.name);
    const isTime = this.sql.isTableModel ? node.name.toLowerCase() == "time" : isTimeName(node.name);
    if (field !== null || !isTime || relation.table === null || relation.schema !== null) return field;
    const time = this.newField(this.sql.isTableModel ? "time" : "Time", DataType.Timestamp, relation);
    time.column = new SchemaColumn(time.name, time.type, "TIME", time.name);
    relation.add(time);
    return time;
  }

  private bindSubquery(node: Node): Node {
    const last = node.args.length - 1;
    if (node.op == SubqueryUse.Value && !this.sql.isTableModel)
      this.fail(node, "42000", `A subquery needs the table model; ${TREE_VIEWS_ADVICE}`);
    if (node.op != SubqueryUse.Value) this.require(last > 0 ? TableModel.listSubqueries : TableModel.existsSubqueries, node);
    if (last > 0) node.replace(0, this.bind(node.args[0]));
    const inner = this.bindQuery(<Query>node.args[last], this.block);
    const type = inner.outputs.length == 1 && !inner.hasUnknownOutputs ? inner.outputs[0].value.type : DataType.Unknown;
    if (type != DataType.Unknown) this.share(inner.outputs[0].value);
    if (last > 0 && type != DataType.Unknown && node.args[0].type != DataType.Unknown) this.alignWithSubquery(node, inner);
    node.measure();
    return node.typed(node.op == SubqueryUse.Value ? type : DataType.Boolean);
  }

  /** The server joins the two, and refuses keys of two types. */
  private alignWithSubquery(node: Node, inner: Block): void {
    const output = inner.outputs[0];
    const type = this.commonTypeOf([this.meet(node.args[0], output.value.type), output.value]);
    const items = inner.query.partsOf(ClauseKind.Items);
    node.replace(0, this.convert(node.args[0], type));
    if (items.length != 1 || inner.hasStar) return;
    items[0].replace(0, this.convert(output.value, type));
    inner.outputs[0] = new Output(items[0].args[0], output.name, output.label);
  }

  private bindAggregate(node: Node): Node {
    const aggregation = AGGREGATE_NAMES.indexOf(node.name);
    const isTotal = aggregation == Aggregation.Sum || aggregation == Aggregation.Average;
    const aliases = this.aliases;
    const mayWiden = this.mayWiden;
    this.aliases = Aliases.Hidden;
    this.mayWiden = isTotal || aggregation == Aggregation.Count;
    let operand = this.bind(node.args[0]);
    this.aliases = aliases;
    this.mayWiden = mayWiden;
    if (operand.contains(Kind.Aggregate)) return this.fail(node, "42000", "An aggregate cannot hold another");
    if (operand.kind == Kind.Star && aggregation != Aggregation.Count) return node;
    if (isTotal) operand = this.asNumber(operand);
    else if (operand.isNull) operand = this.meet(operand, operand.type == DataType.Unknown ? DataType.Int32 : operand.type);
    if (aggregation == Aggregation.Count) this.noteSafeUse(operand);
    if (this.block !== null) this.block!.isGrouped = true;
    node.kind = Kind.Aggregate;
    node.op = aggregation;
    node.replace(0, operand);
    const countsRows = operand.kind == Kind.Star || (operand.isConstant && !operand.isNull && !node.has(Flag.Distinct));
    if (aggregation == Aggregation.Count && countsRows)
      return new Node(Kind.Aggregate)
        .typed(DataType.Int64)
        .at(node)
        .with(Flag.AsWritten, node.has(Flag.AsWritten) && operand.kind == Kind.Star);
    if (aggregation >= Aggregation.Minimum && node.has(Flag.Distinct))
      node.with(Flag.Distinct, false).with(Flag.AsWritten, false);
    node.measure();
    return node.typed(aggregation == Aggregation.Count ? DataType.Int64 : isTotal ? DataType.Double : operand.type);
  }
}

export const TREE_VIEWS_ADVICE = `a tree-to-table view shows devices there, which needs IoTDB ${TableModel.treeViews.since} or later`;
