/** Relays from a port on loopback to BENCH_HOST and BENCH_PORT, with half of a round trip's delay in each direction. */
import { connect, createServer, type Socket } from "node:net";

const [port, roundTripMs] = process.argv.slice(2).map(Number);

function forward(from: Socket, to: Socket): void {
  from.setNoDelay();
  from.on("data", (bytes) => setTimeout(() => to.write(bytes), roundTripMs / 2));
  from.on("close", () => setTimeout(() => to.end(), roundTripMs / 2));
  from.on("error", () => to.destroy());
}

createServer((client) => {
  const server = connect(Number(process.env.BENCH_PORT), process.env.BENCH_HOST);
  forward(client, server);
  forward(server, client);
}).listen(port, "127.0.0.1", () => console.log("ready"));
