import { Cause, Failure } from "../../iotdb/failure";
import { PASSWORD_REFUSALS } from "../../iotdb/session/status";
import { Diagnostic } from "./diagnostics";
import {
  BAD_CATALOG,
  BAD_CHARACTER,
  BAD_VALUE,
  CANCELLED,
  CANNOT_CONNECT,
  CONNECTION_REJECTED,
  GENERAL_ERROR,
  LINK_FAILED,
  LOGIN_REFUSED,
  NOT_IMPLEMENTED,
  NO_SUCH_COLUMN,
  NO_SUCH_TABLE,
  SYNTAX_OR_ACCESS,
  TIMED_OUT,
} from "../../convert/states";

class StatusRow {
  constructor(
    readonly sqlState: string,
    readonly codes: i32[],
  ) {}
}

const STATUS_ROWS: StatusRow[] = [
  new StatusRow(CONNECTION_REJECTED, [201, 205]),
  new StatusRow(LINK_FAILED, [802]),
  new StatusRow("22003", [750]),
  new StatusRow("22008", [607, 752]),
  new StatusRow("22012", [751]),
  new StatusRow(BAD_CHARACTER, [614]),
  new StatusRow("22023", [303]),
  new StatusRow(BAD_CATALOG, [500]),
  new StatusRow(SYNTAX_OR_ACCESS, [501, 509, 615, 700, 701, 803]),
  new StatusRow("42S01", [503, 505, 506, 551]),
  new StatusRow(NO_SUCH_TABLE, [508, 550]),
  new StatusRow("42S21", [552]),
  new StatusRow(NO_SUCH_COLUMN, [616]),
  new StatusRow(BAD_VALUE, [702, 703]),
  new StatusRow(NOT_IMPLEMENTED, [300, 704]),
  new StatusRow(TIMED_OUT, [712, 720]),
  new StatusRow(CANCELLED, [715]),
  // As other databases report a lack of resources, and a limit that is passed.
  new StatusRow("53000", [717]),
  new StatusRow("53200", [709, 719]),
  new StatusRow("54000", [308]),
];

const METADATA_ERROR = 507;
const SEMANTIC_ERROR = 701;

/** Two codes cover many causes, which only their English text tells apart. */
function stateByText(code: i32, message: string): string | null {
  if (code == METADATA_ERROR) return message.includes("data type") || message.includes("not consistent") ? BAD_CHARACTER : null;
  if (code != SEMANTIC_ERROR) return null;
  if (message.includes("is out of range of")) return "22003";
  if (message.includes("Cannot cast")) return BAD_CHARACTER;
  if (message.includes("cannot be resolved") || message.includes("Unknown Column")) return NO_SUCH_COLUMN;
  if (message.includes("database is not specified") || message.includes("Database must be specified")) return BAD_CATALOG;
  return message.includes("Table") && (message.includes("does not exist") || message.includes("not found"))
    ? NO_SUCH_TABLE
    : null;
}

function stateOfStatus(code: i32, message: string, otherwise: string): string {
  const refined = stateByText(code, message);
  if (refined !== null) return refined;
  for (let i = 0; i < STATUS_ROWS.length; i++) if (STATUS_ROWS[i].codes.includes(code)) return STATUS_ROWS[i].sqlState;
  return otherwise;
}

function stateOf(failure: Failure, isConnecting: bool): string {
  if (failure.sqlState != "") return failure.sqlState;
  const refusal = isConnecting ? CONNECTION_REJECTED : GENERAL_ERROR;
  switch (failure.cause) {
    case Cause.Status:
      // Only a login fails for its own user or password.
      if (PASSWORD_REFUSALS.includes(failure.code)) return isConnecting || failure.isOfLogin ? LOGIN_REFUSED : SYNTAX_OR_ACCESS;
      return stateOfStatus(failure.code, failure.message, refusal);
    case Cause.Rejected:
      return refusal;
    case Cause.TimedOut:
      return TIMED_OUT;
    case Cause.Cancelled:
      return CANCELLED;
    case Cause.Limit:
      return GENERAL_ERROR;
    default:
      return isConnecting ? CANNOT_CONNECT : LINK_FAILED;
  }
}

/** The one place where what went wrong with the server gets its SQLSTATE. */
export function diagnosticOf(failure: Failure, isConnecting: bool): Diagnostic {
  const record = new Diagnostic(stateOf(failure, isConnecting), failure.message);
  record.nativeCode = failure.code;
  record.isFromServer = failure.cause == Cause.Status;
  return record;
}
