/** How far a statement has come with its rows of parameters. It lasts between calls while a value comes through SQLPutData. */
export class ParameterProgress {
  row: i32 = 0;
  /** SQLParamData has named the awaited parameter, and SQLPutData has been called this often for it. */
  isAwaitedNamed: bool = false;
  pieceCount: i32 = 0;
}
