// The real dialog under Xvfb, worked with the keyboard alone.
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { KEYS } from "../../idl/keys.ts";
import { BUILD } from "../../scripts/system/paths.ts";
import { Driver } from "../support/driver.ts";
import { dataSourceKeys, Machine } from "./support/machine.ts";
import * as user from "./support/user.ts";
import {
  act,
  alt,
  CANCEL,
  DESCRIBE,
  fill,
  FOCUS,
  inDialog,
  MESSAGE,
  OK,
  parseDialog,
  press,
  TEST_CONNECTION,
} from "./support/user.ts";

const machine = new Machine();
machine.writeRegistry(...user.setupKeys(), user.SCREEN_KEYS);
const stored = () => user.storedSources(machine, "HKEY_CURRENT_USER");
const setDpi = (dpi: number) => machine.writeRegistry({ "HKEY_CURRENT_USER\\Control Panel\\Desktop": { LogPixels: dpi } });
const look = (locale: "en_US" | "zh_CN", ...steps: user.Step[]) =>
  parseDialog(act(machine, inDialog("add", { DSN: "Plant", Database: "plant" }, DESCRIBE, steps, CANCEL), { locale })[0]);

function assertReadable({ width, height, controls }: user.Dialog): void {
  const plain = controls.filter(({ kind }) => kind !== "group");
  for (const one of plain) {
    const box = one.kind === "switch" ? one.bottom - one.top : 0;
    assert.ok(one.textWidth + box <= one.right - one.left && one.textHeight <= one.bottom - one.top, `${one.label} is clipped`);
    assert.ok(one.right <= width && one.bottom <= height, `${one.label} is outside the window`);
    const touched = plain.filter(
      (other) => one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom,
    );
    assert.equal(touched, [one]);
  }
}

for (const [locale, title, firstLabels] of [
  [
    "en_US",
    "Apache IoTDB Data Source",
    "DSN Name,Description,Server,Port,User,Password,Table Model,Database,Show times as dates",
  ],
  ["zh_CN", "Apache IoTDB 数据源", "数据源名称,描述,服务器,端口,用户名,密码,表模型,数据库,将时间显示为日期"],
] as const) {
  test(`in ${locale} it has a field for every key, and no text is clipped at 100% or 200%`, () => {
    const normal = look(locale, user.picture(join(BUILD, `dialog-${locale}.bmp`)));
    assert.is(normal.title, title);
    assert.is(Object.keys(normal.inputs).slice(0, 9).join(), firstLabels);
    assert.is(Object.values(normal.inputs).filter(({ kind }) => kind !== "button").length, KEYS.length + 2);
    assertReadable(normal);
    setDpi(192);
    try {
      const large = look(locale);
      assert.ok(large.width > 1.8 * normal.width && large.height > 1.8 * normal.height);
      assertReadable(large);
    } finally {
      setDpi(96);
    }
  });

  test(`in ${locale} Tab visits every control in turn, and each access key leads to its own`, () => {
    const inputs = look(locale).controls.filter(({ kind }) => kind !== "label" && kind !== "group");
    const keyed = inputs.filter(({ label, kind }) => label.includes("&") && kind !== "button");
    const tabs = inputs.map(() => [FOCUS, press("Tab")]);
    const keys = keyed.map(({ label }) => [alt(label.split("&")[1][0]), FOCUS]);
    // The Table Model box is ticked again, since Database would be out of reach without it.
    keys.find((_, index) => keyed[index].kind === "switch")!.push(press("Space"));
    const lines = act(machine, inDialog("add", {}, tabs, keys, alt("a"), FOCUS, CANCEL), { locale });
    assert.equal(lines, [...[...inputs, ...keyed, inputs[12]].map(({ label }) => label), "refused"]);
  });
}

test("OK stores what was typed, ticked and chosen; the tree model greys Database", () => {
  const typing = [
    fill("n", " 车间 1 "),
    fill("e", "Pumps"),
    fill("s", "db1,db2:6668"),
    fill("b", 50),
    fill("z", "Asia/Shanghai"),
  ];
  const choosing = [alt("m"), alt("w"), alt("l"), press("Up"), alt("h")];
  const [screen, outcome] = act(machine, inDialog("addSystem", {}, typing, choosing, DESCRIBE, OK));
  assert.equal([parseDialog(screen).inputs.Database.isEnabled, outcome], [false, "done"]);
  const values = user.storedSources(machine, "HKEY_LOCAL_MACHINE")["车间 1"];
  const typed = { Description: "Pumps", SERVER: "db1,db2:6668", BATCHSIZE: "50", TIMEZONE: "Asia/Shanghai" };
  assert.equal(values, { ...values, ...typed, ISTABLEMODEL: "0", WIDETEXT: "1", LOGLEVEL: "3", TIMESTAMPS: "datetime" });
});

test("Configure shows the stored values, and a rename keeps the keys that it does not know", () => {
  const values = {
    Description: "一号",
    UID: "ann",
    PWD: "secret",
    tablemodel: "no",
    LOGLEVEL: 2,
    Timestamps: "DateTime",
    Colour: "blue",
  };
  machine.writeRegistry(dataSourceKeys("HKEY_CURRENT_USER", "Before", values));
  const lines = act(machine, [
    inDialog("configure", { DSN: "Before" }, DESCRIBE, fill("n", "After"), OK),
    inDialog("configure", { DSN: "After" }, DESCRIBE, CANCEL),
  ]);
  const labels = ["DSN Name", "Description", "User", "Password", "Table Model", "Log Level", "Show times as dates", "Batch Size"];
  const shown = (line: string) => labels.map((label) => parseDialog(line).inputs[label].value);
  const expected = ["一号", "ann", "secret", "0", "Warning", "1", "1000"];
  assert.equal(
    [shown(lines[0]), shown(lines[2])],
    [
      ["Before", ...expected],
      ["After", ...expected],
    ],
  );
  assert.is(parseDialog(lines[0]).inputs.Password.kind, "secret");
  assert.not.match(JSON.stringify(stored()), /Before|secret/);
  assert.equal([stored().After.Colour, "After" in stored()["ODBC Data Sources"]], ["blue", true]);
});

test("a bad value gets a message and the focus, and Cancel changes nothing", () => {
  machine.writeRegistry(...["One", "Two"].map((name) => dataSourceKeys("HKEY_CURRENT_USER", name)));
  const before = stored();
  const cases = [
    ["n", "two", "One", /Check the field DSN Name.*'two' exists already/, "DSN &Name:"],
    ["n", "", "One", /has no name/, "DSN &Name:"],
    ["o", "70000", "1", /Check the field Port.*from 1 to 65535, not '70000'/, "P&ort:"],
    ["z", "Mars", "", /timezone takes UTC/, "Time &Zone:"],
    ["f", "ca.pem", "", /sslca needs ssl=1/, "CA &File:"],
  ] as const;
  const steps = cases.map(([key, bad, good]) => [fill(key, bad), alt("e"), OK, MESSAGE, FOCUS, fill(key, good)]);
  const lines = act(machine, inDialog("configure", { DSN: "One" }, steps, CANCEL));
  cases.forEach(([, , , message, label], index) => {
    assert.match(lines[2 * index], message);
    assert.is(lines[2 * index + 1], label);
  });
  assert.equal([lines.at(-1), stored()], ["refused", before]);
  const [chinese] = act(machine, inDialog("add", { Port: 0 }, TEST_CONNECTION, MESSAGE, CANCEL), { locale: "zh_CN" });
  assert.match(chinese, "“端口”须为 1 到 65535 的整数。");
});

test("Database lists the server's, keeps what was typed meanwhile, and stores a chosen or a typed name", () => {
  const lines = act(machine, [
    inDialog(
      "add",
      { DSN: "Chosen" },
      user.fillServer(),
      fill("d", "info"),
      press("F4"),
      user.LIST,
      DESCRIBE,
      press("F4"),
      fill("d", "new_one"),
      OK,
    ),
    inDialog(
      "configure",
      { DSN: "Chosen" },
      alt("d"),
      press("F4"),
      user.LIST,
      user.choose("information_schema"),
      DESCRIBE,
      CANCEL,
    ),
  ]);
  assert.ok(lines[0].split("\t").includes("information_schema"), lines[0]);
  assert.equal([parseDialog(lines[1]).inputs.Database.value, stored().Chosen.DATABASE], ["info", "new_one"]);
  assert.is(parseDialog(lines[4]).inputs.Database.value, "information_schema");
});

test("a list that cannot be had says why", () => {
  const [message] = act(
    machine,
    inDialog("add", {}, user.fillServer(), fill("p", "wrong"), alt("d"), press("F4"), MESSAGE, CANCEL),
  );
  assert.match(message, /^The databases cannot be listed.*Authentication failed/);
});

test("the driver takes every zone of the list", () => {
  const zones = act(machine, inDialog("add", {}, alt("z"), user.LIST, CANCEL))[0].split("\t");
  for (const zone of ["UTC", "Asia/Shanghai", "Europe/Berlin"]) assert.ok(zones.includes(zone), zone);
  const driver = new Driver();
  for (const zone of zones) driver.connect(`timezone=${zone}`).close();
});

test("Browse puts the chosen file into its field, and Cancel there changes nothing", () => {
  writeFileSync(join(machine.driveC, "根 ca.pem"), "");
  const browse = (key: string, ...steps: user.Step[]) => [alt(key), press("Tab"), press("Space"), user.inWindow(steps)];
  const steps = [browse("f", user.type("C:\\根 ca.pem"), OK), browse("g", user.type("C:\\new.log"), OK), browse("k", CANCEL)];
  const { inputs } = parseDialog(act(machine, inDialog("add", { ssl: 1, sslkey: "a|b" }, steps, DESCRIBE, CANCEL))[0]);
  assert.equal(
    ["CA File", "Log File", "Client Key File"].map((label) => inputs[label].value),
    ["C:\\根 ca.pem", "C:\\new.log", "a|b"],
  );
});

test("while Test Connection or the list of databases waits, the window can be edited, tested again and closed", async () => {
  const silent = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  await once(silent, "listening");
  // This thread is blocked while Wine runs, so the port takes connections and never answers.
  const values = { DSN: "Silent", Port: (silent.address() as AddressInfo).port, ConnectTimeoutMs: 0 };
  const steps = [
    inDialog(
      "add",
      values,
      alt("d"),
      press("F4"),
      press("F4"),
      TEST_CONNECTION,
      fill("e", "alive"),
      DESCRIBE,
      user.fillServer(),
      TEST_CONNECTION,
      MESSAGE,
      CANCEL,
    ),
    inDialog("add", values, TEST_CONNECTION, OK),
  ];
  try {
    const [screen, message, ...outcomes] = act(machine, steps);
    const { inputs } = parseDialog(screen);
    assert.equal([inputs.Description.value, "Testing…" in inputs, outcomes], ["alive", true, ["refused", "done"]]);
    assert.match(message, /^Connected/);
  } finally {
    silent.close();
  }
});

test.run();
