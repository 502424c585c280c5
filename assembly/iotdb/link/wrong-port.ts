import { socket_open } from "../../../build/generated/core/host";
import { readGetProperties, writeGetProperties } from "../../../build/generated/core/rpc";
import { toUtf8 } from "../../host/answer";
import { Channel } from "./channel";
import { Endpoint, cannotConnect, explainOpenFailure } from "./endpoint";
import { Cause, Failure } from "../failure";
import { SPEAKS_HTTP } from "./http-reply";
import { Patience } from "../patience";

const SPEAKS_PLAINLY =
  "The port speaks IoTDB's protocol without TLS. Turn on the server's enable_thrift_ssl, or set the key ssl=0";

function askPlainly(endpoint: Endpoint, compact: bool, patience: Patience): Failure | null {
  const host = toUtf8(endpoint.host);
  const socket = socket_open(host.start, host.size, endpoint.port, patience.remainingMs());
  if (socket < 0) return cannotConnect(endpoint, explainOpenFailure(socket));
  const channel = new Channel(socket, endpoint, compact);
  const trip = channel.begin();
  writeGetProperties(channel.writer, trip.sequenceId);
  let failure = channel.send(patience);
  if (failure === null) failure = channel.receive(trip, patience);
  if (failure === null) {
    readGetProperties(channel.open(trip), trip.sequenceId);
    failure = channel.readFailure();
  }
  trip.discard();
  channel.close(new Failure(Cause.Lost, "The connection was closed"));
  return failure;
}

/**
 * Finds out whether a port that fails at TLS speaks something else, with a plain request that holds nothing of the user's.
 * Null if it cannot tell. Only a cancel passes through as itself.
 */
export function findPlainSpeaker(endpoint: Endpoint, patience: Patience): Failure | null {
  let failure = askPlainly(endpoint, false, patience);
  if (failure !== null && failure.cause == Cause.Lost) failure = askPlainly(endpoint, true, patience);
  if (failure === null || failure.cause == Cause.Rejected) return cannotConnect(endpoint, SPEAKS_PLAINLY);
  if (failure.message == SPEAKS_HTTP) return cannotConnect(endpoint, SPEAKS_HTTP);
  if (failure.cause == Cause.Cancelled) return failure;
  return null;
}
