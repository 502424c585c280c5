import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/server/server.ts";
import { temporaryFolder } from "../../scripts/system/cleanup.ts";
import { capture } from "../../scripts/system/run.ts";
import { compileDotnet, dotnetCommand } from "../../scripts/testing/dotnet.ts";
import { odbcEnvironment } from "../../scripts/testing/unixodbc.ts";
import { guide } from "../support/guide.ts";
import { checkSystemData } from "./support/system-data.ts";

checkSystemData("dotnet");

guide("dotnet", ".NET prints what is shown", ({ block }) => {
  const folder = temporaryFolder("guide");
  const [source, program] = [join(folder, "Pumps.cs"), join(folder, "Pumps.dll")];
  writeFileSync(source, block("csharp"));
  compileDotnet(source, program);
  const [dotnet, ...args] = dotnetCommand(program);
  assert.is(capture(dotnet, args, { env: odbcEnvironment(testServer()) }), block("text"));
});

test.run();
