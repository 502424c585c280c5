// The archive and the Debian package. Both take the driver as buildLinuxDriver left it.
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { thirdPartyLicenses } from "./licenses.ts";
import { LINUX_DRIVER } from "../system/paths.ts";
import { DESCRIPTION, PACKAGE_NAME, PUBLISHER, VERSION } from "../build/product.ts";
import { capture } from "../system/run.ts";
import { inFolder, projectText, writePackage, type Contents, type PackageOptions } from "./staging.ts";

const LIBRARIES = [LINUX_DRIVER, join(dirname(LINUX_DRIVER), "libwasmtime.so")];

export const archivePath = ({ folder }: PackageOptions): string => join(folder, `${PACKAGE_NAME}-${VERSION}-linux-x64.tar.gz`);
export const debPath = ({ folder }: PackageOptions): string => join(folder, `${PACKAGE_NAME}_${VERSION}_amd64.deb`);

function driverFiles(): Contents {
  const libraries = Object.fromEntries(LIBRARIES.map((path) => [basename(path), readFileSync(path)]));
  return { ...libraries, "register.sh": projectText("packaging/linux/register.sh") };
}

export function buildArchive(options: PackageOptions): string {
  const output = archivePath(options);
  const licenses = { "LICENSE.txt": projectText("LICENSE"), "THIRD-PARTY-LICENSES.txt": thirdPartyLicenses("linux") };
  // Unpacked by root, a file keeps the owner that the archive names.
  const flags = ["--owner=root:0", "--group=root:0", "--sort=name", `--use-compress-program=gzip -${options.isQuick ? 1 : 9}`];
  return writePackage(output, inFolder(PACKAGE_NAME, { ...driverFiles(), ...licenses }), (cwd) =>
    capture("tar", [...flags, "-cf", output, PACKAGE_NAME], { cwd }),
  );
}

function neededGlibc(): string {
  const symbols = capture("objdump", ["--private-headers", ...LIBRARIES]);
  return `2.${Math.max(...[...symbols.matchAll(/GLIBC_2\.(\d+)/g)].map(([, minor]) => Number(minor)))}`;
}

function controlFile(files: Contents): string {
  const sizeBytes = Object.values(files).reduce((sum, content) => sum + Buffer.byteLength(content), 0);
  return `Package: ${PACKAGE_NAME}
Version: ${VERSION.replace("-", "~")}
Architecture: amd64
Maintainer: ${PUBLISHER}
Section: database
Priority: optional
Installed-Size: ${Math.ceil(sizeBytes / 1024)}
Depends: libc6 (>= ${neededGlibc()}), libgcc-s1, odbcinst
Recommends: libssl3 | libssl3t64, ca-certificates
Suggests: unixodbc
Description: ${DESCRIPTION}
 Connects ODBC programs to the time-series database Apache IoTDB, in its table
 model and its tree model. An independent driver, not an Apache release.
`;
}

export function buildDeb(options: PackageOptions): string {
  const output = debPath(options);
  const files = {
    ...inFolder(`usr/lib/${PACKAGE_NAME}`, driverFiles()),
    [`usr/share/doc/${PACKAGE_NAME}/copyright`]: `${projectText("LICENSE")}\n${thirdPartyLicenses("linux")}`,
  };
  const scripts = { postinst: projectText("packaging/linux/postinst"), prerm: projectText("packaging/linux/prerm") };
  const contents = { ...files, ...inFolder("DEBIAN", { control: controlFile(files), ...scripts }) };
  return writePackage(output, contents, (stage) =>
    capture("dpkg-deb", ["--root-owner-group", options.isQuick ? "-Znone" : "-Zxz", "--build", stage, output]),
  );
}
