import { ServerFacts } from "./server-facts";

/** Something that releases differ in. This file alone compares versions. */
export class Trait {
  private readonly rank: i32;

  constructor(
    readonly major: i32,
    readonly minor: i32,
    readonly patch: i32,
    /** For a message. */
    readonly name: string = "",
  ) {
    this.rank = rankOf(major, minor, patch);
  }

  /** The first release that is known to have it. */
  get since(): string {
    return `${this.major}.${this.minor}.${this.patch}`;
  }

  holdsOn(server: ServerFacts): bool {
    return this.major != NO_RELEASE && rankOf(server.major, server.minor, server.patch) >= this.rank;
  }
}

const NO_RELEASE = 0;

function rankOf(major: i32, minor: i32, patch: i32): i32 {
  return (min(major, 999) * 1000 + min(minor, 999)) * 1000 + min(patch, 999);
}

function notYet(): Trait {
  return new Trait(NO_RELEASE, 0, 0);
}

/** A server that names no version, as a build from source may, gets the benefit of the doubt. */
export function lacksTableModel(server: ServerFacts): bool {
  return server.major == 1;
}

/** What the table model can do. */
export class TableModel {
  static readonly listSubqueries: Trait = new Trait(2, 0, 4, "A subquery after IN, ANY or ALL");
  static readonly existsSubqueries: Trait = new Trait(2, 0, 4, "EXISTS");
  static readonly correlatedSubqueries: Trait = new Trait(2, 0, 4, "A subquery that names a column of its outer query");
  static readonly sidedJoins: Trait = new Trait(2, 0, 5, "A LEFT or RIGHT join");
  static readonly treeViews: Trait = new Trait(2, 0, 5, "A tree-to-table view");
  static readonly insertSelect: Trait = new Trait(2, 0, 6, "INSERT with SELECT");
  static readonly setOperations: Trait = new Trait(2, 0, 10, "UNION, INTERSECT or EXCEPT");
  static readonly namedTime: Trait = new Trait(2, 0, 10, "A time column with another name or place");
  static readonly hasLongLengths: Trait = new Trait(2, 0, 10);
}

/** What the table model gets right. Until a release is known to, the planner works round it. */
export class TableModelGetsRight {
  /** Otherwise the word is ignored. */
  static readonly distinctAggregates: Trait = new Trait(2, 0, 4);
  /** Otherwise a filter on a derived table's computed column fails. */
  static readonly computedFilters: Trait = new Trait(2, 0, 10);
  /** Otherwise a partition that a filter empties adds a group of NULLs. */
  static readonly emptyGroups: Trait = new Trait(2, 0, 8);
  /** Otherwise a group splits where a join gives more than 1,024 rows at once. */
  static readonly joinedGroups: Trait = new Trait(2, 0, 8);
  /** Otherwise a join with no equality, as a scalar subquery is, drops what its last block gives past 128 KiB. No rewrite avoids it. */
  static readonly largeCrossJoins: Trait = new Trait(2, 0, 8);
  /** Otherwise one table's time filter applies to every table of the statement. */
  static readonly separateTimeFilters: Trait = new Trait(2, 0, 10);
  /** Otherwise an INSERT of several rows mixes up their values, unless it lists its tags first and in the table's order. */
  static readonly listedTags: Trait = notYet();
  /** Otherwise deleting a row that is still in memory damages others, in an aligned device too. */
  static readonly recentDeletions: Trait = notYet();
  /** Otherwise the rows that a dropped table had in memory come back as NULLs in the next table of its name. */
  static readonly droppedRows: Trait = new Trait(2, 0, 10);
  /** Otherwise rows with a NULL tag or attribute break a descending order. */
  static readonly nullTagOrder: Trait = notYet();
  /** Otherwise the least, greatest, first or last value of a TIMESTAMP field is that of the time. */
  static readonly momentAggregates: Trait = new Trait(2, 0, 10);
  /** Otherwise NOT IN with a subquery gives some of its members too. */
  static readonly missingMembers: Trait = notYet();
  /** Otherwise a list of times loses rows. */
  static readonly timeLists: Trait = notYet();
  /** Otherwise equalities that OR joins become an IN, which ignores all but constants. */
  static readonly equalityLists: Trait = notYet();
  /** Otherwise IN, coalesce, and concat of more than two texts, give NULL within a CASE. */
  static readonly nestedVariadics: Trait = notYet();
  /** Otherwise two 64-bit integers are compared as doubles. */
  static readonly longComparisons: Trait = notYet();
  /** Otherwise a group's FLOAT or DOUBLE maximum is NULL unless it is above 0. */
  static readonly groupedMaxima: Trait = notYet();
}
