import { ensurePackages } from "../../system/system-packages.ts";

export function prepare(): void {
  ensurePackages(["zip", "unzip", "libxml2-utils"]);
}
