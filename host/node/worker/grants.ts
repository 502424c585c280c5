import { systemFiles } from "../files.ts";
import { appendLog, readDataSource } from "../home.ts";
import { HostFailure } from "../host-failure.ts";
import { systemClock, systemZone, type Network, type Powers } from "../powers.ts";
import { tcp } from "../tcp.ts";
import type { Report, Setup, Step } from "./messages.ts";

const endpointOf = (host: string, port: number): string => `${host.includes(":") ? `[${host}]` : host}:${port}`;

/** Tells how far each socket gets. */
function watched(tell: (step: Step) => void): Network {
  return {
    open(host, port, timeoutMs, interrupt) {
      const note = <Result>(stage: Step["stage"], result: Result): Result => {
        tell({ stage, endpoint: endpointOf(host, port), problem: result instanceof HostFailure ? result.text : undefined });
        return result;
      };
      const socket = note("tcp", tcp.open(host, port, timeoutMs, interrupt));
      if (socket instanceof HostFailure) return socket;
      let hasReplied = false;
      return {
        secure: (request, limitMs) => note("tls", socket.secure!(request, limitMs)),
        send: (data, limitMs) => socket.send(data, limitMs),
        close: () => socket.close(),
        receive(out, limitMs) {
          const result = socket.receive(out, limitMs);
          if (!hasReplied && typeof result === "number" && result > 0) hasReplied = note("reply", true);
          return result;
        },
      };
    },
  };
}

export function grantedPowers(sandbox: Setup["sandbox"], report: (message: Report) => void): Powers {
  const network = watched((step) => report({ kind: "step", step }));
  const always = { clock: systemClock, zone: systemZone };
  if (!sandbox)
    return {
      ...always,
      sockets: { network, allows: () => true },
      dataSources: readDataSource,
      files: systemFiles(() => true),
      log: appendLog,
    };

  const { endpoints = [], dataSources, files = [], hasLog } = sandbox;
  const isSame = (name: string, other: string): boolean => name.toLowerCase() === other.toLowerCase();
  return {
    ...always,
    sockets: { network, allows: (host, port) => endpoints.some((endpoint) => isSame(endpoint, endpointOf(host, port))) },
    dataSources: dataSources && ((name) => Object.entries(dataSources).find(([other]) => isSame(name, other))?.[1]),
    files: systemFiles((path) => files.includes(path)),
    log: hasLog ? (_, text) => report({ kind: "log", line: text.trimEnd() }) : undefined,
  };
}
