import { stringFromUnits } from "../host/answer";
import { Der, INTEGER, OBJECT_ID, OCTET_STRING, SEQUENCE, readDer } from "./der";
import { isCertificate, toPkcs8 } from "./x509";

const BEGIN = "-----BEGIN ";
const END = "-----END ";
const DASHES = "-----";
const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const MAX_LABEL_LENGTH = 40;
const JKS_START: u32 = 0xfeedfeed;
const JCEKS_START: u32 = 0xcececece;

/**
 * PEM is ASCII, so without zero bytes and bytes over 127 it reads the same in UTF-8, UTF-16 and any code page, with or without
 * a byte-order mark, and even where files of several encodings were joined.
 */
function asciiOf(bytes: Uint8Array): string {
  const units = new Uint16Array(bytes.length);
  let count = 0;
  for (let i = 0; i < bytes.length; i++) if (bytes[i] > 0 && bytes[i] < 0x80) units[count++] = bytes[i];
  return stringFromUnits(units.dataStart, count);
}

/** Empty if the text is not base64. */
function decodeBase64(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  let size = 0;
  for (let i = 0, bits = 0, bitCount = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code <= 0x20 || code == 0x3d) continue;
    let digit = 0;
    while (digit < BASE64.length && BASE64.charCodeAt(digit) != code) digit++;
    if (digit == BASE64.length) return new Uint8Array(0);
    bits = (bits << 6) | digit;
    bitCount += 6;
    if (bitCount < 8) continue;
    bitCount -= 8;
    bytes[size++] = bits >> bitCount;
  }
  return bytes.subarray(0, size);
}

/** What a file without a PEM block is, and how to make one of it. */
function describeOther(bytes: Uint8Array): string {
  if (bytes.length == 0) return "is empty";
  const start = bytes.length >= 4 ? bswap<u32>(load<u32>(bytes.dataStart)) : 0;
  if (start == JKS_START || start == JCEKS_START) {
    return "is a Java key store (JKS), not PEM. Export a certificate with keytool -exportcert -rfc, or the store as PKCS#12";
  }
  const der = readDer(bytes);
  if (isCertificate(der)) return "is a DER certificate, not PEM. Convert it with openssl x509 -inform der";
  if (toPkcs8(der) !== null || der.startsWith([SEQUENCE, OCTET_STRING])) {
    return "is a DER private key, not PEM. Convert it with openssl pkey -inform der";
  }
  // Some writers of PKCS#12 leave the outer length open, which DER forbids. Version 3 follows it.
  if (der.startsWith([INTEGER, SEQUENCE]) || start == 0x30800201) {
    return "is a PKCS#12 file (.p12 or .pfx), not PEM. Convert it with openssl pkcs12 -nodes";
  }
  if (der.startsWith([OBJECT_ID]))
    return "is a PKCS#7 file (.p7b), not PEM. Convert it with openssl pkcs7 -inform der -print_certs";
  return `is not PEM: it has no line that starts with ${BEGIN.trim()}`;
}

/** The certificates and private keys of a file (RFC 7468). Text and other blocks around them are passed over. */
export class PemFile {
  readonly certificates: Der[] = [];
  /** As PKCS#8. */
  readonly keys: Der[] = [];
  hasEncryptedKey: bool = false;
  /** The label of the first block of another kind. */
  otherLabel: string = "";
  /** Why the file is of no use, to follow its name in a sentence; empty if it is sound. */
  flaw: string = "";

  read(bytes: Uint8Array): void {
    const pieces = asciiOf(bytes).split(BEGIN);
    if (pieces.length == 1) this.flaw = describeOther(bytes);
    for (let i = 1; i < pieces.length && this.flaw == ""; i++) {
      const problem = this.readBlock(pieces[i]);
      if (problem != "") this.flaw = `is damaged: its block ${i} ${problem}`;
    }
  }

  /** Takes the text after a BEGIN, and returns what is wrong with it. */
  private readBlock(text: string): string {
    const labelEnd = text.indexOf(DASHES);
    if (labelEnd <= 0 || labelEnd > MAX_LABEL_LENGTH) return "has a broken BEGIN line";
    const label = text.substring(0, labelEnd);
    const bodyEnd = text.indexOf(END + label + DASHES, labelEnd + DASHES.length);
    if (bodyEnd < 0) return "has no END line";
    const body = text.substring(labelEnd + DASHES.length, bodyEnd);

    const isKey = label == "PRIVATE KEY" || label == "RSA PRIVATE KEY" || label == "EC PRIVATE KEY";
    if (label == "ENCRYPTED PRIVATE KEY" || (isKey && body.includes("4,ENCRYPTED"))) {
      this.hasEncryptedKey = true;
    } else if (isKey) {
      const key = toPkcs8(readDer(decodeBase64(body)));
      if (key === null) return "is not a whole private key";
      this.keys.push(key);
    } else if (label == "CERTIFICATE" || label == "X509 CERTIFICATE") {
      const certificate = readDer(decodeBase64(body));
      if (!isCertificate(certificate)) return "is not a whole certificate";
      this.certificates.push(certificate);
    } else if (this.otherLabel == "") {
      this.otherLabel = label;
    }
    return "";
  }
}
