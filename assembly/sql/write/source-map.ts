const MAX_PIECES = 4096;

/** Where the pieces of a text that was sent come from, so that the server's positions can be given as the user's. */
export class SourceMap {
  /** For each piece that was copied: where it starts in what was sent, and where it starts and ends in what was written. */
  private readonly pieces: i32[] = [];

  constructor(private readonly statementStart: i32) {}

  add(sentStart: i32, start: i32, end: i32): void {
    const pieces = this.pieces;
    const last = pieces.length - 3;
    if (last >= 0 && pieces[last + 2] == start && sentStart - pieces[last] == start - pieces[last + 1]) {
      pieces[last + 2] = end;
    } else if (pieces.length < 3 * MAX_PIECES) {
      pieces.push(sentStart);
      pieces.push(start);
      pieces.push(end);
    }
  }

  /** What the driver wrote itself counts as the end of the piece before it. */
  positionOf(sentPosition: i32): i32 {
    const pieces = this.pieces;
    let position = this.statementStart;
    for (let i = 0; i < pieces.length && pieces[i] <= sentPosition; i += 3)
      position = min(pieces[i + 1] + sentPosition - pieces[i], pieces[i + 2]);
    return position;
  }
}
