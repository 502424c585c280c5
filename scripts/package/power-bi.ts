// A Power BI connector is a ZIP of its source, named *.mez.
import { basename, join } from "node:path";
import { PACKAGE_NAME, VERSION } from "../build/product.ts";
import { capture } from "../system/run.ts";
import { projectText, writePackage, type PackageOptions } from "./staging.ts";
import { ensurePackages } from "../system/system-packages.ts";

export const CONNECTOR_SOURCE = "integrations/power-bi/ApacheIoTDB.pq";

export function buildConnector({ folder }: PackageOptions): string {
  ensurePackages(["zip"]);
  const output = join(folder, `${PACKAGE_NAME}-${VERSION}-power-bi.mez`);
  const contents = { [basename(CONNECTOR_SOURCE)]: projectText(CONNECTOR_SOURCE), "LICENSE.txt": projectText("LICENSE") };
  return writePackage(output, contents, (cwd) => capture("zip", ["-rX", output, "."], { cwd }));
}
