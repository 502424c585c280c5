/** ODBC's return codes. A body returns Success even with warnings; its export sees the records and reports them. */
export const enum Outcome {
  Success = 0,
  SuccessWithInfo = 1,
  StillExecuting = 2,
  NeedData = 99,
  NoData = 100,
  Error = -1,
  InvalidHandle = -2,
}
