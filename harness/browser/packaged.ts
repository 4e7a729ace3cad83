/** The Chromium in @sparticuz/chromium, for a Linux machine that has no other. */

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { unpackOnce, untar } from "../../src/backends/webgpu/swiftshader.ts";
import type { Executable } from "./locate.ts";

/** Chromium ends at its first text if it finds no font. */
const FONTS = `<fontconfig><dir prefix="relative">fonts</dir><cachedir prefix="xdg">fontconfig</cachedir></fontconfig>\n`;

/** The package's own loader unpacks to fixed names in the shared temporary folder, and leaves NSS out except on AWS. */
export function unpackChromium(archives: string): Executable {
  const folder = unpackOnce(join(archives, "chromium.br"), (archive, into) => {
    writeFileSync(join(into, "chromium"), brotliDecompressSync(readFileSync(archive)), { mode: 0o755 });
    for (const name of ["swiftshader", "al2023", "fonts"]) untar(join(archives, `${name}.tar.br`), into);
    writeFileSync(join(into, "fonts.conf"), FONTS);
  });
  const path = join(folder, "chromium");
  const env: Record<string, string> = {};
  // The machine's own NSS comes first, where it has one.
  if (spawnSync(path, ["--version"], { stdio: "ignore" }).status !== 0) {
    env.LD_LIBRARY_PATH = [join(folder, "lib"), process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);
  }
  env.FONTCONFIG_PATH = existsSync("/etc/fonts/fonts.conf") ? "/etc/fonts" : folder;
  return { path, env };
}
