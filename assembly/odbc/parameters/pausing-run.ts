import { ParameterProgress } from "../handles/work/parameter-progress";
import { Outcome } from "../outcomes/outcome";
import { Parameter } from "./parameter";

/** Work on rows of the application's values, which pauses where one comes through SQLPutData. */
export abstract class PausingRun extends ParameterProgress {
  /** The parameter whose value the application is to give next. */
  awaited: Parameter | null = null;

  /** Goes on until the end, or until a value is needed. */
  abstract proceed(): Outcome;

  protected awaitValue(parameter: Parameter): void {
    parameter.buffer.supplied.clear();
    parameter.buffer.isSuppliedNull = false;
    this.awaited = parameter;
    this.isAwaitedNamed = false;
    this.pieceCount = 0;
  }
}
