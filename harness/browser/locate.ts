/** Finds a Chrome or Chromium to drive. */

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import type { Lack } from "../../src/backends/contract.ts";
import { packagedArchives } from "../../src/backends/webgpu/swiftshader.ts";
import { unpackChromium } from "./packaged.ts";

export interface Executable {
  path: string;
  /** What it needs in its environment. */
  env?: Record<string, string>;
}

const COMMANDS = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "chrome", "microsoft-edge"];

function usualPlaces(): string[] {
  const { PATH = "", PROGRAMFILES, LOCALAPPDATA, "PROGRAMFILES(X86)": olderPrograms } = process.env;
  const within = (folders: (string | undefined)[], names: string[]): string[] =>
    names.flatMap((name) => folders.flatMap((folder) => (folder ? join(folder, name) : [])));
  if (process.platform === "win32") {
    const programs = [
      "Google/Chrome/Application/chrome",
      "Chromium/Application/chrome",
      "Microsoft/Edge/Application/msedge",
    ];
    return within(
      [PROGRAMFILES, olderPrograms, LOCALAPPDATA],
      programs.map((program) => `${program}.exe`),
    );
  }
  const onPath = within(PATH.split(delimiter), COMMANDS);
  if (process.platform !== "darwin") return [...onPath, "/opt/google/chrome/chrome", "/snap/bin/chromium"];
  const apps = ["Google Chrome", "Chromium", "Microsoft Edge"].map((app) => `${app}.app/Contents/MacOS/${app}`);
  return [...within(["/Applications", join(homedir(), "Applications")], apps), ...onPath];
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Whoever names a browser wants that one, or to hear why not. */
export function locateBrowser(browserPath?: string): Executable | Lack {
  const named = browserPath || process.env.PUPPETEER_EXECUTABLE_PATH;
  if (named) {
    if (isProgram(named)) return { path: resolve(named) };
    return {
      problem: `${browserPath ? "--browser-path" : "PUPPETEER_EXECUTABLE_PATH"} is ${named}, which is not a program`,
      remedy: "give the path of the executable file of Chrome or Chromium",
    };
  }
  const path = usualPlaces().find(isProgram);
  if (path) return { path };
  const archives = packagedArchives();
  if (archives) return unpackChromium(archives);
  return { problem: "no Chrome or Chromium was found", remedy: "install one, or name it with --browser-path" };
}
