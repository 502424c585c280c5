import { BlockWriter } from "../../iotdb/results/block-writer";
import { CatalogRows, Heading, integerHeading, nameHeadings, smallintHeading, textHeading } from "./catalog-rows";
import { columnFactHeadings } from "./columns";

/** A result with ODBC's columns for something that the driver has none of. */
export class EmptyRows extends CatalogRows {
  protected writeNext(_row: BlockWriter): bool {
    return false;
  }
}

export function foreignKeyHeadings(): Heading[] {
  const referenced = nameHeadings("PKTABLE").concat([textHeading("PKCOLUMN_NAME").notNull()]);
  return referenced
    .concat(nameHeadings("FKTABLE"))
    .concat([
      textHeading("FKCOLUMN_NAME").notNull(),
      smallintHeading("KEY_SEQ").notNull(),
      smallintHeading("UPDATE_RULE"),
      smallintHeading("DELETE_RULE"),
      textHeading("FK_NAME"),
      textHeading("PK_NAME"),
      smallintHeading("DEFERRABILITY"),
    ]);
}

export function procedureHeadings(): Heading[] {
  return nameHeadings("PROCEDURE").concat([
    integerHeading("NUM_INPUT_PARAMS"),
    integerHeading("NUM_OUTPUT_PARAMS"),
    integerHeading("NUM_RESULT_SETS"),
    textHeading("REMARKS"),
    smallintHeading("PROCEDURE_TYPE"),
  ]);
}

export function procedureColumnHeadings(): Heading[] {
  const column = [textHeading("COLUMN_NAME").notNull(), smallintHeading("COLUMN_TYPE").notNull()];
  return nameHeadings("PROCEDURE").concat(column).concat(columnFactHeadings());
}

function grantHeadings(): Heading[] {
  return [
    textHeading("GRANTOR"),
    textHeading("GRANTEE").notNull(),
    textHeading("PRIVILEGE").notNull(),
    textHeading("IS_GRANTABLE"),
  ];
}

export function tablePrivilegeHeadings(): Heading[] {
  return nameHeadings("TABLE").concat(grantHeadings());
}

export function columnPrivilegeHeadings(): Heading[] {
  return nameHeadings("TABLE")
    .concat([textHeading("COLUMN_NAME").notNull()])
    .concat(grantHeadings());
}
