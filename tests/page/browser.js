// Starts a server on loopback, and opens its page in the Chromium on the path.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export const MANHATTAN = process.env.MANHATTAN ?? "target/release/manhattan";

/** @param {string} program */
export function onThePath(program) {
  const paths = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, program));
  const found = paths.find((path) => existsSync(path));
  if (!found) {
    throw new Error(`${program} is not on the path`);
  }
  return found;
}

export function launch() {
  const executablePath = onThePath("chromium");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** @param {string[]} words */
export function run(...words) {
  return execFileSync(MANHATTAN, words, { encoding: "utf8", stdio: "pipe" });
}

/** @param {string[]} words */
export async function serve(...words) {
  const server = spawn(MANHATTAN, ["serve", ...words], { stdio: ["ignore", "pipe", "ignore"] });
  const [output] = await Promise.race([once(server.stdout, "data"), once(server, "close")]);
  return { server, address: String(output).split("\n")[0] };
}
