import {
  SQL_ATTR_READONLY,
  SQL_ATTR_READWRITE_UNKNOWN,
  SQL_ATTR_WRITE,
  SQL_C_DEFAULT,
  SQL_NO_NULLS,
  SQL_NULLABLE,
} from "../../../../idl/odbc-constants";
import { cTypeSize } from "../../../convert/out/c-types";
import { Converter } from "../../../convert/out/converter";
import { pickConverter } from "../../../convert/out/pick";
import { TypeSettings } from "../../../convert/settings";
import { TypeInfo, describeText, describeType } from "../../../convert/types";
import { ColumnOrigin, ResultColumn, SourceTable } from "../../../iotdb/results/rows";
import { Handle } from "../handle";
import { Outcome } from "../../outcomes/outcome";
import { BAD_C_TYPE, FORBIDDEN_CONVERSION } from "../../../convert/states";

/** A result's column as ODBC sees it: a record of the implementation row descriptor. */
export class DescribedColumn {
  /** As SQL_DESC_UPDATABLE. */
  updatable: i32 = SQL_ATTR_READWRITE_UNKNOWN;
  private converter: Converter | null = null;
  private converterType: i32 = 0;

  constructor(
    readonly label: string,
    readonly type: TypeInfo,
    readonly nullable: i32,
    private readonly settings: TypeSettings,
    /** Null unless it shows a column of a table. */
    readonly origin: ColumnOrigin | null = null,
    readonly baseName: string = label,
  ) {
    if (baseName == "") this.updatable = SQL_ATTR_READONLY;
  }

  @inline resolve(cType: i32): i32 {
    return cType == SQL_C_DEFAULT ? this.type.defaultCType : cType;
  }

  /** Null if ODBC forbids the conversion. Programs ask for one type row after row, so the last answer is kept. */
  @inline converterTo(cType: i32): Converter | null {
    return cType == this.converterType ? this.converter : this.pick(cType);
  }

  /** Null unless it is the one that was last asked for. */
  @inline lastConverterTo(cType: i32): Converter | null {
    return cType == this.converterType ? this.converter : null;
  }

  refuseConversion(handle: Handle, cType: i32): Outcome {
    if (cTypeSize(cType) < 0) return handle.fail(BAD_C_TYPE, `The C type ${cType} is unknown`);
    return handle.fail(
      FORBIDDEN_CONVERSION,
      `Column ${this.label} is ${this.type.name}, which cannot be read as the C type ${cType}`,
    );
  }

  private pick(cType: i32): Converter | null {
    this.converterType = cType;
    this.converter = cTypeSize(cType) < 0 ? null : pickConverter(this.type.dataType, this.resolve(cType), this.settings);
    return this.converter;
  }
}

export function describeColumns(columns: ResultColumn[], settings: TypeSettings): DescribedColumn[] {
  const described = new Array<DescribedColumn>(columns.length);
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i];
    const type =
      column.size > 0 ? describeText(column.type, column.size, settings.wideText) : describeType(column.type, settings);
    const origin = column.origin;
    const baseName = origin !== null ? origin.name : column.isComputed ? "" : column.label;
    described[i] = new DescribedColumn(
      column.label,
      type,
      column.isNullable ? SQL_NULLABLE : SQL_NO_NULLS,
      settings,
      origin,
      baseName,
    );
  }
  return described;
}

/** The one table whose rows a result shows, or null. */
export function onlyTableOf(columns: ResultColumn[]): SourceTable | null {
  for (let i = 0; i < columns.length; i++) {
    const origin = columns[i].origin;
    if (origin !== null) return origin.table.isAlone ? origin.table : null;
  }
  return null;
}

/** For a statement that has asked to write through its cursor. */
export function markWritable(columns: DescribedColumn[], isAppendable: bool): void {
  for (let i = 0; i < columns.length; i++)
    columns[i].updatable = isAppendable && columns[i].origin !== null ? SQL_ATTR_WRITE : SQL_ATTR_READONLY;
}
