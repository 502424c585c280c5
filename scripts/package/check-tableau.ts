// Holds the Tableau connector to the schemas of Tableau's connector SDK, which are no part of this project.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { capture, main } from "../system/run.ts";
import { ensurePackages } from "../system/system-packages.ts";
import { tableauFiles } from "./tableau.ts";

const SCHEMAS = {
  "manifest.xml": "connector_plugin_manifest_latest.xsd",
  "connection-fields.xml": "connection_fields.xsd",
  "connection-metadata.xml": "connector_plugin_metadata.xsd",
  "connection-resolver.tdr": "tdr_latest.xsd",
  "dialect.tdd": "tdd_latest.xsd",
};

await main(() => {
  const [sdk] = process.argv.slice(2);
  if (!sdk)
    throw new Error("Usage: npx tsx scripts/package/check-tableau.ts FOLDER, with a copy of tableau/connector-plugin-sdk");
  const files = tableauFiles();
  for (const [name, schemaName] of Object.entries(SCHEMAS)) {
    const schema = resolve(sdk, "validation", schemaName);
    if (!existsSync(schema)) throw new Error(`${sdk} is not Tableau's connector SDK: it has no validation/${schemaName}`);
    ensurePackages(["libxml2-utils"]);
    capture("xmllint", ["--nonet", "--noout", "--schema", schema, "-"], { input: files[name] });
    console.log(`${name} is valid`);
  }
});
