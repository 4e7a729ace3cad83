/** A headless browser with the harness page loaded, and what that page can reach. */

import { createRequire } from "node:module";
import type { Page } from "puppeteer-core";
import type { Lack } from "../../src/backends/contract.ts";
import { mayHaveAdapter } from "../../src/backends/webgpu/node.ts";
import type { Availability } from "../../src/engine/choice.ts";
import { builtFiles, serveFiles } from "../../src/io/site.ts";
import type { GpuName } from "../../src/web/gpus.ts";
import { type Graphics, launch } from "./launch.ts";
import { type Executable, locateBrowser } from "./locate.ts";

export interface Session {
  page: Page;
  /** The browser's name and version. */
  version: string;
  gpus: Record<GpuName, Availability>;
  close(): Promise<void>;
}

const NO_PUPPETEER: Lack = {
  problem: "the optional package `puppeteer-core` is not installed",
  remedy: "install it beside germgrain with `npm install puppeteer-core`",
};

function hasPuppeteer(): boolean {
  try {
    return Boolean(createRequire(import.meta.url).resolve("puppeteer-core"));
  } catch {
    return false;
  }
}

async function start(executable: Executable, graphics: Graphics): Promise<Session> {
  const site = await serveFiles(await builtFiles("headless"));
  const launched = launch(executable, graphics);
  const close = async (): Promise<void> => {
    site.close();
    await (await launched.catch(() => undefined))?.close();
  };
  try {
    const { browser } = await launched;
    const page = (await browser.pages())[0] ?? (await browser.newPage());
    await page.goto(site.address);
    return { page, version: await browser.version(), gpus: await page.evaluate(() => harness.probe()), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Asks for the real GPU first. Only if that gives no adapter for `gpu` does it start again, with a software one. */
export async function openSession(gpu: GpuName, browserPath?: string): Promise<Session | Lack> {
  if (!hasPuppeteer()) return NO_PUPPETEER;
  try {
    const executable = locateBrowser(browserPath);
    if ("problem" in executable) return executable;
    const first = mayHaveAdapter() ? await start(executable, "hardware").catch(() => undefined) : undefined;
    if (first && !("problem" in first.gpus[gpu])) return first;
    await first?.close();
    return await start(executable, "software");
  } catch (error) {
    return {
      problem: `the browser did not start (${(error as Error).message.split("\n")[0]})`,
      remedy: "see that it starts by itself, with its sandbox, or name another Chrome or Chromium with --browser-path",
    };
  }
}
