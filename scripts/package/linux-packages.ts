// The archive and the Debian package. Both take the driver as buildLinuxDriver left it.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { thirdPartyLicenses } from "./licenses.ts";
import { libraryFiles } from "../build/native.ts";
import { type LinuxTarget, TARGETS } from "../build/targets.ts";
import { DESCRIPTION, PACKAGE_NAME, PUBLISHER, VERSION } from "../build/product.ts";
import { capture } from "../system/run.ts";
import { inFolder, projectText, writePackage, type Contents, type PackageOptions } from "./staging.ts";

const DEBIAN_ARCHITECTURES: Record<LinuxTarget, string> = { linux: "amd64", "linux-arm64": "arm64" };

export const archivePath = ({ folder }: PackageOptions, target: LinuxTarget = "linux"): string =>
  join(folder, `${PACKAGE_NAME}-${VERSION}-linux-${TARGETS[target].architecture}.tar.gz`);
export const debPath = ({ folder }: PackageOptions, target: LinuxTarget = "linux"): string =>
  join(folder, `${PACKAGE_NAME}_${VERSION}_${DEBIAN_ARCHITECTURES[target]}.deb`);

function driverFiles(target: LinuxTarget): Contents {
  const libraries = Object.fromEntries(libraryFiles(target).map((path) => [basename(path), readFileSync(path)]));
  return { ...libraries, "register.sh": projectText("packaging/linux/register.sh") };
}

export function buildArchive(options: PackageOptions, target: LinuxTarget = "linux"): string {
  const output = archivePath(options, target);
  const licenses = { "LICENSE.txt": projectText("LICENSE"), "THIRD-PARTY-LICENSES.txt": thirdPartyLicenses(target) };
  // Unpacked by root, a file keeps the owner that the archive names.
  const flags = ["--owner=root:0", "--group=root:0", "--sort=name", `--use-compress-program=gzip -${options.isQuick ? 1 : 9}`];
  return writePackage(output, inFolder(PACKAGE_NAME, { ...driverFiles(target), ...licenses }), (cwd) =>
    capture("tar", [...flags, "-cf", output, PACKAGE_NAME], { cwd }),
  );
}

function neededGlibc(target: LinuxTarget): string {
  const symbols = capture(`${TARGETS[target].tools}objdump`, ["--private-headers", ...libraryFiles(target)]);
  return `2.${Math.max(...[...symbols.matchAll(/GLIBC_2\.(\d+)/g)].map(([, minor]) => Number(minor)))}`;
}

function controlFile(files: Contents, target: LinuxTarget): string {
  const sizeBytes = Object.values(files).reduce((sum, content) => sum + Buffer.byteLength(content), 0);
  return `Package: ${PACKAGE_NAME}
Version: ${VERSION.replace("-", "~")}
Architecture: ${DEBIAN_ARCHITECTURES[target]}
Maintainer: ${PUBLISHER}
Section: database
Priority: optional
Installed-Size: ${Math.ceil(sizeBytes / 1024)}
Depends: libc6 (>= ${neededGlibc(target)}), libgcc-s1, odbcinst
Recommends: libssl3 | libssl3t64, ca-certificates
Suggests: unixodbc
Description: ${DESCRIPTION}
 Connects ODBC programs to the time-series database Apache IoTDB, in its table
 model and its tree model. An independent driver, not an Apache release.
`;
}

export function buildDeb(options: PackageOptions, target: LinuxTarget = "linux"): string {
  const output = debPath(options, target);
  const files = {
    ...inFolder(`usr/lib/${PACKAGE_NAME}`, driverFiles(target)),
    [`usr/share/doc/${PACKAGE_NAME}/copyright`]: `${projectText("LICENSE")}\n${thirdPartyLicenses(target)}`,
  };
  const scripts = { postinst: projectText("packaging/linux/postinst"), prerm: projectText("packaging/linux/prerm") };
  const contents = { ...files, ...inFolder("DEBIAN", { control: controlFile(files, target), ...scripts }) };
  return writePackage(output, contents, (stage) =>
    capture("dpkg-deb", ["--root-owner-group", options.isQuick ? "-Znone" : "-Zxz", "--build", stage, output]),
  );
}
