/** SQLAlchemy's own suite for dialects, as far as integrations/sqlalchemy/compliance admits it. */
import { test } from "uvu";
import * as assert from "uvu/assert";
import { installDialect, wheelFile } from "../../scripts/testing/clients/sqlalchemy.ts";
import { Driver } from "../support/driver.ts";
import { pytest } from "./support/pytest.ts";

/** The suite fixes the second name. */
const DATABASES = [`compliance_${process.pid}`, "test_schema"];
const connection = Driver.real().connect();

test("no test fails, and none has dropped out", () => {
  const made: string[] = [];
  try {
    for (const name of DATABASES) made.push((connection.query(`CREATE DATABASE ${name}`), name));
    const url = `iotdb+odbc://root:root@${process.env.IOTDB_TEST_SERVER}/${DATABASES[0]}`;
    const { passed, summary } = pytest(installDialect(wheelFile(), "newest"), "compliance", ["--dburi", url]);
    assert.ok(passed.length >= 362, summary);
  } finally {
    for (const name of made) connection.query(`DROP DATABASE ${name}`);
  }
});

test.run();
