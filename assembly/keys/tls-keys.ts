import { ByteBuffer } from "as-thrift/assembly";
import { VERIFY_CHAIN, VERIFY_NONE, file_read } from "../../build/generated/core/host";
import { lastHostError, toUtf8 } from "../host/answer";
import { noteGarbage } from "../host/garbage";
import { TlsOptions } from "../iotdb/link/session-options";
import { Der } from "../tls/der";
import { PemFile } from "../tls/pem";
import { mayBelongTo } from "../tls/x509";
import { Config } from "./config";

const USUAL_FILE_BYTES = 16 * 1024;
const MAX_FILE_MIB = 4;

function appendCertificate(list: ByteBuffer, certificate: Der): void {
  store<u32>(list.extend(sizeof<u32>()), certificate.whole.length);
  list.append(certificate.whole.dataStart, certificate.whole.length);
}

function readPemFile(path: string): PemFile {
  // Explorer's "Copy as path" adds quotation marks.
  const isQuoted = path.length > 2 && path.startsWith('"') && path.endsWith('"');
  const name = toUtf8(isQuoted ? path.slice(1, -1) : path);
  let bytes = new Uint8Array(USUAL_FILE_BYTES);
  let size = file_read(name.start, name.size, bytes.dataStart, bytes.length);
  if (size > bytes.length && size <= MAX_FILE_MIB << 20) {
    bytes = new Uint8Array(size);
    size = file_read(name.start, name.size, bytes.dataStart, bytes.length);
  }
  noteGarbage();
  const file = new PemFile();
  if (size < 0) file.flaw = `cannot be read: ${lastHostError()}`;
  else if (size > MAX_FILE_MIB << 20) file.flaw = `is over the limit of ${MAX_FILE_MIB} MiB`;
  else if (size > bytes.length) file.flaw = "changed while it was read";
  else file.read(bytes.subarray(0, size));
  return file;
}

function lackOfCertificate(file: PemFile): string {
  if (file.flaw != "" || file.certificates.length > 0) return file.flaw;
  if (file.keys.length > 0 || file.hasEncryptedKey) return "holds a private key, where a certificate is wanted";
  return `holds a block of the kind ${file.otherLabel}, where a CERTIFICATE is wanted`;
}

function lackOfKey(file: PemFile): string {
  if (file.flaw != "" || file.keys.length > 0) return file.flaw;
  if (file.hasEncryptedKey)
    return "holds an encrypted private key, and the driver takes no passphrase. Decrypt it with openssl pkey";
  if (file.certificates.length > 0) return "holds a certificate, where a private key is wanted";
  return `holds a block of the kind ${file.otherLabel}, where a PRIVATE KEY is wanted`;
}

/** Turns the ssl keys, and the files that they name, into a session's options. */
export class TlsKeys {
  /** Empty unless a file is unfit. */
  complaint: string = "";

  /** Null without ssl=1. */
  read(config: Config): TlsOptions | null {
    if (!config.isOn("ssl")) return null;
    const tls = new TlsOptions();
    if (config.is("sslverify", "ca")) tls.verify = VERIFY_CHAIN;
    if (config.is("sslverify", "none")) tls.verify = VERIFY_NONE;
    if (config.has("sslca")) {
      const file = this.open(config, "sslca");
      this.complain(config, "sslca", lackOfCertificate(file));
      for (let i = 0; i < file.certificates.length; i++) appendCertificate(tls.roots, file.certificates[i]);
    }
    if (config.has("sslcert") || config.has("sslkey")) this.readIdentity(config, tls);
    return tls;
  }

  /** Either key alone may name a file that holds both halves. */
  private readIdentity(config: Config, tls: TlsOptions): void {
    const chainName = config.has("sslcert") ? "sslcert" : "sslkey";
    const keyName = config.has("sslkey") ? "sslkey" : "sslcert";
    const chainFile = this.open(config, chainName);
    const keyFile = keyName == chainName ? chainFile : this.open(config, keyName);
    const chain = chainFile.certificates;
    if (keyName == chainName && keyFile.flaw == "" && !keyFile.hasEncryptedKey) {
      if (keyName == "sslcert" && chain.length > 0 && keyFile.keys.length == 0) {
        this.complain(config, keyName, "holds no private key, so the key sslkey must name one");
      } else if (keyName == "sslkey" && chain.length == 0 && keyFile.keys.length > 0) {
        this.complain(config, keyName, "holds no certificate, so the key sslcert must name one");
      }
    }
    this.complain(config, chainName, lackOfCertificate(chainFile));
    this.complain(config, keyName, lackOfKey(keyFile));
    if (keyFile.keys.length > 1) this.complain(config, keyName, "holds several private keys, where one is wanted");
    if (this.complaint != "") return;

    const key = keyFile.keys[0];
    let own = 0;
    while (own < chain.length && !mayBelongTo(key, chain[own])) own++;
    if (own == chain.length) {
      this.complain(config, keyName, `holds a private key that does not match the certificate of ${chainName}`);
      return;
    }
    tls.key.append(key.whole.dataStart, key.whole.length);
    appendCertificate(tls.chain, chain[own]);
    for (let i = 0; i < chain.length; i++) if (i != own) appendCertificate(tls.chain, chain[i]);
  }

  private open(config: Config, name: string): PemFile {
    const path = config.text(name);
    // Other complaints quote the path, which here may be a private key.
    if (path.includes("-----") && this.complaint == "")
      this.complaint = `The key ${name} takes the path of a PEM file, not its text`;
    return this.complaint == "" ? readPemFile(path) : new PemFile();
  }

  /** The first complaint stays. */
  private complain(config: Config, name: string, flaw: string): void {
    if (this.complaint == "" && flaw != "") this.complaint = `The file '${config.text(name)}' of the key ${name} ${flaw}`;
  }
}
