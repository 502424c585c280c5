import { App, AppPointer } from "../../host/app";
import { Handle } from "./handle";
import { Outcome } from "../outcomes/outcome";
import { BAD_OPTION, BAD_VALUE, VALUE_CHANGED } from "../../convert/states";

/** Answers with a number of `size` bytes. */
export function writeAttribute(value: AppPointer, length: AppPointer, number: i64, size: i32): Outcome {
  App.writeInteger(value, number, size);
  App.writeI32(length, size);
  return Outcome.Success;
}

export function refuseAttribute(handle: Handle, attribute: i32): Outcome {
  return handle.fail(BAD_OPTION, `The attribute ${attribute} is unknown, or cannot be used this way`);
}

export function refuseValue(handle: Handle, attribute: i32, value: i64): Outcome {
  return handle.fail(BAD_VALUE, `The attribute ${attribute} does not take the value ${value}`);
}

/** For an attribute that has one value here. */
export function keepValue(handle: Handle, asked: i64, kept: i64, why: string): Outcome {
  return asked == kept ? Outcome.Success : handle.warn(VALUE_CHANGED, `The value ${kept} is used in place of ${asked}: ${why}`);
}
