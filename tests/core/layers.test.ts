import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";

const inside = (layer: string, folders: string) => folders.split(" ").map((folder) => `assembly/${layer}/${folder}/`);

/** A file belongs to the first layer that its path starts with, and may import from that one and those after it. */
const STACKS = {
  assembly: [
    "assembly/index",
    "build/generated/core/exports",
    "assembly/odbc/api",
    ...inside("odbc", "lifetime setup connect attributes info diagnostics fetch append descriptors describe catalog execute"),
    ...inside("odbc", "parameters send text handles outcomes"),
    "assembly/keys/",
    "assembly/finish/",
    "assembly/sql/planner",
    ...inside("sql", "change insert tree table plan write meaning values syntax"),
    ...inside("convert", "in out"),
    "assembly/convert/",
    "idl/",
    ...inside("iotdb", "session link results"),
    "assembly/iotdb/",
    "assembly/tls/",
    "assembly/host/",
    "build/generated/core/",
  ],
  "host/node": ["host/node/index", "host/node/command/", "host/node/api/", "host/node/worker/", "host/node/", "idl/"],
  "idl/as-thrift/assembly": ["idl/as-thrift/assembly/"],
};
/** The command is a program written against the package. */
const isPublicApi = ({ file, target }) => file.startsWith("host/node/command/") && target === "host/node/index.ts";

function importsIn(folder: string) {
  const files = readdirSync(folder, { recursive: true }).map((name) => join(folder, String(name)));
  return files
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) =>
      [...readFileSync(file, "utf8").matchAll(/from "(\.[^"]*)"/g)].map(([, path]) => ({
        file,
        target: join(dirname(file), path),
      })),
    );
}

for (const [folder, layers] of Object.entries(STACKS)) {
  test(`imports in ${folder} run one way`, () => {
    const depthOf = (path: string) => layers.findIndex((layer) => path.startsWith(layer));
    const imports = importsIn(folder).filter((each) => !isPublicApi(each));
    assert.ok(imports.length > 0);
    assert.equal(
      imports.filter(({ file, target }) => depthOf(file) < 0 || depthOf(target) < depthOf(file)),
      [],
    );
  });
}

for (const folder of ["assembly", "host/node", "scripts"]) {
  test(`no file in ${folder} imports itself through others`, () => {
    let imports = importsIn(folder).map(({ file, target }) => [file, target].map((path) => path.replace(/\.ts$/, "")));
    assert.ok(imports.length > 0);
    // An import of a file that imports nothing is in no circle.
    for (let count = -1; count !== imports.length;) {
      count = imports.length;
      const importers = new Set(imports.map(([file]) => file));
      imports = imports.filter(([, target]) => importers.has(target));
    }
    assert.equal(imports, []);
  });
}

test("no folder of the core or the scripts has more than fifteen files", () => {
  const files = ["assembly", "scripts"].flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }));
  const folders = files.filter((entry) => entry.isFile()).map((entry) => entry.parentPath);
  assert.ok(folders.length > 0);
  assert.equal(
    [...new Set(folders)].filter((folder) => folders.filter((each) => each === folder).length > 15),
    [],
  );
});

test.run();
