import {
  HOST_EXPIRED,
  HOST_FAILED,
  HOST_IDENTITY_REFUSED,
  HOST_IDENTITY_UNUSABLE,
  HOST_INTERRUPTED,
  HOST_MISNAMED,
  HOST_TIMED_OUT,
  HOST_UNSUPPORTED,
  HOST_UNTRUSTED,
  WAIT_FOREVER,
  socket_secure,
} from "../../../build/generated/core/host";
import { lastHostError, toUtf8 } from "../../host/answer";
import { Endpoint, cannotConnect } from "./endpoint";
import { Cause, Failure } from "../failure";
import { Patience } from "../patience";
import { TlsOptions } from "./session-options";
import { findPlainSpeaker } from "./wrong-port";

/** A plain IoTDB takes the start of a handshake for that of a huge frame, and waits. After so long a silence, we ask it plainly. */
const SUSPICIOUS_SILENCE_MS = 2000;
const PROBE_MS = 2000;

export function identityHint(tls: TlsOptions): string {
  return tls.chain.size == 0
    ? "If the server demands a client certificate, set the keys sslcert and sslkey"
    : "The server may have refused the client certificate of the key sslcert";
}

function explainTlsFailure(hostResult: i32, endpoint: Endpoint, tls: TlsOptions): string {
  const detail = lastHostError();
  if (hostResult == HOST_EXPIRED) {
    return "the server's certificate, or one that signed it, has expired or is not yet valid. Renew it or check this machine's clock; the key sslverify=none would skip every check";
  }
  if (hostResult == HOST_UNTRUSTED) {
    const store = tls.roots.size == 0 ? "the system's trust store" : "the certificates of sslca";
    return `the server's certificate is not trusted by ${store} (${detail}). Set the key sslca to a file with its root certificate`;
  }
  if (hostResult == HOST_MISNAMED) {
    return `the server's certificate is not for ${endpoint.host}. Set the key server to a name that it holds, or set sslverify=ca`;
  }
  if (hostResult == HOST_IDENTITY_REFUSED) {
    return tls.chain.size == 0
      ? `the server demands a client certificate (${detail}). Set the keys sslcert and sslkey`
      : `the server refused the client certificate (${detail}). Check the key sslcert`;
  }
  if (hostResult == HOST_IDENTITY_UNUSABLE)
    return `this system cannot use the certificate and key of sslcert and sslkey (${detail})`;
  if (hostResult == HOST_UNSUPPORTED) return `the key ssl=1 needs TLS, which is not available: ${detail}`;
  return `the TLS handshake failed (${detail}). Does the port speak TLS 1.2 or later? ${identityHint(tls)}`;
}

export function tlsFailure(hostResult: i32, endpoint: Endpoint, tls: TlsOptions): Failure {
  return cannotConnect(endpoint, explainTlsFailure(hostResult, endpoint, tls));
}

/** A certificate holds neither an address's zone nor the dot that ends an absolute name. */
function certifiedName(endpoint: Endpoint): string {
  const name = endpoint.host.split("%")[0];
  return name.length > 1 && name.endsWith(".") ? name.slice(0, -1) : name;
}

export function shakeHands(socket: i32, endpoint: Endpoint, tls: TlsOptions, timeoutMs: i32): i32 {
  const name = toUtf8(certifiedName(endpoint));
  const roots = tls.roots;
  const chain = tls.chain;
  const key = tls.key;
  // prettier-ignore
  return socket_secure(socket, name.start, name.size, tls.verify, roots.start, roots.size, chain.start, chain.size, key.start, key.size, timeoutMs);
}

/** At most half of what is left, so that a slow handshake still has its turn. */
function shareOf(patience: Patience, limitMs: i32): i32 {
  const remainingMs = patience.remainingMs();
  return remainingMs == WAIT_FOREVER ? limitMs : max(1, min(limitMs, remainingMs / 2));
}

function probe(endpoint: Endpoint, patience: Patience): Failure | null {
  const failure = findPlainSpeaker(endpoint, patience.within(shareOf(patience, PROBE_MS)));
  if (failure !== null && failure.cause == Cause.Cancelled) patience.cancel();
  return failure;
}

/** Runs the handshake on a fresh socket. After a failure the caller closes it; there is no going on without TLS. */
export function secureSocket(socket: i32, endpoint: Endpoint, tls: TlsOptions, patience: Patience): Failure | null {
  let result = shakeHands(socket, endpoint, tls, shareOf(patience, SUSPICIOUS_SILENCE_MS));
  const wasSilent = result == HOST_TIMED_OUT;
  let failure: Failure | null = null;
  if (wasSilent) failure = probe(endpoint, patience);
  else if (result == HOST_INTERRUPTED) failure = patience.reasonToStop(result);
  while (failure === null && (result == HOST_TIMED_OUT || result == HOST_INTERRUPTED)) {
    result = shakeHands(socket, endpoint, tls, patience.remainingMs());
    if (result == HOST_TIMED_OUT || result == HOST_INTERRUPTED) failure = patience.reasonToStop(result);
  }
  if (failure !== null && failure.cause == Cause.TimedOut) failure.message += ", in the TLS handshake. Does the port speak TLS?";
  if (failure !== null || result == 0) return failure;

  const reported = tlsFailure(result, endpoint, tls);
  if (result == HOST_FAILED && !wasSilent) failure = probe(endpoint, patience);
  return failure !== null ? failure : reported;
}
