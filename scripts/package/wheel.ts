// The SQLAlchemy dialect, built by its own backend as pip would build it.
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { VERSION } from "../build/product.ts";
import { ROOT } from "../system/paths.ts";
import { capture, progress } from "../system/run.ts";
import { ensurePython, pythonPath } from "../testing/python.ts";
import type { PackageOptions } from "./staging.ts";

export const DIALECT: string = join(ROOT, "integrations", "sqlalchemy");
export const BUILD_REQUIREMENTS: string = join(DIALECT, "requirements", "build.txt");
export const WHEEL_NAME: string = `sqlalchemy_iotdb_odbc-${VERSION}-py3-none-any.whl`;

export function buildWheel({ folder }: Pick<PackageOptions, "folder">): string {
  ensurePython(BUILD_REQUIREMENTS);
  const output = join(folder, WHEEL_NAME);
  progress(`Writing ${relative(ROOT, output)}`);
  mkdirSync(folder, { recursive: true });
  rmSync(output, { force: true });
  const flags = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir", "--disable-pip-version-check"];
  capture(pythonPath(BUILD_REQUIREMENTS), ["-m", "pip", "wheel", ...flags, "--wheel-dir", folder, DIALECT]);
  if (!existsSync(output)) throw new Error(`The version in the dialect's pyproject.toml must be ${VERSION}, as in package.json`);
  return output;
}
