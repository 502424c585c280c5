import { HOST_INTERRUPTED, HOST_TIMED_OUT, socket_close, socket_open } from "../../../build/generated/core/host";
import { toUtf8 } from "../../host/answer";
import { Channel, Trip } from "../link/channel";
import { Endpoint, cannotConnect, explainOpenFailure } from "../link/endpoint";
import { shakeHands, tlsFailure } from "../link/secure-socket";
import { SessionOptions } from "../link/session-options";
import { Cause, Failure } from "../failure";
import { Patience } from "../patience";
import { FactsRequest, Login, askForSession, takeSession } from "./login";

/** A login that a chore makes bit by bit, so that it loses nothing when its turn ends. */
export class GradualLogin {
  readonly login: Login = new Login();
  private socket: i32 = -1;
  private greeting: Trip | null = null;
  private facts: FactsRequest | null = null;

  constructor(
    private readonly options: SessionOptions,
    private readonly endpoint: Endpoint,
    private readonly compact: bool,
  ) {}

  /** True once it has ended, well or with the login's `failure`. */
  step(connectLimitMs: i32, sending: Patience): bool {
    const login = this.login;
    if (login.channel === null && this.connect(connectLimitMs)) {
      login.channel = new Channel(this.socket, this.endpoint, this.compact);
      this.greeting = askForSession(login.channel!, this.options, this.options.zoneId, sending);
    }
    const channel = login.channel;
    if (channel === null) return login.failure !== null;
    if (this.facts === null) {
      if (!channel.hasCome(this.greeting!)) return false;
      login.failure = takeSession(login, channel, this.greeting!, sending);
      if (login.failure !== null) return true;
      this.facts = new FactsRequest(login, channel, sending);
    }
    if (!channel.hasCome(this.facts!.lastTrip)) return false;
    login.failure = this.facts!.take(sending);
    return true;
  }

  /** For a login that has failed, or is no longer wanted. */
  abandon(): void {
    const channel = this.login.channel;
    if (channel !== null) channel.close(new Failure(Cause.Lost, "The connection was closed"));
    else if (this.socket >= 0) socket_close(this.socket);
  }

  /** Whether the socket is ready for requests. An interrupt is left for the call that it is meant for. */
  private connect(limitMs: i32): bool {
    if (this.socket < 0 && limitMs > 0) {
      const host = toUtf8(this.endpoint.host);
      this.socket = socket_open(host.start, host.size, this.endpoint.port, limitMs);
      if (this.socket < 0 && this.socket != HOST_INTERRUPTED)
        this.login.failure = cannotConnect(this.endpoint, explainOpenFailure(this.socket));
    }
    const tls = this.options.tls;
    if (this.socket < 0 || tls === null) return this.socket >= 0;
    const result = shakeHands(this.socket, this.endpoint, tls, 1);
    if (result < 0 && result != HOST_TIMED_OUT && result != HOST_INTERRUPTED)
      this.login.failure = tlsFailure(result, this.endpoint, tls);
    return result == 0;
  }
}
