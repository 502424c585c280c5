/** Power BI's connector, and the customisation for Tableau's generic one. Neither program is here to run them. */
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { temporaryFolder } from "../../scripts/system/cleanup.ts";
import { WINDOWS_DRIVER } from "../../scripts/system/paths.ts";
import { buildConnector } from "../../scripts/package/power-bi.ts";
import { capture } from "../../scripts/system/run.ts";
import { projectText } from "../../scripts/package/staging.ts";
import { DRIVER_NAMES } from "../../scripts/testing/unixodbc.ts";
import { connectorKeys, findAll, members, parse, source, syntax, valueOf } from "../support/connector.ts";
import { Driver, failureOf, odbc } from "../support/driver.ts";
import { textInfo } from "../support/info.ts";

// prettier-ignore
const LIBRARY = [
  "Credential.AccessDenied", "Error.Record", "Extension.CredentialError", "Extension.CurrentCredential", "Json.Document",
  "LimitClauseKind.LimitOffset", "Odbc.DataSource", "Record.Field", "Record.FieldNames", "Record.HasFields", "Text.Combine", "Value.ReplaceType",
];

test("the connector parses, and uses only its own names and Power Query's", async () => {
  assert.is(syntax.kind, "Section");
  assert.instance(await parse(source.replace("LimitOffset,", "LimitOffset")).catch((error) => error), Error);
  const declared = [
    ...findAll(syntax, "IdentifierPairedExpression").map(({ key }) => key.literal),
    ...findAll(syntax, "Parameter").map(({ name }) => name.literal),
  ];
  const used = new Set(findAll(syntax, "IdentifierExpression").map(({ identifier }) => identifier.literal));
  assert.equal([...used].filter((name) => !declared.includes(name)).sort(), LIBRARY);
});

test("it is published for DirectQuery, and its connection test gives every required argument", () => {
  const [shared] = findAll(syntax, "SectionMember").filter(({ sharedConstant }) => sharedConstant);
  const attributes = valueOf(shared.literalAttributes);
  assert.is(members[attributes.Publish].SupportsDirectQuery, true);
  const required = findAll(findAll(syntax, "FunctionType")[0], "Parameter").filter(({ optionalConstant }) => !optionalConstant);
  const call = [`"${shared.namePairedExpression.key.literal}"`, ...required.map(({ name }) => `Source[${name.literal}]`)];
  assert.match(members[attributes["DataSource.Kind"]].TestConnection, `{${call.join(", ")}}`);
});

test("it declares what DirectQuery needs, whatever the model", () => {
  const call = findAll(syntax, "RecursivePrimaryExpression").find(({ head }) => head.identifier?.literal === "Odbc.DataSource")!;
  const options = valueOf(findAll(call, "RecordExpression").find((record) => "SqlCapabilities" in valueOf(record))!);
  assert.equal(members[options.SqlCapabilities], {
    Sql92Conformance: odbc.SQL_SC_SQL92_FULL,
    SupportsDerivedTable: true,
    LimitClauseKind: "LimitClauseKind.LimitOffset",
    FractionalSecondsScale: 3,
  });
  assert.equal(members[options.SQLGetInfo], { SQL_SQL_CONFORMANCE: odbc.SQL_SC_SQL92_FULL });
  assert.equal([options.SoftNumbers, options.TolerateConcatOverflow], [true, true]);
});

test("a report made with the first release gives the same arguments, and gets the same keys", () => {
  const parameters = findAll(findAll(syntax, "FunctionType")[0], "Parameter").map(({ name }) => name.literal);
  assert.equal(parameters, ["server", "model", "encryption", "timezone"]);
  assert.is(connectorKeys("table"), "timestamps=datetime;widetext=1;isTableModel=1;ssl=0");
  assert.is(connectorKeys("tree"), "timestamps=datetime;widetext=1;isTableModel=0;ssl=0");
});

test("the credentials are passed apart from the connection string", () => {
  const fields = findAll(syntax, "GeneralizedIdentifierPairedExpression");
  const credentials = fields.find(({ key }) => key.literal === "CredentialConnectionString")!;
  assert.equal(valueOf(credentials.value), { UID: "Login[Username]", PWD: "Login[Password]" });
  assert.is(fields.filter(({ key }) => /^(uid|pwd)$/i.test(key.literal)).length, 2);
});

test("the driver knows its keys, and a wrong password has the state that it looks for", () => {
  assert.is(members.FixedKeys.Driver, DRIVER_NAMES[0]);
  for (const model of ["table", "tree"]) {
    const driver = Driver.real();
    const connection = driver.connect(`${connectorKeys(model)};timezone=Asia/Shanghai`);
    assert.equal(connection.states(), []);
    assert.is(textInfo(connection, odbc.SQL_TABLE_TERM), model === "tree" ? "device" : "table");
    assert.match(members.Explain, `"${failureOf(() => driver.connect(`${connectorKeys(model)};UID=root;PWD=wrong`)).state}"`);
  }
});

test("the .mez holds the source", () => {
  const path = buildConnector({ folder: temporaryFolder("connector"), isQuick: true });
  assert.is(readFileSync(path, "latin1").slice(0, 2), "PK");
  assert.is(capture("unzip", ["-p", path, "*.pq"]), source);
});

test("Tableau's customisation names this driver", () => {
  const customisation = projectText("integrations/tableau/apache-iotdb.tdc");
  assert.match(customisation, `<vendor name="${textInfo(Driver.real().connect(), odbc.SQL_DBMS_NAME)}"/>`);
  assert.match(customisation, `<driver name="${basename(WINDOWS_DRIVER)}"/>`);
});

test.run();
