import { Ascii } from "../../convert/text/ascii";
import { quoteString } from "../../sql/syntax/quoting";

/** The pattern for every name, and the argument that asks SQLTables to enumerate. */
export const ANY_NAME = "%";

const ANY_RUN = -1;
const ANY_CHARACTER = -2;
const PERCENT = 0x25;
const BACKSLASH = 0x5c;

function isSpecial(unit: i32): bool {
  return unit == PERCENT || unit == Ascii.Underscore || unit == BACKSLASH;
}

/** Which names a catalog function was asked for. */
export class NameFilter {
  /** UTF-16 units and wildcards. */
  private readonly steps: i32[] = [];
  /** The text before, between and after the wildcards. */
  private readonly literals: string[] = [];

  static exactly(name: string): NameFilter {
    const filter = new NameFilter();
    for (let i = 0; i < name.length; i++) filter.steps.push(name.charCodeAt(i));
    filter.literals.push(name);
    return filter;
  }

  /** A backslash escapes `%`, `_` and itself; before anything else it is an ordinary character. */
  static like(pattern: string): NameFilter {
    const filter = new NameFilter();
    const literal: i32[] = [];
    for (let i = 0; i < pattern.length; i++) {
      let unit = pattern.charCodeAt(i);
      if (unit == PERCENT || unit == Ascii.Underscore) {
        filter.steps.push(unit == PERCENT ? ANY_RUN : ANY_CHARACTER);
        filter.literals.push(String.fromCharCodes(literal));
        literal.length = 0;
        continue;
      }
      if (unit == BACKSLASH && isSpecial(pattern.charCodeAt(i + 1))) unit = pattern.charCodeAt(++i);
      filter.steps.push(unit);
      literal.push(unit);
    }
    filter.literals.push(String.fromCharCodes(literal));
    return filter;
  }

  /** For the same names with this text before them. */
  after(text: string): NameFilter {
    const filter = NameFilter.exactly(text);
    for (let i = 0; i < this.steps.length; i++) filter.steps.push(this.steps[i]);
    filter.literals[0] += this.literals[0];
    for (let i = 1; i < this.literals.length; i++) filter.literals.push(this.literals[i]);
    return filter;
  }

  /** For the same names without their first units, which must lie in the prefix. */
  past(count: i32): NameFilter {
    const filter = this.after("");
    filter.steps.splice(0, count);
    filter.literals[0] = filter.literals[0].slice(count);
    return filter;
  }

  get isExact(): bool {
    return this.literals.length == 1;
  }

  /** What every matching name starts with: the whole name if the filter is exact. */
  get prefix(): string {
    return this.literals[0];
  }

  /** The longest text that every matching name contains. */
  get longestLiteral(): string {
    return this.literals.reduce(
      (longest: string, literal: string): string => (literal.length > longest.length ? literal : longest),
      "",
    );
  }

  /** A table-model condition that every matching name meets, and perhaps others; "" if all names do. */
  condition(column: string): string {
    if (this.isExact) return `${column} = ${quoteString(this.prefix)}`;
    if (this.longestLiteral == "") return "";
    const escaped = this.literals.map((literal: string): string =>
      literal.replaceAll("\\", "\\\\").replaceAll("%", "\\%").replaceAll("_", "\\_"),
    );
    return `${column} LIKE ${quoteString(escaped.join("%"))} ESCAPE '\\'`;
  }

  matches(name: string): bool {
    const steps = this.steps;
    let step = 0;
    // Only the latest run ever needs to grow, which keeps the time within the product of the two lengths.
    let afterRun = -1;
    let runEnd = 0;
    for (let at = 0; at < name.length;) {
      const wanted = step < steps.length ? steps[step] : i32.MAX_VALUE;
      if (wanted == ANY_RUN) {
        afterRun = ++step;
        runEnd = at;
      } else if (wanted == ANY_CHARACTER || wanted == name.charCodeAt(at)) {
        at += wanted == ANY_CHARACTER && name.codePointAt(at) > 0xffff ? 2 : 1;
        step++;
      } else if (afterRun >= 0) {
        step = afterRun;
        at = ++runEnd;
      } else {
        return false;
      }
    }
    while (step < steps.length && steps[step] == ANY_RUN) step++;
    return step == steps.length;
  }
}
