// A Tableau connector is a JAR, which is a ZIP, named *.taco.
import { join } from "node:path";
import { dialectFile } from "../../integrations/tableau/dialect.ts";
import { PACKAGE_NAME, VERSION } from "../build/product.ts";
import { capture } from "../system/run.ts";
import { ensurePackages } from "../system/system-packages.ts";
import { projectText, writePackage, type PackageOptions } from "./staging.ts";

const COPIED = ["connection-fields.xml", "connection-metadata.xml", "connection-resolver.tdr", "connection-builder.js"];

const source = (name: string): string => projectText(join("integrations/tableau", name));

export function tableauFiles(): Record<string, string> {
  return {
    "META-INF/MANIFEST.MF": "Manifest-Version: 1.0\r\n\r\n",
    // Tableau's version numbers are digits alone.
    "manifest.xml": source("manifest.xml").replace("@VERSION@", VERSION.split("-")[0]),
    ...Object.fromEntries(COPIED.map((name) => [name, source(name)])),
    "dialect.tdd": dialectFile(),
    "META-INF/LICENSE.txt": projectText("LICENSE"),
  };
}

export function buildTableauConnector({ folder }: PackageOptions): string {
  ensurePackages(["zip"]);
  const output = join(folder, `${PACKAGE_NAME}-${VERSION}-tableau.taco`);
  const files = tableauFiles();
  // In this order, since a reader of JARs looks for MANIFEST.MF at the start.
  return writePackage(output, files, (cwd) => capture("zip", ["-X", output, ...Object.keys(files)], { cwd }));
}
