// The ZIP and the MSIs. They take the drivers as buildWindowsDrivers left them.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { thirdPartyLicenses } from "./licenses.ts";
import { libraryFiles, productBuild } from "../build/native.ts";
import { TARGETS, type WindowsTarget } from "../build/targets.ts";
import { WINDOWS_DRIVER } from "../system/paths.ts";
import { DESCRIPTION, DRIVER_VALUES, PACKAGE_NAME, PUBLISHER, VERSION } from "../build/product.ts";
import { capture } from "../system/run.ts";
import { inFolder, projectText, writePackage, type Contents, type PackageOptions } from "./staging.ts";
import { ensurePackages } from "../system/system-packages.ts";
import { DRIVER_NAMES } from "../testing/unixodbc.ts";

const BATCH_FILES = ["install.bat", "registry.bat", "uninstall.bat"];

const withCrlf = (text: string): string => text.replace(/\r?\n/g, "\r\n");

/** The two are products of their own, and so stand side by side. The codes never change, or an upgrade would not find its elder. */
const MSI_VARIABLES: Record<WindowsTarget, Record<string, string>> = {
  windows: {
    Title: DRIVER_NAMES[0],
    ProgramFiles: "ProgramFiles64Folder",
    Win64: "yes",
    UpgradeCode: "5B0F6C1E-7A43-4D9B-9E52-C3D81A6F40B7",
    DriverGuid: "A2C4E9D7-31B8-4F65-8D0A-6E97B5F2C814",
    RegistrationGuid: "E81D5A30-96CF-47B2-A4E3-0F7C29D6B853",
  },
  "windows-x86": {
    Title: `${DRIVER_NAMES[0]} (32-bit)`,
    ProgramFiles: "ProgramFilesFolder",
    Win64: "no",
    UpgradeCode: "53576583-BF9B-4A9D-8612-B8C02FB4E394",
    DriverGuid: "EA0729CA-C41A-402E-AAEB-3366E1785A69",
    RegistrationGuid: "3040D2D5-C951-4277-881B-433373CEEF14",
  },
};

export const zipPath = ({ folder }: PackageOptions): string => join(folder, `${PACKAGE_NAME}-${VERSION}-windows.zip`);

export const msiPath = ({ folder }: PackageOptions, target: WindowsTarget, version: string = VERSION): string =>
  join(folder, `${PACKAGE_NAME}-${version}-windows-${TARGETS[target].architecture}.msi`);

function libraries(target: WindowsTarget): Contents {
  return Object.fromEntries(libraryFiles(target).map((path) => [basename(path), readFileSync(path)]));
}

function licenses(target: WindowsTarget): Contents {
  return { "LICENSE.txt": withCrlf(projectText("LICENSE")), "THIRD-PARTY-LICENSES.txt": withCrlf(thirdPartyLicenses(target)) };
}

function programs(target: WindowsTarget): Contents {
  const { workFolder } = productBuild(target);
  capture("cmake", ["--build", workFolder, "--target", "install_driver"]);
  return { ...libraries(target), "install_driver.exe": readFileSync(join(workFolder, "install_driver.exe")) };
}

export function buildZip(options: PackageOptions): string {
  ensurePackages(["zip"]);
  const output = zipPath(options);
  const batchFiles = Object.fromEntries(BATCH_FILES.map((name) => [name, withCrlf(projectText(name))]));
  const bin = { ...programs("windows"), ...inFolder("x86", programs("windows-x86")) };
  const contents = { ...inFolder("bin", bin), ...batchFiles, ...licenses("windows") };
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
export function buildMsi(options: PackageOptions, target: WindowsTarget, version: string = VERSION): string {
  ensurePackages(["wixl"]);
  const output = msiPath(options, target, version);
  const source = projectText("packaging/windows/driver.wxs").replace("<!-- registry values -->", registryValues);
  const numbers = version.split("-")[0];
  const next = numbers.replace(/\d+$/, (patch) => String(Number(patch) + 1));
  const variables = {
    ...MSI_VARIABLES[target],
    Name: DRIVER_NAMES[0],
    Version: numbers,
    NextVersion: next,
    Publisher: PUBLISHER,
    Description: DESCRIPTION,
  };
  const definitions = Object.entries(variables).flatMap(([name, value]) => ["-D", `${name}=${value}`]);
  return writePackage(output, { ...libraries(target), ...licenses(target), "driver.wxs": source }, (cwd) =>
    capture("wixl", ["--arch", TARGETS[target].architecture, ...definitions, "--output", output, "driver.wxs"], { cwd }),
  );
}
