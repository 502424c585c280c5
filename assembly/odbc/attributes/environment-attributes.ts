import {
  SQL_ATTR_ODBC_VERSION,
  SQL_ATTR_OUTPUT_NTS,
  SQL_OV_ODBC2,
  SQL_OV_ODBC3,
  SQL_OV_ODBC3_80,
  SQL_TRUE,
} from "../../../idl/odbc-constants";
import { AppPointer } from "../../host/app";
import { refuseAttribute, writeAttribute } from "../handles/attribute-values";
import { Environment } from "../handles/environment";
import { Outcome } from "../outcomes/outcome";
import { BAD_VALUE, NOT_IMPLEMENTED } from "../../convert/states";

export function sqlSetEnvAttr(environment: Environment, attribute: i32, value: AppPointer, _length: i32): Outcome {
  const number = <i32>value;
  if (attribute == SQL_ATTR_OUTPUT_NTS) {
    return number == SQL_TRUE ? Outcome.Success : environment.fail(NOT_IMPLEMENTED, "Text always ends with a zero");
  }
  if (attribute != SQL_ATTR_ODBC_VERSION) return refuseAttribute(environment, attribute);
  if (number != SQL_OV_ODBC2 && number != SQL_OV_ODBC3 && number != SQL_OV_ODBC3_80) {
    return environment.fail(BAD_VALUE, `The ODBC version ${number} is unknown; the driver serves 2, 3 and 380`);
  }
  environment.odbcVersion = number;
  return Outcome.Success;
}

export function sqlGetEnvAttr(
  environment: Environment,
  attribute: i32,
  value: AppPointer,
  _capacity: i32,
  length: AppPointer,
): Outcome {
  if (attribute == SQL_ATTR_ODBC_VERSION) return writeAttribute(value, length, environment.odbcVersion, 4);
  return attribute == SQL_ATTR_OUTPUT_NTS ? writeAttribute(value, length, SQL_TRUE, 4) : refuseAttribute(environment, attribute);
}
