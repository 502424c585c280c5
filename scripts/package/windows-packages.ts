// The ZIP and the MSI. Both take the driver as buildWindowsDriver left it.
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { thirdPartyLicenses } from "./licenses.ts";
import { productBuild } from "../build/native.ts";
import { WINDOWS_DRIVER } from "../system/paths.ts";
import { DESCRIPTION, DRIVER_VALUES, PACKAGE_NAME, PUBLISHER, VERSION } from "../build/product.ts";
import { capture } from "../system/run.ts";
import { inFolder, projectText, writePackage, type Contents, type PackageOptions } from "./staging.ts";
import { ensurePackages } from "../system/system-packages.ts";
import { DRIVER_NAMES } from "../testing/unixodbc.ts";

const BATCH_FILES = ["install.bat", "registry.bat", "uninstall.bat"];

const withCrlf = (text: string): string => text.replace(/\r?\n/g, "\r\n");

export const zipPath = ({ folder }: PackageOptions): string => join(folder, `${PACKAGE_NAME}-${VERSION}-windows-x64.zip`);

export const msiPath = ({ folder }: PackageOptions, version: string = VERSION): string =>
  join(folder, `${PACKAGE_NAME}-${version}-windows-x64.msi`);

function libraries(): Contents {
  const paths = [WINDOWS_DRIVER, join(dirname(WINDOWS_DRIVER), "wasmtime.dll")];
  return Object.fromEntries(paths.map((path) => [basename(path), readFileSync(path)]));
}

function licenses(): Contents {
  return { "LICENSE.txt": withCrlf(projectText("LICENSE")), "THIRD-PARTY-LICENSES.txt": withCrlf(thirdPartyLicenses("windows")) };
}

function installer(): Contents {
  const { workFolder } = productBuild("windows");
  capture("cmake", ["--build", workFolder, "--target", "install_driver"]);
  return { "install_driver.exe": readFileSync(join(workFolder, "install_driver.exe")) };
}

export function buildZip(options: PackageOptions): string {
  ensurePackages(["zip"]);
  const output = zipPath(options);
  const batchFiles = Object.fromEntries(BATCH_FILES.map((name) => [name, withCrlf(projectText(name))]));
  const contents = { ...inFolder("bin", { ...libraries(), ...installer() }), ...batchFiles, ...licenses() };
  return writePackage(output, contents, (cwd) => capture("zip", ["-rX", options.isQuick ? "-0" : "-9", output, "."], { cwd }));
}

/** Rows of the MSI's registry table, which Windows Installer rolls back and removes by itself. */
function registryValues(): string {
  const library = `[DriverFolder]${basename(WINDOWS_DRIVER)}`;
  const row = (key: string, name: string, value: string): string =>
    `<RegistryValue Root="HKLM" Key="SOFTWARE\\ODBC\\ODBCINST.INI\\${key}" Name="${name}" Type="string" Value="${value}"/>`;
  return DRIVER_NAMES.flatMap((driver) => [
    row("ODBC Drivers", driver, "Installed"),
    ...Object.entries({ Driver: library, Setup: library, ...DRIVER_VALUES }).map(([name, value]) => row(driver, name, value)),
  ]).join("\n");
}

/** `version` is there to make an earlier release, for a test of upgrading. */
export function buildMsi(options: PackageOptions, version: string = VERSION): string {
  ensurePackages(["wixl"]);
  const output = msiPath(options, version);
  const source = projectText("packaging/windows/driver.wxs").replace("<!-- registry values -->", registryValues);
  const numbers = version.split("-")[0];
  const next = numbers.replace(/\d+$/, (patch) => String(Number(patch) + 1));
  const variables = {
    Name: DRIVER_NAMES[0],
    Version: numbers,
    NextVersion: next,
    Publisher: PUBLISHER,
    Description: DESCRIPTION,
  };
  const definitions = Object.entries(variables).flatMap(([name, value]) => ["-D", `${name}=${value}`]);
  return writePackage(output, { ...libraries(), ...licenses(), "driver.wxs": source }, (cwd) =>
    capture("wixl", ["--arch", "x64", ...definitions, "--output", output, "driver.wxs"], { cwd }),
  );
}
