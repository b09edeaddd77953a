// Runs the program named by MONODROME, with its files in a folder that lasts as long as the tests.

import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const folder = mkdtempSync(join(tmpdir(), "monodrome-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

export const CURVES = (process.env.CURVES ?? "").split(/\s+/).filter(Boolean);

/**
 * @param {"export" | "render"} command
 * @param {string} name The file to write.
 * @param {string[]} rest The curve and the flags.
 * @returns {{path: string, triangles: number}}
 */
export function make(command, name, ...rest) {
  const path = join(folder, name);
  const program = process.env.MONODROME ?? "monodrome";
  const output = execFileSync(program, [command, ...rest, "--json", "-o", path], { stdio: "pipe" });
  return { ...JSON.parse(output.toString()), path };
}
