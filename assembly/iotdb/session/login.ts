import {
  HOST_IDENTITY_REFUSED,
  HOST_INTERRUPTED,
  HOST_TIMED_OUT,
  socket_close,
  socket_open,
} from "../../../build/generated/core/host";
import {
  TSOpenSessionReq,
  readGetProperties,
  readOpenSession,
  readRequestStatementId,
  writeGetProperties,
  writeOpenSession,
  writeRequestStatementId,
} from "../../../build/generated/core/rpc";
import { toUtf8 } from "../../host/answer";
import { Channel, Trip } from "../link/channel";
import { Endpoint, cannotConnect, explainOpenFailure } from "../link/endpoint";
import { Cause, Failure } from "../failure";
import { Patience } from "../patience";
import { lacksTableModel } from "../releases";
import { starSecret } from "./secrets";
import { identityHint, secureSocket, tlsFailure } from "../link/secure-socket";
import { ServerFacts } from "../server-facts";
import { Protocol, SessionOptions } from "../link/session-options";
import { PASSWORD_REFUSALS, failureOf } from "./status";

const PROTOCOL_VERSION = 2;

/** A logged-in socket, or the reason why there is none. */
export class Login {
  failure: Failure | null = null;
  channel: Channel | null = null;
  sessionId: i64 = 0;
  /** One id serves every statement. */
  statementId: i64 = 0;
  readonly server: ServerFacts = new ServerFacts();
}

function sessionRequest(options: SessionOptions, zoneId: string): TSOpenSessionReq {
  const configuration = new Map<string, string>();
  configuration.set("version", "V_1_0");
  configuration.set("sql_dialect", options.isTableModel ? "table" : "tree");
  if (options.isTableModel && options.database != "") configuration.set("db", options.database);
  const request = new TSOpenSessionReq();
  request.clientProtocol = PROTOCOL_VERSION;
  request.zoneId = zoneId;
  request.username = options.user;
  request.password = options.password;
  request.configuration = configuration;
  return request;
}

/** A failure to send closes the channel, and so shows when the reply is taken. */
export function askForSession(channel: Channel, options: SessionOptions, zoneId: string, patience: Patience): Trip {
  const trip = channel.begin();
  writeOpenSession(channel.writer, trip.sequenceId, sessionRequest(options, zoneId));
  channel.send(patience);
  return trip;
}

export function takeSession(login: Login, channel: Channel, trip: Trip, patience: Patience): Failure | null {
  let failure = channel.receive(trip, patience);
  if (failure !== null) return failure;
  const reply = readOpenSession(channel.open(trip), trip.sequenceId);
  trip.discard();
  failure = channel.readFailure();
  if (failure !== null) return failure;
  login.sessionId = reply.sessionId;
  return failureOf(reply.status);
}

function openSession(
  login: Login,
  channel: Channel,
  options: SessionOptions,
  zoneId: string,
  patience: Patience,
): Failure | null {
  return takeSession(login, channel, askForSession(channel, options, zoneId, patience), patience);
}

/** Asks for the server's properties and a statement id, both at once. */
export class FactsRequest {
  readonly lastTrip: Trip;
  private readonly propertiesTrip: Trip;

  constructor(
    private readonly login: Login,
    private readonly channel: Channel,
    patience: Patience,
  ) {
    const propertiesTrip = channel.begin();
    writeGetProperties(channel.writer, propertiesTrip.sequenceId);
    const idTrip = channel.begin();
    writeRequestStatementId(channel.writer, idTrip.sequenceId, login.sessionId);
    channel.send(patience);
    this.propertiesTrip = propertiesTrip;
    this.lastTrip = idTrip;
  }

  take(patience: Patience): Failure | null {
    const channel = this.channel;
    let failure = channel.receive(this.lastTrip, patience);
    if (failure !== null) return failure;
    const properties = readGetProperties(channel.open(this.propertiesTrip), this.propertiesTrip.sequenceId);
    failure = channel.readFailure();
    if (failure !== null) return failure;
    this.login.statementId = readRequestStatementId(channel.open(this.lastTrip), this.lastTrip.sequenceId);
    this.propertiesTrip.discard();
    this.lastTrip.discard();
    failure = channel.readFailure();
    return failure !== null ? failure : this.login.server.learn(properties);
  }
}

/** The application's ticks, and values that the driver has converted already, would mean other times in another unit. */
function checkPrecision(server: ServerFacts, endpoint: Endpoint, expected: string): Failure | null {
  if (expected == "" || server.precision == expected) return null;
  const difference = `its timestamp precision is ${server.precision}, but this connection began with ${expected}`;
  return cannotConnect(endpoint, `${difference}. Open a new connection`);
}

function greet(login: Login, channel: Channel, options: SessionOptions, patience: Patience): Failure | null {
  let failure = openSession(login, channel, options, options.zoneId, patience);
  // A server whose Java is older than a zone's name throws. It has not refused the password, so a second try is safe.
  if (failure !== null && failure.cause == Cause.Rejected && options.fallbackZoneId != "") {
    failure = openSession(login, channel, options, options.fallbackZoneId, patience);
  }
  if (failure !== null && failure.isServersWord) failure.message = starSecret(failure.message, options.password);
  if (failure !== null && failure.cause == Cause.Rejected) failure.message += ` (does it know the timezone ${options.zoneId}?)`;
  if (failure === null) failure = new FactsRequest(login, channel, patience).take(patience);
  if (failure === null) failure = checkPrecision(login.server, channel.endpoint, options.precision);
  if (failure !== null || !options.isTableModel || !lacksTableModel(login.server)) return failure;
  return new Failure(Cause.Rejected, `IoTDB ${login.server.version} has no table model; set the key isTableModel=0`);
}

function openSocket(login: Login, endpoint: Endpoint, patience: Patience): i32 {
  const host = toUtf8(endpoint.host);
  let socket = HOST_INTERRUPTED;
  while (socket < 0 && login.failure === null) {
    socket = socket_open(host.start, host.size, endpoint.port, patience.remainingMs());
    if (socket == HOST_TIMED_OUT && patience.limitMs == 0) login.failure = cannotConnect(endpoint, "the attempt timed out");
    else if (socket == HOST_TIMED_OUT || socket == HOST_INTERRUPTED) login.failure = patience.reasonToStop(socket);
    else if (socket < 0) login.failure = cannotConnect(endpoint, explainOpenFailure(socket));
  }
  return socket;
}

function logInWith(options: SessionOptions, endpoint: Endpoint, compact: bool, patience: Patience): Login {
  const login = new Login();
  const socket = openSocket(login, endpoint, patience);
  if (socket < 0) return login;
  const tls = options.tls;
  if (tls !== null) login.failure = secureSocket(socket, endpoint, tls, patience);
  if (login.failure !== null) {
    socket_close(socket);
    return login;
  }
  const channel = new Channel(socket, endpoint, compact);
  login.channel = channel;
  const failure = greet(login, channel, options, patience);
  if (failure !== null) login.failure = channel.close(failure);
  if (tls !== null && channel.lostBy == HOST_IDENTITY_REFUSED) login.failure = tlsFailure(channel.lostBy, endpoint, tls);
  return login;
}

/** A server closes the socket without a word on a client of the other Thrift protocol. */
function wasShunned(login: Login): bool {
  const channel = login.channel;
  const failure = login.failure;
  return channel !== null && failure !== null && failure.cause == Cause.Lost && !channel.hasReceived;
}

function logInAt(options: SessionOptions, endpoint: Endpoint, patience: Patience): Login {
  let login = logInWith(options, endpoint, options.protocol == Protocol.Compact, patience);
  if (options.protocol == Protocol.Auto && wasShunned(login)) login = logInWith(options, endpoint, true, patience);
  const failure = login.failure;
  if (failure === null || failure.cause == Cause.Unreachable) return login;

  if (wasShunned(login)) {
    const tls = options.tls;
    const tlsHint = tls === null ? "If it speaks TLS, set the key ssl=1" : identityHint(tls);
    const hint = `${options.protocol == Protocol.Auto ? "Is this IoTDB's RPC port?" : "Try the key protocol=auto."} ${tlsHint}`;
    login.failure = cannotConnect(endpoint, `the server closed the connection without a reply. ${hint}`);
  } else if (failure.cause == Cause.Lost || failure.cause == Cause.Malformed) {
    login.failure = cannotConnect(endpoint, failure.message);
  } else {
    login.failure = new Failure(failure.cause, `Cannot log in at ${endpoint.toString()}: ${failure.message}`, failure.code);
  }
  return login;
}

/** Tries each server in turn, from `first` on. A refused password ends the search, as repeating it can lock the account. */
export function logIn(options: SessionOptions, first: i32, patience: Patience): Login {
  const count = options.endpoints.length;
  let last: Failure | null = null;
  const failed = new Login();
  for (let i = 0; i < count; i++) {
    // A silent server must leave time for the others.
    const share =
      patience.limitMs == 0 || i == count - 1 ? patience : patience.within(max(1, patience.remainingMs() / (count - i)));
    const login = logInAt(options, options.endpoints[(first + i) % count], share);
    const failure = login.failure;
    if (failure === null || failure.cause == Cause.Cancelled || PASSWORD_REFUSALS.includes(failure.code)) return login;
    if (last === null) failed.failure = failure;
    else last.next = failure;
    last = failure;
  }
  return failed;
}
