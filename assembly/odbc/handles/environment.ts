import { SQL_OV_ODBC3 } from "../../../idl/odbc-constants";
import { Handle } from "./handle";

export class Environment extends Handle {
  odbcVersion: i32 = SQL_OV_ODBC3;

  constructor() {
    super(null);
  }
}
