import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { temporaryFolder } from "../../../scripts/system/cleanup.ts";
import { BUILD } from "../../../scripts/system/paths.ts";
import { capture } from "../../../scripts/system/run.ts";

export interface Profile {
  /** Itself by default. */
  issuer?: string;
  isAuthority?: boolean;
  /** As subjectAltName lists them. */
  names?: string;
  commonName?: string;
  purpose?: "serverAuth" | "clientAuth";
  algorithm?: keyof typeof KEY_OPTIONS;
  /** From and to, counted from now. */
  days?: [number, number];
}

export const LOOPBACK_NAMES = "DNS:localhost,IP:127.0.0.1,IP:::1";
export const STORE_PASSWORD = "key-store";
const KEY_OPTIONS = { rsa: ["rsa:2048"], ec: ["ec", "-pkeyopt", "ec_paramgen_curve:P-256"], ed25519: ["ed25519"] };
const AUTHORITY = `[ca]
default_ca = own
[own]
database = index
serial = serial
new_certs_dir = .
default_md = sha256
unique_subject = no
policy = any
[any]
commonName = supplied
`;

const dateIn = (days: number): string => new Date(Date.now() + days * 86_400_000).toISOString().replace(/[-:T]|\.\d+/g, "");

/** Certificates made with openssl, as NAME.pem and NAME.key, in a folder that Wine can see too. */
export class Certificates {
  readonly folder: string = temporaryFolder("证书", BUILD);

  constructor(profiles: Record<string, Profile>) {
    this.write("authority.cnf", AUTHORITY);
    this.write("index", "");
    for (const [name, profile] of Object.entries(profiles)) this.issue(name, profile);
  }

  path(file: string): string {
    return join(this.folder, file);
  }

  /** The files' text, joined. */
  text(...files: string[]): string {
    return files.map((file) => readFileSync(this.path(file), "utf8")).join("");
  }

  write(file: string, content: string | Uint8Array): string {
    writeFileSync(this.path(file), content);
    return file;
  }

  openssl(words: string, ...more: string[]): string {
    return capture("openssl", [...words.split(" "), ...more], { cwd: this.folder });
  }

  /** Writes NAME.p12. */
  keyStore(name: string): { path: string; password: string } {
    this.openssl(`pkcs12 -export -in ${name}.pem -inkey ${name}.key -out ${name}.p12 -passout pass:${STORE_PASSWORD}`);
    return { path: this.path(`${name}.p12`), password: STORE_PASSWORD };
  }

  private issue(name: string, profile: Profile): void {
    const { issuer, isAuthority = false, names, commonName = name, purpose, algorithm = "ec", days = [-2, 2] } = profile;
    const extensions = [
      `basicConstraints = critical,CA:${isAuthority}`,
      isAuthority && "keyUsage = keyCertSign",
      names && `subjectAltName = ${names}`,
      purpose && `extendedKeyUsage = ${purpose}`,
    ];
    this.write("extensions.cnf", extensions.filter(Boolean).join("\n"));
    this.openssl(
      `req -new -nodes -subj /CN=${commonName} -keyout ${name}.key -out ${name}.csr -newkey`,
      ...KEY_OPTIONS[algorithm],
    );
    const signer = issuer ? `-cert ${issuer}.pem -keyfile ${issuer}.key` : `-selfsign -keyfile ${name}.key`;
    const dates = `-startdate ${dateIn(days[0])} -enddate ${dateIn(days[1])}`;
    const files = `-config authority.cnf -extfile extensions.cnf -in ${name}.csr -out ${name}.pem`;
    this.openssl(`ca -batch -notext -rand_serial ${signer} ${dates} ${files}`);
  }
}
