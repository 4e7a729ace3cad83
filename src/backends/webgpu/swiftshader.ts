/** The software adapter in @sparticuz/chromium, for a checkout on a Linux machine without a GPU. */

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { basename, dirname, join } from "node:path";
import { brotliDecompressSync } from "node:zlib";

const MANIFEST = "vk_swiftshader_icd.json";
/** Linux's RTLD_NODELETE, which Node has no name for. */
const STAY_LOADED = 0x1000;

/** The package's folder of archives, if it is installed and made for this machine. */
export function packagedArchives(): string | undefined {
  if (process.platform !== "linux" || process.arch !== "x64") return undefined;
  const folders = createRequire(import.meta.url).resolve.paths("@sparticuz/chromium") ?? [];
  return folders.map((folder) => join(folder, "@sparticuz/chromium/bin")).find(existsSync);
}

export function swiftShaderArchive(): string | undefined {
  const archives = packagedArchives();
  return archives && join(archives, "swiftshader.tar.br");
}

export function untar(archive: string, into: string): void {
  execFileSync("tar", ["-x", "-C", into], { input: brotliDecompressSync(readFileSync(archive)) });
}

/** Unpacks one of the archives once, into node_modules/.cache. The folder appears whole, so processes may race for it. */
export function unpackOnce(archive: string, unpack = untar): string {
  const name = `${basename(archive).split(".")[0]}-${statSync(archive).size}`;
  const folder = join(archive, "../../../../.cache/germgrain", name);
  if (existsSync(folder)) return folder;
  mkdirSync(dirname(folder), { recursive: true });
  const scratch = mkdtempSync(`${folder}-`);
  try {
    unpack(archive, scratch);
    renameSync(scratch, folder);
  } catch (error) {
    rmSync(scratch, { recursive: true, force: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

/** Makes it the Vulkan driver of this process. Call it before Dawn starts. */
export function useSwiftShader(archive: string): void {
  const folder = unpackOnce(archive);
  process.env.VK_DRIVER_FILES = join(folder, MANIFEST);
  process.env.VK_ICD_FILENAMES = join(folder, MANIFEST);
  // The machine may have no Vulkan loader, and it is too late for LD_LIBRARY_PATH. But Dawn finds one that is already
  // loaded. Node complains that the library is not an addon, and the flag keeps it in memory all the same.
  try {
    process.dlopen({ exports: {} }, join(folder, "libvulkan.so.1"), constants.dlopen.RTLD_NOW | STAY_LOADED);
  } catch (error) {
    if (!/self-register/.test(String(error))) throw error;
  }
}
