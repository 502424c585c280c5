import type { Test } from "uvu";
import * as assert from "uvu/assert";
import type { TlsHost } from "./hosts.ts";
import { openPorts, type PortPlan, startAlertingServer } from "./ports.ts";
import { type Case, certificates, GOOD, ONE } from "./relay-cases.ts";

const PASSWORD = "never-in-the-clear";

function planOf({ kind, address, tls = GOOD, server, scripts = [], cut, delayMs }: Case): PortPlan {
  const one: PortPlan["scripts"] = [["SELECT one", { columns: { a: "INT32" }, rows: [[1]] }]];
  return { kind, address, tls, server: { users: { root: PASSWORD }, ...server }, scripts: [...one, ...scripts], cut, delayMs };
}

function keysOf(host: TlsHost, keys: string, port: number): string {
  const all = [keys, keys.includes("sslca=") ? "" : "sslca=@root.pem", `ssl=1;server=127.0.0.1;port=${port};pwd=${PASSWORD}`];
  const resolve = (_: string, file: string) => (file === "none" ? "" : host.path(certificates.path(file)));
  return all
    .filter(Boolean)
    .join(";")
    .replace(/@([\w.-]+)/g, resolve);
}

/** Gives each case a port of its own, and runs them all in one client. */
export async function testRelays(test: Test, host: TlsHost, cases: Record<string, Case>): Promise<void> {
  const list = Object.entries(cases).map(([name, each]) => ({ name, keys: "", steps: each.failure ? [] : [ONE], ...each }));
  const { ports, close } = await openPorts(list.map(planOf));
  const steps = list.flatMap(({ keys, steps }, i) => [`connect ${keysOf(host, keys, ports[i])}`, ...steps.map(([step]) => step)]);
  const lines = host.follow(steps, certificates.path("system.pem"));
  const records = await close();

  for (const [i, { name, kind, failure, steps, check }] of list.entries()) {
    const seen = lines.splice(0, 1 + steps.length);
    test(name, () => {
      for (const [step, expected] of [failure ?? "connected", ...steps.map(([, outcome]) => outcome)].entries()) {
        if (typeof expected === "string") assert.is(seen[step], expected);
        else assert.match(seen[step], expected, `${expected} does not match: ${seen[step]}`);
      }
      if (failure && !seen[0].startsWith("HY024")) assert.match(seen[0], `:${ports[i]}`);
      assert.is(records[i].received.includes(PASSWORD), !failure);
      if (failure && !kind) assert.is(records[i].received, "");
      check?.(records[i]);
    });
  }
}

export function testAlerts(test: Test, host: TlsHost): void {
  for (const version of ["tls1_2", "tls1_3"]) {
    test(`${version}: the server's alert about a client certificate is named`, async () => {
      const { port, stop } = await startAlertingServer(
        certificates.folder,
        `-${version} -cert good.pem -key good.key -CAfile root.pem`,
      );
      const [line] = host.follow([`connect ${keysOf(host, "sslcert=@stranger.pem;sslkey=@stranger.key", port)}`]);
      stop();
      assert.match(line, /^08001 .*: the server refused the client certificate \(.*unknown ca.*sslcert/, line);
    });
  }
}
