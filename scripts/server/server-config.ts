import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { serverJarsFolder } from "./server-jars.ts";

export interface ServerOptions {
  precision?: "ms" | "us" | "ns";
  /** Thrift's compact protocol instead of the binary one. */
  compact?: boolean;
  /** A PKCS#12 file. The client port then speaks TLS only. */
  keyStore?: { path: string; password: string };
  /** Added to all seven ports. Servers that run together need offsets that differ by 1 to 9, or by 100 and more. */
  portOffset?: number;
  /** The `portOffset` of a running server. This one is then a further DataNode of its cluster, with no ConfigNode. */
  joinsOffset?: number;
  /** The DataNode's heap. */
  heapMiB?: number;
  /** Full JIT compilation, for measurements; the default starts faster and runs slower. */
  optimize?: boolean;
  /** Further lines of iotdb-system.properties. */
  properties?: Readonly<Record<string, string | number | boolean>>;
}

export type NodeKind = "ConfigNode" | "DataNode";

export const LOOPBACK = "127.0.0.1";
const OPENED_PACKAGES = ["java.util.concurrent", "java.lang", "java.util", "java.nio", "java.io", "java.net"];
const MAIN_CLASSES: Record<NodeKind, string> = {
  ConfigNode: "org.apache.iotdb.confignode.service.ConfigNode",
  DataNode: "org.apache.iotdb.db.service.DataNode",
};

/** The main classes log at INFO, since that is where a node says that it is ready. */
const LOGBACK = `<configuration>
  <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>%d{HH:mm:ss.SSS} %level %logger{0} %msg%n</pattern></encoder>
  </appender>
  <logger name="${MAIN_CLASSES.ConfigNode}" level="INFO"/>
  <logger name="${MAIN_CLASSES.DataNode}" level="INFO"/>
  <root level="WARN"><appender-ref ref="out"/></root>
</configuration>`;

export function clientPort({ portOffset = 0 }: ServerOptions): number {
  return 6667 + portOffset;
}

function systemProperties(options: ServerOptions): NonNullable<ServerOptions["properties"]> {
  const { portOffset = 0, keyStore } = options;
  const seed = `${LOOPBACK}:${10710 + (options.joinsOffset ?? portOffset)}`;
  return {
    cluster_name: "defaultCluster",
    cn_seed_config_node: seed,
    dn_seed_config_node: seed,
    cn_internal_address: LOOPBACK,
    dn_internal_address: LOOPBACK,
    dn_rpc_address: LOOPBACK,
    dn_rpc_port: clientPort(options),
    cn_internal_port: 10710 + portOffset,
    cn_consensus_port: 10720 + portOffset,
    dn_internal_port: 10730 + portOffset,
    dn_mpp_data_exchange_port: 10740 + portOffset,
    dn_schema_region_consensus_port: 10750 + portOffset,
    dn_data_region_consensus_port: 10760 + portOffset,
    cn_metric_level: "OFF",
    dn_metric_level: "OFF",
    // At the default, a disk with under 5 % free makes the node read-only.
    disk_space_warning_threshold: 0.001,
    // Each database reserves direct memory for these buffers, and the suites make many databases.
    wal_buffer_size_in_byte: 4 << 20,
    schema_region_ratis_log_appender_buffer_size_max: 4 << 20,
    timestamp_precision: options.precision ?? "ms",
    dn_rpc_thrift_compression_enable: options.compact ?? false,
    ...(keyStore && { enable_thrift_ssl: true, key_store_path: keyStore.path, key_store_pwd: keyStore.password }),
    ...options.properties,
  };
}

export function writeConfiguration(home: string, options: ServerOptions): void {
  const lines = Object.entries(systemProperties(options)).map(([key, value]) => `${key}=${value}\n`);
  writeFileSync(join(home, "iotdb-system.properties"), lines.join(""));
  writeFileSync(join(home, "logback.xml"), LOGBACK);
}

export function javaCommand(kind: NodeKind, home: string, { heapMiB = 2048, optimize = false }: ServerOptions): string[] {
  const isData = kind === "DataNode";
  const folders = isData
    ? ["IOTDB_HOME", "IOTDB_DATA_HOME", "IOTDB_CONF", "IOTDB_LOG_DIR"]
    : ["CONFIGNODE_HOME", "CONFIGNODE_DATA_HOME", "CONFIGNODE_CONF", "CONFIGNODE_LOGS"];
  return [
    "java",
    ...(isData ? [`-Xmx${heapMiB}m`, "-XX:MaxDirectMemorySize=2g", "-DOFF_HEAP_MEMORY=2G"] : ["-Xmx512m"]),
    ...(isData && optimize ? ["-XX:+UseParallelGC"] : ["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"]),
    "-Xms256m",
    "-XX:-UsePerfData",
    "-XX:+UnlockDiagnosticVMOptions",
    "-XX:-BytecodeVerificationRemote",
    ...[...folders, "TSFILE_HOME", "TSFILE_CONF", "java.io.tmpdir"].map((name) => `-D${name}=${home}`),
    `-Dlogback.configurationFile=${join(home, "logback.xml")}`,
    "-Diotdb-foreground=yes",
    "-Dfile.encoding=UTF-8",
    "-Dsun.jnu.encoding=UTF-8",
    ...OPENED_PACKAGES.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
    ...["-cp", join(serverJarsFolder(), "*"), MAIN_CLASSES[kind], "-s"],
  ];
}
