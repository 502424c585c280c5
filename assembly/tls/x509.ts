import { BIT_STRING, Der, FIELD_0, FIELD_1, INTEGER, OCTET_STRING, SEQUENCE, areEqual, bytesOf, readDer, writeDer } from "./der";

// As much of certificates (RFC 5280) and private keys (RFC 5208, 5915 and 8017) as it takes to tell them apart and pair them.

const RSA_ID: u8[] = [0x06, 0x09, 0x2a, 0x86, 0x48, 0x86, 0xf7, 0x0d, 0x01, 0x01, 0x01];
const EC_ID: u8[] = [0x06, 0x07, 0x2a, 0x86, 0x48, 0xce, 0x3d, 0x02, 0x01];
const NO_PARAMETERS: u8[] = [0x05, 0x00];
const VERSION_0: u8[] = [0x02, 0x01, 0x00];

function publicKeyInfoOf(certificate: Der): Der {
  const body = certificate.child(0);
  // The version is the one field before it that may be left out.
  return body.child(body.child(0).tag == FIELD_0 ? 6 : 5);
}

export function isCertificate(der: Der): bool {
  return der.startsWith([SEQUENCE, SEQUENCE, BIT_STRING]) && publicKeyInfoOf(der).startsWith([SEQUENCE, BIT_STRING]);
}

function wrapKey(algorithm: u8[], parameters: Uint8Array, key: Der): Der {
  const identifier = writeDer(SEQUENCE, [bytesOf(algorithm), parameters]);
  return readDer(writeDer(SEQUENCE, [bytesOf(VERSION_0), identifier, writeDer(OCTET_STRING, [key.whole])]));
}

/** A PKCS#8 key as it is, a traditional RSA or EC key as PKCS#8, and null for anything else. */
export function toPkcs8(der: Der): Der | null {
  if (der.startsWith([INTEGER, SEQUENCE, OCTET_STRING])) return der;
  if (der.startsWith([INTEGER, OCTET_STRING, FIELD_0])) return wrapKey(EC_ID, der.child(2).content, der);
  if (der.startsWith([INTEGER, INTEGER]) && der.child(8).tag == INTEGER) return wrapKey(RSA_ID, bytesOf(NO_PARAMETERS), der);
  return null;
}

/** False if the PKCS#8 key is plainly not the certificate's. A key that lacks its public half is left for the host to check. */
export function mayBelongTo(key: Der, certificate: Der): bool {
  const info = publicKeyInfoOf(certificate);
  const algorithm = key.child(1).child(0).whole;
  if (!areEqual(algorithm, info.child(0).child(0).whole)) return false;
  const publicKey = info.child(1).bits;
  const secret = key.child(2).child(0);
  if (areEqual(algorithm, bytesOf(RSA_ID))) return areEqual(secret.child(1).content, readDer(publicKey).child(0).content);
  if (!areEqual(algorithm, bytesOf(EC_ID))) return true;
  const field = secret.child(secret.child(2).tag == FIELD_1 ? 2 : 3);
  const point = field.child(0).bits;
  // After its first byte, a compressed point is the start of the full one.
  const shared = min(point.length, publicKey.length);
  return areEqual(point.subarray(1, shared), publicKey.subarray(1, shared));
}
