import { HOST_DENIED, HOST_NOT_FOUND, HOST_REFUSED, HOST_UNREACHABLE } from "../../../build/generated/core/host";
import { lastHostError } from "../../host/answer";
import { Cause, Failure } from "../failure";

export class Endpoint {
  constructor(
    readonly host: string,
    readonly port: i32,
  ) {}

  toString(): string {
    return this.host.includes(":") ? `[${this.host}]:${this.port}` : `${this.host}:${this.port}`;
  }
}

export function cannotConnect(endpoint: Endpoint, why: string): Failure {
  return new Failure(Cause.Unreachable, `Cannot connect to ${endpoint.toString()}: ${why}`);
}

/** Why socket_open failed, as its likely cause. */
export function explainOpenFailure(hostResult: i32): string {
  if (hostResult == HOST_REFUSED) return "the connection was refused. Is IoTDB running, and is this its port?";
  if (hostResult == HOST_NOT_FOUND) return "the host name is unknown. Check the key server";
  if (hostResult == HOST_DENIED) return "the program that embeds this driver has not granted access to that address";
  if (hostResult == HOST_UNREACHABLE) return `the host is unreachable (${lastHostError()})`;
  return lastHostError();
}
