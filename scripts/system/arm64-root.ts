// Debian's arm64 headers and libraries, unpacked beside the machine's own, for the cross compiler and for qemu.
import { mkdirSync, readdirSync, readlinkSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { cached } from "./cache.ts";
import { capture, progress } from "./run.ts";

const PACKAGES = ["libc6", "libgcc-s1", "libltdl7", "libodbc2", "libodbcinst2", "unixodbc-dev", "libssl3", "libssl-dev"];

export function ensureArm64Root(): string {
  return cached("arm64-root", (root, scratch) => {
    progress("Downloading unixODBC and OpenSSL for arm64");
    mkdirSync(join(scratch, "lists", "partial"), { recursive: true });
    // With lists of its own, apt leaves the machine's architectures alone.
    const settings = ["APT::Architecture=arm64", "APT::Architectures=arm64", "APT::Sandbox::User=root", "Debug::NoLocking=1"];
    const state = [`Dir::State::Lists=${scratch}/lists`, "Dir::State::Status=/dev/null", `Dir::Cache=${scratch}`];
    const options = [...settings, ...state].flatMap((option) => ["-o", option]);
    for (const command of [["update"], ["download", ...PACKAGES]]) capture("apt-get", [...options, ...command], { cwd: scratch });
    for (const name of readdirSync(scratch)) if (name.endsWith(".deb")) capture("dpkg-deb", ["-x", join(scratch, name), root]);
    // These would lead to the machine's own files.
    for (const link of capture("find", [root, "-lname", "/*"]).match(/.+/g) ?? []) {
      const relative = "../".repeat(link.slice(root.length).split("/").length - 2) + readlinkSync(link).slice(1);
      rmSync(link);
      symlinkSync(relative, link);
    }
  });
}

export function arm64Includes(): string[] {
  return ["usr/include", "usr/include/aarch64-linux-gnu"].map((folder) => join(ensureArm64Root(), folder));
}
