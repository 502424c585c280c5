import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";

/** A file belongs to the first layer that its path starts with, and may import from that one and those after it. */
const STACKS = {
  assembly: [
    "assembly/index",
    "build/generated/core/exports",
    "assembly/odbc/",
    "assembly/finish/",
    "assembly/sql/",
    "assembly/convert/",
    "idl/",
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

test.run();
