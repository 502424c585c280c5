import { removeFolder, temporaryFolder } from "../system/cleanup.ts";
import { inPrivateNetwork } from "./namespace.ts";
import { progress } from "../system/run.ts";
import { clientPort, LOOPBACK, writeConfiguration, type ServerOptions } from "./server-config.ts";
import { ensureServerJars, serverVersion } from "./server-jars.ts";
import { ServerNode } from "./server-node.ts";

export type { ServerOptions };

export interface Address {
  host: string;
  port: number;
}

export interface Server extends Address {
  /** Holds the data, ConfigNode.log and DataNode.log. */
  home: string;
  dataNode: ServerNode;
  stop(): Promise<void>;
}

/** The server that IOTDB_TEST_SERVER names. */
export function testServer(): Address {
  const text = process.env.IOTDB_TEST_SERVER;
  if (!text) throw new Error("IOTDB_TEST_SERVER is not set. Use `npm test`, or `npx tsx scripts/with-server.ts COMMAND`.");
  const [, ipv6, name, port] = /^(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d+)$/i.exec(text) ?? [];
  if (!(Number(port) >= 1 && Number(port) <= 65535)) throw new Error(`IOTDB_TEST_SERVER takes host:port, not "${text}"`);
  return { host: ipv6 ?? name, port: Number(port) };
}

/** Starts a server with no data. It ends with this process at the latest. */
export async function startServer(options: ServerOptions = {}): Promise<Server> {
  const home = temporaryFolder("server");
  writeConfiguration(home, options);
  const dataNode = new ServerNode("DataNode", home, options);
  const nodes = options.joinsOffset === undefined ? [new ServerNode("ConfigNode", home, options), dataNode] : [dataNode];
  const stop = async (): Promise<void> => {
    await Promise.all(nodes.map((node) => node.kill()));
    removeFolder(home);
  };
  try {
    for (const node of nodes) await node.start();
  } catch (error) {
    await stop();
    throw error;
  }
  return { host: LOOPBACK, port: clientPort(options), home, dataNode, stop };
}

/**
 * The whole of a script that needs a server: `prepare` runs with the machine's network, and `body` beside a fresh server in a
 * private one, with IOTDB_TEST_SERVER set. If that is set already, both run here, against that server.
 */
export async function withServer(
  prepare: () => unknown,
  body: (server: Address) => unknown,
  options?: ServerOptions,
): Promise<void> {
  if (process.env.IOTDB_TEST_SERVER) {
    const server = testServer();
    await prepare();
    await body(server);
    return;
  }
  const prepareAll = async (): Promise<void> => {
    await ensureServerJars();
    await prepare();
  };
  await inPrivateNetwork(prepareAll, async () => {
    progress(`Starting IoTDB ${serverVersion()}`);
    const server = await startServer(options);
    process.env.IOTDB_TEST_SERVER = `${server.host}:${server.port}`;
    try {
      await body(server);
    } finally {
      await server.stop();
    }
  });
}
