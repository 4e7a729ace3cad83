/** Starts a headless browser that leaves no process and no profile behind, however this program ends. */

import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "puppeteer-core";
import type { Executable } from "./locate.ts";

export type Graphics = "hardware" | "software";

export interface Launched {
  browser: Browser;
  close(): Promise<void>;
}

const GRAPHICS_FLAGS: Record<Graphics, string[]> = {
  // Chrome's guidance for a real GPU without a display. Other systems need only leave the GPU on.
  hardware: [
    "--enable-gpu",
    ...(process.platform === "linux"
      ? ["--use-angle=vulkan", "--enable-features=Vulkan", "--disable-vulkan-surface"]
      : []),
  ],
  software: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"],
};

/** Puppeteer's defaults already turn off background networking, sync and the first-run pages. */
const FLAGS = [
  "--enable-unsafe-webgpu",
  "--disable-component-update",
  "--disable-quic",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  // Chromium refuses to start as root with its sandbox.
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** A browser that answers no call in this time counts as dead. */
const PATIENCE_MINUTES = 15;

/** For each open browser, what ends it at once. */
const discards = new Set<() => void>();

function discardAll(): void {
  for (const discard of discards) discard();
}

/** A program that handles the signal itself closes its back end. Any other ends as it would have, after the clean-up. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  discardAll();
  process.kill(process.pid, signal);
}

function watchProcess(watching: boolean): void {
  process[watching ? "on" : "off"]("exit", discardAll);
  // At the head of the list, it still counts a handler that was added with `once`.
  for (const signal of SIGNALS) process[watching ? "prependListener" : "off"](signal, onSignal);
}

/** SIGKILL runs no handler. The browser then ends with its pipe, and this shell, whose input ends too, removes the folder. */
function startJanitor(folder: string): ChildProcess | undefined {
  if (process.platform === "win32") return undefined;
  const script = 'read -r _; sleep 2; rm -rf -- "$0"';
  const janitor = spawn("/bin/sh", ["-c", script, folder], { detached: true, stdio: ["pipe", "ignore", "ignore"] });
  return janitor.on("error", () => undefined);
}

/** Over a pipe, puppeteer sees only that the browser has gone. A missing library shows when it is asked its version. */
function causeOf({ path, env }: Executable, error: unknown): unknown {
  if (process.platform === "win32") return error;
  const { status, stderr } = spawnSync(path, ["--version"], {
    env: { ...process.env, ...env },
    encoding: "utf8",
    timeout: 5000,
  });
  return status && stderr ? new Error(stderr.trim(), { cause: error }) : error;
}

export async function launch({ path, env }: Executable, graphics: Graphics): Promise<Launched> {
  const { default: puppeteer } = await import("puppeteer-core");
  const scratch = mkdtempSync(join(tmpdir(), "germgrain-"));
  const janitor = startJanitor(scratch);
  const kill = new AbortController();
  const discard = (): void => {
    // Puppeteer answers by killing the browser's whole process group. Nothing in the profile is worth a gentler end.
    kill.abort();
    janitor?.kill("SIGKILL");
    if (discards.delete(discard) && discards.size === 0) watchProcess(false);
    rmSync(scratch, { recursive: true, force: true, maxRetries: 10, retryDelay: 20 });
  };
  if (discards.add(discard).size === 1) watchProcess(true);
  try {
    const browser = await puppeteer.launch({
      executablePath: path,
      args: [...FLAGS, ...GRAPHICS_FLAGS[graphics]],
      userDataDir: join(scratch, "profile"),
      env: { ...process.env, ...env, TMPDIR: scratch, XDG_CACHE_HOME: scratch, XDG_CONFIG_HOME: scratch },
      // A pipe opens no debugging port, and the browser ends when its other end does.
      pipe: true,
      signal: kill.signal,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
      protocolTimeout: PATIENCE_MINUTES * 60_000,
    });
    const child = browser.process();
    const exited = child && once(child, "exit");
    return {
      browser,
      async close() {
        kill.abort();
        await exited;
        discard();
      },
    };
  } catch (error) {
    discard();
    throw causeOf({ path, env }, error);
  }
}
