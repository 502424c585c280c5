import {
  SQL_ATTR_ASYNC_ENABLE,
  SQL_ATTR_CONCURRENCY,
  SQL_ATTR_CURSOR_SCROLLABLE,
  SQL_ATTR_CURSOR_SENSITIVITY,
  SQL_ATTR_CURSOR_TYPE,
  SQL_ATTR_ENABLE_AUTO_IPD,
  SQL_ATTR_KEYSET_SIZE,
  SQL_ATTR_MAX_LENGTH,
  SQL_ATTR_MAX_ROWS,
  SQL_ATTR_METADATA_ID,
  SQL_ATTR_NOSCAN,
  SQL_ATTR_QUERY_TIMEOUT,
  SQL_ATTR_RETRIEVE_DATA,
  SQL_ATTR_SIMULATE_CURSOR,
  SQL_ATTR_USE_BOOKMARKS,
  SQL_CONCUR_READ_ONLY,
  SQL_CONCUR_VALUES,
  SQL_CURSOR_FORWARD_ONLY,
  SQL_CURSOR_STATIC,
  SQL_INSENSITIVE,
  SQL_ROWSET_SIZE,
  SQL_UNSPECIFIED,
} from "../../../idl/odbc-constants";
import { keepValue, refuseAttribute, refuseValue } from "./attribute-values";
import { Handle } from "./handle";
import { Outcome } from "../outcomes/outcome";

export const NO_SUCH_OPTION: i64 = -1;
export const MAX_ARRAY_SIZE = i32.MAX_VALUE;

/** The attributes of a statement that are plain numbers. A connection holds their defaults. */
export class StatementOptions {
  /** -1 until the application sets it. */
  queryTimeoutSeconds: i64 = -1;
  maxRows: i64 = 0;
  /** For SQLExtendedFetch alone. */
  rowsetSize: i32 = 1;
  isScrollable: bool = false;
  /** The application wants to add rows through its cursors. */
  isUpdatable: bool = false;
  scansEscapes: bool = true;
  retrievesData: bool = true;
  metadataId: bool = false;
  isAsync: bool = false;

  clone(): StatementOptions {
    const copy = new StatementOptions();
    memory.copy(changetype<usize>(copy), changetype<usize>(this), offsetof<StatementOptions>());
    return copy;
  }

  get(attribute: i32): i64 {
    switch (attribute) {
      case SQL_ATTR_QUERY_TIMEOUT:
        return max<i64>(0, this.queryTimeoutSeconds);
      case SQL_ATTR_MAX_ROWS:
        return this.maxRows;
      case SQL_ROWSET_SIZE:
        return this.rowsetSize;
      case SQL_ATTR_CURSOR_TYPE:
        return this.isScrollable ? SQL_CURSOR_STATIC : SQL_CURSOR_FORWARD_ONLY;
      case SQL_ATTR_CURSOR_SCROLLABLE:
        return i64(this.isScrollable);
      case SQL_ATTR_CURSOR_SENSITIVITY:
        return this.isUpdatable ? SQL_UNSPECIFIED : SQL_INSENSITIVE;
      case SQL_ATTR_CONCURRENCY:
        return this.isUpdatable ? SQL_CONCUR_VALUES : SQL_CONCUR_READ_ONLY;
      case SQL_ATTR_NOSCAN:
        return i64(!this.scansEscapes);
      case SQL_ATTR_RETRIEVE_DATA:
        return i64(this.retrievesData);
      case SQL_ATTR_METADATA_ID:
        return i64(this.metadataId);
      case SQL_ATTR_ASYNC_ENABLE:
        return i64(this.isAsync);
      case SQL_ATTR_MAX_LENGTH:
      case SQL_ATTR_KEYSET_SIZE:
      case SQL_ATTR_SIMULATE_CURSOR:
      case SQL_ATTR_USE_BOOKMARKS:
      case SQL_ATTR_ENABLE_AUTO_IPD:
        return 0;
      default:
        return NO_SUCH_OPTION;
    }
  }

  /** Reports to `handle`. */
  set(handle: Handle, attribute: i32, value: i64): Outcome {
    const kept = this.get(attribute);
    if (kept == NO_SUCH_OPTION) return refuseAttribute(handle, attribute);
    if (value < 0 && attribute != SQL_ATTR_MAX_ROWS) return refuseValue(handle, attribute, value);
    switch (attribute) {
      case SQL_ATTR_QUERY_TIMEOUT:
        this.queryTimeoutSeconds = min<i64>(value, u32.MAX_VALUE);
        return Outcome.Success;
      case SQL_ATTR_MAX_ROWS:
        this.maxRows = value < 0 ? i64.MAX_VALUE : value;
        return Outcome.Success;
      case SQL_ROWSET_SIZE:
        this.rowsetSize = <i32>min<i64>(max<i64>(value, 1), MAX_ARRAY_SIZE);
        return keepValue(handle, value, this.rowsetSize, "a rowset has from 1 to 2147483647 rows");
      case SQL_ATTR_CURSOR_TYPE:
        if (value > SQL_CURSOR_STATIC) return refuseValue(handle, attribute, value);
        this.isScrollable = value != SQL_CURSOR_FORWARD_ONLY;
        return keepValue(handle, value, this.get(attribute), "a scrollable cursor is static");
      case SQL_ATTR_CURSOR_SENSITIVITY:
        // By ODBC's definition, an insensitive cursor is read-only.
        if (value == SQL_INSENSITIVE) this.isUpdatable = false;
        return value <= SQL_INSENSITIVE ? Outcome.Success : keepValue(handle, value, kept, "cursors do not see later writes");
      case SQL_ATTR_CONCURRENCY:
        if (value < SQL_CONCUR_READ_ONLY || value > SQL_CONCUR_VALUES) return refuseValue(handle, attribute, value);
        this.isUpdatable = value != SQL_CONCUR_READ_ONLY;
        return keepValue(handle, value, this.get(attribute), "IoTDB has no locks and no row versions");
      case SQL_ATTR_SIMULATE_CURSOR:
        return keepValue(handle, value, kept, "there is no positioned UPDATE or DELETE");
      case SQL_ATTR_MAX_LENGTH:
        return keepValue(handle, value, kept, "values are never cut silently");
      case SQL_ATTR_KEYSET_SIZE:
      case SQL_ATTR_USE_BOOKMARKS:
      case SQL_ATTR_ENABLE_AUTO_IPD:
        return keepValue(handle, value, kept, "the driver does not have this feature");
      default:
        return value > 1 ? refuseValue(handle, attribute, value) : this.setSwitch(attribute, value == 1);
    }
  }

  private setSwitch(attribute: i32, isOn: bool): Outcome {
    if (attribute == SQL_ATTR_CURSOR_SCROLLABLE) this.isScrollable = isOn;
    else if (attribute == SQL_ATTR_NOSCAN) this.scansEscapes = !isOn;
    else if (attribute == SQL_ATTR_RETRIEVE_DATA) this.retrievesData = isOn;
    else if (attribute == SQL_ATTR_ASYNC_ENABLE) this.isAsync = isOn;
    else this.metadataId = isOn;
    return Outcome.Success;
  }
}
