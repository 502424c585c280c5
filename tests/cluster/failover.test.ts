import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { HostFailure } from "../../host/node/host-failure.ts";
import { type Network, systemClock } from "../../host/node/powers.ts";
import { tcp } from "../../host/node/tcp.ts";
import { startServer, type Server, type ServerOptions } from "../../scripts/server/server.ts";
import { type Connection, Driver, odbc, OdbcError } from "../support/driver.ts";
import { runInPrivateNetwork } from "../support/own-server.ts";
import { bindRows, watchRows } from "../support/parameters.ts";

const FIRST_OFFSET = 400;
/** Ratis answers a write once two of the three nodes have it. The default protocol answers first and copies later. */
const REPLICATED = {
  schema_replication_factor: 3,
  data_replication_factor: 3,
  data_region_consensus_protocol_class: "org.apache.iotdb.consensus.ratis.RatisConsensus",
  data_region_ratis_log_appender_buffer_size_max: 4 << 20,
};
const ACKNOWLEDGED_WRITES = 20;
const RECOVERY_LIMIT_MS = 180_000;

const servers: Server[] = [];
let inUse: Server;
/** The next request that matches this is its node's last. */
let fatalRequest: RegExp | undefined;

const watchedNetwork: Network = {
  open(host, port, timeoutMs, interrupt) {
    const socket = tcp.open(host, port, timeoutMs, interrupt);
    if (socket instanceof HostFailure) return socket;
    inUse = servers.find((server) => server.port === port)!;
    let isKilled = false;
    return {
      send(data, timeoutMs) {
        const result = socket.send(data, timeoutMs);
        if (!fatalRequest?.test(Buffer.from(data).toString("latin1"))) return result;
        fatalRequest = undefined;
        isKilled = true;
        void inUse.dataNode.kill();
        return result;
      },
      receive(out, timeoutMs) {
        // On a busy machine a reply can outrun the signal. It is dropped, so that every run has a write in doubt.
        for (;;) {
          const result = socket.receive(out, timeoutMs);
          if (!isKilled || result === 0 || result instanceof HostFailure) return result;
        }
      },
      close: () => socket.close(),
    };
  },
};

function connect(to: Server[]): Connection {
  const allows = (name: string, number: number) => to.some(({ host, port }) => host === name && port === number);
  const driver = new Driver({ powers: { sockets: { network: watchedNetwork, allows }, clock: systemClock } });
  return driver.connect(`server=${to.map(({ host, port }) => `${host}:${port}`).join(",")};connecttimeoutms=120000`);
}

/** A cluster that has lost or regained a node refuses work until it has chosen new leaders. */
async function onceRecovered<Result>(action: () => Result): Promise<Result> {
  for (const deadline = Date.now() + RECOVERY_LIMIT_MS; ; await sleep(500)) {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof OdbcError) || Date.now() > deadline) throw error;
      console.log(`Trying again after: ${error.message}`);
    }
  }
}

/** Writes rows that are numbered by their time, each once, and keeps what the driver said of them. */
class Writer {
  readonly acknowledged: number[] = [];
  readonly inDoubt: number[] = [];
  private nextTime = 0;
  private readonly statement;
  private readonly outcome;

  constructor(
    connection: Connection,
    table: string,
    private readonly rowCount: number,
  ) {
    this.statement = connection.statement();
    this.statement.ok("SQLPrepareW", `INSERT INTO ${table} (time, device, note) VALUES (?, ?, ?)`, odbc.SQL_NTS);
    this.outcome = watchRows(this.statement, rowCount);
  }

  write(): void {
    const times = Array.from({ length: this.rowCount }, () => this.nextTime++);
    const rows = times.map((time) => [BigInt(time), `pump${time % 7}`, `row ${time}`]);
    const earlier = this.acknowledged.length;
    try {
      bindRows(this.statement, rows).ok("SQLExecute");
    } finally {
      this.outcome().statuses.forEach((status, row) => {
        if (status === odbc.SQL_PARAM_SUCCESS) this.acknowledged.push(times[row]);
        if (status === odbc.SQL_PARAM_DIAG_UNAVAILABLE) this.inDoubt.push(times[row]);
      });
    }
    assert.is(this.statement.rowCount(), this.acknowledged.length - earlier);
  }
}

test.before(async () => {
  const common = { heapMiB: 1024, properties: REPLICATED };
  const start = async (options: ServerOptions) => servers.push(await startServer({ ...common, ...options }));
  await start({ portOffset: FIRST_OFFSET });
  await Promise.all([1, 2].map((i) => start({ portOffset: FIRST_OFFSET + i, joinsOffset: FIRST_OFFSET })));
});

test.after(async () => {
  await Promise.all(servers.map((server) => server.stop()));
});

let killed: Server | undefined;

for (const { name, table, rowCount, request } of [
  // Single rows become tablets if they follow each other quickly enough.
  { name: "single statements", table: "singles", rowCount: 1, request: /INSERT|insertTablet/ },
  { name: "parameter arrays", table: "arrays", rowCount: 500, request: /insertTablet/ },
]) {
  test(`${name}: the node in use is killed in a write, and the other two have every acknowledged row`, async () => {
    await killed?.dataNode.start();
    const connection = connect(killed ? [...servers].reverse() : servers);
    await onceRecovered(() => connection.query("CREATE DATABASE IF NOT EXISTS plant"));
    connection.query("USE plant");
    await onceRecovered(() => connection.query(`CREATE TABLE IF NOT EXISTS ${table} (device STRING TAG, note STRING FIELD)`));
    const writer = new Writer(connection, table, rowCount);
    for (let i = 0; i < ACKNOWLEDGED_WRITES; i++) await onceRecovered(() => writer.write());

    const victim = (killed = inUse);
    const doubtsBefore = writer.inDoubt.length;
    fatalRequest = request;
    let failure: OdbcError | undefined;
    try {
      writer.write();
    } catch (error) {
      failure = error;
    }
    const killedAtMs = Date.now();
    assert.is(failure?.state, "08S01");
    assert.is(writer.inDoubt.length - doubtsBefore, rowCount);
    assert.ok(connection.isDead());

    await onceRecovered(() => writer.write());
    const outageMs = Date.now() - killedAtMs;
    for (let i = 1; i < ACKNOWLEDGED_WRITES; i++) await onceRecovered(() => writer.write());
    assert.not.ok(connection.isDead());
    assert.is.not(inUse, victim);
    assert.ok(writer.acknowledged.length >= 2 * ACKNOWLEDGED_WRITES * rowCount);

    const inDoubt = new Set(writer.inDoubt);
    for (const survivor of servers.filter((server) => server !== victim)) {
      const rows = await onceRecovered(() => connect([survivor]).query(`SELECT time, note FROM plant.${table} ORDER BY time`));
      assert.equal(
        rows.filter(([time]) => !inDoubt.has(Number(time))),
        writer.acknowledged.map((time) => [BigInt(time), `row ${time}`]),
      );
    }
    console.log(`${writer.acknowledged.length} rows acknowledged, ${inDoubt.size} in doubt; writing again after ${outageMs} ms`);
  });
}

await runInPrivateNetwork(test);
