/** The dialect as pip installs it, with the tests in integrations/sqlalchemy/tests. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { testServer } from "../../scripts/server/server.ts";
import { capture } from "../../scripts/system/run.ts";
import { gitUrl, installDialect, wheelFile } from "../../scripts/testing/clients/sqlalchemy.ts";
import { odbcEnvironment } from "../../scripts/testing/unixodbc.ts";
import { guide } from "../support/guide.ts";
import { pytest } from "./support/pytest.ts";

const fromWheel = installDialect(wheelFile(), "newest");
const ALL_PASSED = /^\d+ passed in /;

test("installed from the wheel, it reflects, queries and writes", () => {
  assert.match(pytest(fromWheel, "tests", ["test_dialect.py"]).summary, ALL_PASSED);
});

test("pandas and polars get back the frames that they write", () => {
  assert.match(pytest(fromWheel, "tests", ["test_frames.py"]).summary, ALL_PASSED);
});

test("installed from a git URL, it works on the oldest SQLAlchemy that it allows", () => {
  assert.match(pytest(installDialect(gitUrl(), "oldest"), "tests", ["test_dialect.py"]).summary, ALL_PASSED);
});

test("it and the dialect of apache-iotdb keep their own URLs, whichever loads first", () => {
  const packageOf = { iotdb: "iotdb", "iotdb+odbc": "sqlalchemy_iotdb_odbc" };
  const program = `import sys, sqlalchemy
for scheme in sys.argv[1:]: print(sqlalchemy.make_url(scheme + "://").get_dialect().__module__.split(".")[0])`;
  for (const schemes of [Object.keys(packageOf), Object.keys(packageOf).reverse()]) {
    assert.is(capture(fromWheel, ["-c", program, ...schemes]), schemes.map((scheme) => `${packageOf[scheme]}\n`).join(""));
  }
});

guide("sqlalchemy", "pandas prints what is shown", ({ block }) => {
  assert.is(
    capture(fromWheel, ["-W", "error", "-"], { env: odbcEnvironment(testServer()), input: block("python") }),
    block("text"),
  );
});

test.run();
