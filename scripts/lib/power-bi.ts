// A Power BI connector is a ZIP of its source, named *.mez.
import { basename, join } from "node:path";
import { PACKAGE_NAME, VERSION } from "./product.ts";
import { capture } from "./run.ts";
import { projectText, writePackage, type PackageOptions } from "./staging.ts";
import { ensurePackages } from "./system-packages.ts";

export const CONNECTOR_SOURCE = "packaging/power-bi/ApacheIoTDB.pq";

export function buildConnector({ folder }: PackageOptions): string {
  ensurePackages(["zip"]);
  const output = join(folder, `${PACKAGE_NAME}-${VERSION}-power-bi.mez`);
  const contents = { [basename(CONNECTOR_SOURCE)]: projectText(CONNECTOR_SOURCE), "LICENSE.txt": projectText("LICENSE") };
  return writePackage(output, contents, (cwd) => capture("zip", ["-rX", output, "."], { cwd }));
}
