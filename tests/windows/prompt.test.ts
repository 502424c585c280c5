// SQLDriverConnect with a window, in each completion mode.
import { test } from "uvu";
import * as assert from "uvu/assert";
import * as odbc from "../support/odbc-constants.ts";
import { DRIVER_NAMES } from "../../scripts/testing/unixodbc.ts";
import { dataSourceKeys, Machine } from "./support/machine.ts";
import { BRACED_PASSWORD, lastLogin, PASSWORD, PLANT } from "./support/plant.ts";
import * as user from "./support/user.ts";
import { act, CANCEL, connect, DESCRIBE, fill, FOCUS, inPrompt, MESSAGE, OK, parseDialog } from "./support/user.ts";

const { SQL_DRIVER_COMPLETE, SQL_DRIVER_COMPLETE_REQUIRED, SQL_DRIVER_NOPROMPT, SQL_DRIVER_PROMPT } = odbc;
const DRIVER = `DRIVER={${DRIVER_NAMES[0]}};`;

const machine = new Machine();
machine.writeRegistry(
  ...user.setupKeys(),
  user.SCREEN_KEYS,
  dataSourceKeys("HKEY_CURRENT_USER", "Right", { ...PLANT, PWD: PASSWORD, DATABASE: "plant" }),
  dataSourceKeys("HKEY_CURRENT_USER", "Wrong", { ...PLANT, PWD: "wrong" }),
  dataSourceKeys("HKEY_CURRENT_USER", "Lost", { ...PLANT, PWD_DPAPI: "1:00" }),
);
const assertConnectsAgain = (completed: string) => assert.equal(act(machine, connect(completed)), [completed]);

test("does not ask when the login works, when the server is down, or when it may not", () => {
  const [complete, required, down, refused] = act(machine, [
    inPrompt(SQL_DRIVER_COMPLETE, "DSN=Right"),
    inPrompt(SQL_DRIVER_COMPLETE_REQUIRED, "DSN=Right"),
    inPrompt(SQL_DRIVER_COMPLETE, "DSN=Right;Port=1"),
    inPrompt(SQL_DRIVER_NOPROMPT, "DSN=Wrong"),
  ]);
  assert.equal([complete, required, down.slice(0, 5), refused.slice(0, 5)], ["DSN=Right;", "DSN=Right;", "08001", "28000"]);
});

test("SQL_DRIVER_PROMPT always asks, and returns the changes but no stored password", async () => {
  const [screen, completed] = act(machine, inPrompt(SQL_DRIVER_PROMPT, "DSN=Right;loglevel=1", DESCRIBE, fill("d", "other"), OK));
  const { title, inputs } = parseDialog(screen);
  assert.equal([title, inputs.Database.value, inputs["Log Level"].value], ["Connect to Apache IoTDB", "plant", "Error"]);
  assert.equal([inputs["DSN Name"].value, inputs["DSN Name"].isEnabled], ["Right", false]);
  assert.is(completed, "DSN=Right;DATABASE=other;LOGLEVEL=1;");
  assert.is((await lastLogin()).configuration.db, "other");
  assertConnectsAgain(completed);
});

test("SQL_DRIVER_COMPLETE asks until the password is right, and changes no DSN", () => {
  const before = user.storedSources(machine, "HKEY_CURRENT_USER");
  const attempts = ["still wrong", PASSWORD].map((password) => [MESSAGE, FOCUS, fill("p", password), OK]);
  const lines = act(machine, inPrompt(SQL_DRIVER_COMPLETE, "DSN=Wrong", attempts));
  assert.match(lines[0], /^The connection failed.*Cannot log in/);
  assert.equal(lines.slice(1), ["&Password:", lines[0], "&Password:", `DSN=Wrong;PWD=${BRACED_PASSWORD};`]);
  assertConnectsAgain(lines[4]);
  assert.equal(user.storedSources(machine, "HKEY_CURRENT_USER"), before);
});

test("SQL_DRIVER_COMPLETE_REQUIRED offers only the login and a bad value, and Cancel is SQL_NO_DATA", () => {
  const lines = act(
    machine,
    inPrompt(SQL_DRIVER_COMPLETE_REQUIRED, "DSN=Right;batchsize=x", MESSAGE, DESCRIBE, OK, MESSAGE, CANCEL),
  );
  const enabled = Object.entries(parseDialog(lines[1]).inputs).filter(([, { isEnabled }]) => isEnabled);
  assert.is(enabled.map(([label]) => label).join(), "Server,Port,User,Password,Batch Size,Test Connection,OK,Cancel");
  assert.match(lines[2], /^Check the field Batch Size/);
  assert.is(lines[3], "cancelled");
});

test("asks for a server if the string names none and the default does not answer", () => {
  const lines = act(machine, inPrompt(SQL_DRIVER_COMPLETE, `${DRIVER}Port=1`, MESSAGE, FOCUS, CANCEL));
  assert.match(lines[0], "127.0.0.1:1");
  assert.equal(lines.slice(1), ["&Server:", "cancelled"]);
});

test("asks for a password that cannot be decrypted", () => {
  const [message, completed] = act(machine, inPrompt(SQL_DRIVER_COMPLETE, "DSN=Lost", MESSAGE, fill("p", PASSWORD), OK));
  assert.match(message, "cannot be decrypted");
  assert.is(completed, `DSN=Lost;PWD=${BRACED_PASSWORD};`);
});

test("with a driver alone, as for a new file DSN, it returns all that was typed", () => {
  const typing = [fill("o", PLANT.PORT), fill("u", "ann"), fill("p", PASSWORD)];
  const [completed] = act(machine, inPrompt(SQL_DRIVER_PROMPT, `SAVEFILE=plant.dsn;${DRIVER}`, typing, OK));
  assert.is(completed, `${DRIVER}PORT=${PLANT.PORT};UID=ann;PWD=${BRACED_PASSWORD};`);
  assertConnectsAgain(completed);
});

test("emptying a stored value gives a string that does without the DSN", async () => {
  const [completed] = act(machine, inPrompt(SQL_DRIVER_PROMPT, "DSN=Right", fill("d", ""), OK));
  assert.is(completed, `${DRIVER}PORT=${PLANT.PORT};UID=ann;PWD=${BRACED_PASSWORD};`);
  assert.is((await lastLogin()).configuration.db, undefined);
});

test.run();
