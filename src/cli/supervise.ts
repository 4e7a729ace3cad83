/** Runs a campaign at a terminal: with progress, checkpoints, and a clean stop on Ctrl-C or SIGTERM. */

import { constants } from "node:os";
import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import type { BackendChain } from "../engine/backend.ts";
import type { Campaign } from "../engine/campaign.ts";
import type { RunFolder } from "../io/run-folder.ts";
import { withProgress } from "./terminal.ts";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** A large state is saved less often, so that saving takes at most this share of the time. */
const SAVING_SHARE = 0.05;

/**
 * V8 would let this thread's young generation grow by 30 MB as a run goes on. The setting comes late, since a changed flag
 * makes V8 refuse saved bytecode, Node's own too; and it is repeated, since starting a worker resets it.
 */
function keepYoungHeapSmall(): void {
  setInterval(() => setFlagsFromString("--semi-space-growth-factor=1"), 1000).unref();
}

/** Returns the exit status that a signal calls for, or undefined if the campaign finished. */
export async function supervise(
  campaign: Campaign,
  chain: BackendChain,
  saving?: { folder: RunFolder; seconds: number },
): Promise<number | undefined> {
  keepYoungHeapSmall();
  const stop = new AbortController();
  let status: number | undefined;
  const interrupt = (signal: (typeof SIGNALS)[number]): void => {
    status ??= 128 + constants.signals[signal];
    stop.abort();
  };
  // They stay until the state is saved: npm and Slurm may pass one signal on twice.
  for (const signal of SIGNALS) process.on(signal, interrupt);
  const saver = saving && keepSaving(campaign, saving.folder, saving.seconds, stop);
  try {
    await withProgress((onProgress) => campaign.run(chain, { signal: stop.signal, onProgress }));
  } catch (error) {
    if (status === undefined) throw error;
  } finally {
    stop.abort();
    await saver;
    await saving?.folder.save(campaign.snapshot());
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
  return status;
}

/** A save that fails stops the run, with its error as the reason. */
async function keepSaving(
  campaign: Campaign,
  folder: RunFolder,
  seconds: number,
  stop: AbortController,
): Promise<void> {
  try {
    for (let took = 0; ; ) {
      await setTimeout(Math.max(1000 * seconds, took / SAVING_SHARE), undefined, { signal: stop.signal });
      const started = performance.now();
      const saved = folder.save(campaign.snapshot());
      took = performance.now() - started;
      await saved;
    }
  } catch (error) {
    stop.abort(error);
  }
}
