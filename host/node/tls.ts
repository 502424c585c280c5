/** The import socket_secure, on the broker's thread. */
import { createPrivateKey, X509Certificate } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { isIP, type Socket } from "node:net";
import tls, { type SecureContext, type TLSSocket } from "node:tls";
import { LAYOUT } from "../../idl/boundary.ts";
import { HostFailure } from "./host-failure.ts";
import type { TlsRequest } from "./powers.ts";

/** Debian's, Red Hat's, SUSE's and Alpine's. */
const SYSTEM_BUNDLES = [
  "/etc/ssl/certs/ca-certificates.crt",
  "/etc/pki/tls/certs/ca-bundle.crt",
  "/etc/ssl/ca-bundle.pem",
  "/etc/ssl/cert.pem",
];

const toPem = (der: Uint8Array): string => new X509Certificate(der).toString();

/** Undefined leaves the choice to Node, which has a list of its own, and reads the system's store only from 22.15 on. */
function systemRoots(): string[] | Buffer | undefined {
  const bundle = process.env.SSL_CERT_FILE ?? (process.platform === "linux" ? SYSTEM_BUNDLES.find(existsSync) : undefined);
  return bundle ? readFileSync(bundle) : (tls as { getCACertificates?(kind: string): string[] }).getCACertificates?.("system");
}

function contextOf({ verify, roots, chain, key }: TlsRequest): SecureContext | HostFailure {
  let blame: HostFailure["code"] = "HOST_UNTRUSTED";
  try {
    const ca = verify === LAYOUT.VERIFY_NONE ? [] : roots.length > 0 ? roots.map(toPem) : systemRoots();
    if (chain.length === 0) return tls.createSecureContext({ minVersion: "TLSv1.2", ca });
    blame = "HOST_IDENTITY_UNUSABLE";
    const secret = createPrivateKey({ key: Buffer.from(key), format: "der", type: "pkcs8" }).export({
      format: "pem",
      type: "pkcs8",
    });
    return tls.createSecureContext({ minVersion: "TLSv1.2", ca, cert: chain.map(toPem).join(""), key: secret });
  } catch (error) {
    return new HostFailure(blame, (error as Error).message);
  }
}

function judge(socket: TLSSocket, { name, verify }: TlsRequest): HostFailure | undefined {
  if (verify === LAYOUT.VERIFY_NONE) return undefined;
  if (!socket.authorized) {
    const reason = String(socket.authorizationError);
    return new HostFailure(/^CERT_(HAS_EXPIRED|NOT_YET_VALID)$/.test(reason) ? "HOST_EXPIRED" : "HOST_UNTRUSTED", reason);
  }
  if (verify === LAYOUT.VERIFY_CHAIN) return undefined;
  const certificate = socket.getPeerX509Certificate();
  const match = isIP(name) ? certificate?.checkIP(name) : certificate?.checkHost(name, { partialWildcards: false });
  return match === undefined ? new HostFailure("HOST_MISNAMED", "the certificate is for another name") : undefined;
}

export function isIdentityAlert(error: Error): boolean {
  return /alert (\w+ certificate|certificate \w+|unknown ca|access denied)/.test(error.message);
}

/** Reports the verdict on the server's certificate to `done`, unless the socket that it returns fails first. */
export function startTls(socket: Socket, request: TlsRequest, done: (failure?: HostFailure) => void): TLSSocket | undefined {
  const secureContext = contextOf(request);
  if (secureContext instanceof HostFailure) return void done(secureContext);
  const servername = isIP(request.name) ? undefined : request.name;
  // The verdict is judge's, which tells the causes apart and which no environment variable overrules.
  const secured = tls.connect({
    socket,
    secureContext,
    servername,
    rejectUnauthorized: false,
    checkServerIdentity: () => undefined,
  });
  secured.disableRenegotiation();
  return secured.once("secureConnect", () => {
    const failure = judge(secured, request);
    if (failure) secured.destroy();
    done(failure);
  });
}
