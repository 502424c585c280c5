import { Ascii } from "../../convert/text/ascii";
import { DottedName } from "../syntax/dotted-name";
import { Kind, Node } from "../syntax/node";
import { Stop } from "../syntax/parsers/expression-parser";
import { Parser, tableOf } from "../syntax/parsers/parser";
import { TokenKind } from "../syntax/scanner";

/** `UPDATE table SET column = value, ... WHERE condition`, or `DELETE FROM table WHERE condition`. */
export class EditSyntax {
  isDelete: bool = false;
  /** The table with its alias. */
  readonly relation: Node = new Node(Kind.Relation, []);
  readonly columns: Node[] = [];
  readonly values: Node[] = [];
  condition: Node | null = null;

  get table(): Node {
    return this.relation.args[0];
  }

  /** False for any other statement, or form of these. */
  read(parser: Parser): bool {
    const scanner = parser.scanner;
    this.isDelete = scanner.takeWord("DELETE");
    // Access writes DELETE * FROM.
    if (this.isDelete) scanner.takeSymbol(Ascii.Star);
    if (!scanner.takeWord(this.isDelete ? "FROM" : "UPDATE") || !scanner.isName) return false;
    const relation = this.relation;
    relation.start = scanner.start;
    relation.args.push(tableOf(new DottedName().read(scanner, true), scanner.isTableModel));
    if ((scanner.takeWord("AS") || !(scanner.is("SET") || scanner.is("WHERE"))) && scanner.isName) {
      relation.name = scanner.name;
      scanner.next();
    }
    relation.end = scanner.previousEnd;
    if (!this.isDelete && !(scanner.takeWord("SET") && this.readAssignments(parser))) return false;
    if (scanner.takeWord("WHERE")) this.condition = parser.parsePhrase(Stop.AtClause);
    return scanner.kind == TokenKind.End;
  }

  private readAssignments(parser: Parser): bool {
    const scanner = parser.scanner;
    do {
      if (!scanner.isName) return false;
      const name = new DottedName().read(scanner);
      const column = new Node(Kind.Column);
      column.name = name.last;
      column.qualifier = name.qualifier;
      column.start = name.start;
      column.end = name.end;
      if (!scanner.takeSymbol(Ascii.Equals)) return false;
      this.columns.push(column);
      this.values.push(parser.parsePhrase(Stop.AtComma | Stop.AtClause));
    } while (scanner.takeSymbol(Ascii.Comma));
    return true;
  }
}
