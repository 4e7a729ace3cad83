/**
 * Keeps two runs out of one folder, also from different machines. A lock names its process. On this machine it holds
 * while that lives, so a killed run can be resumed at once; from another, while its owner keeps touching it.
 */

import { readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import { hostname, uptime } from "node:os";
import { join } from "node:path";
import { InputError, RunError } from "../model/errors.ts";
import { fileError } from "./files.ts";

const LOCK_FILE = "run.lock";
const TOUCH_SECONDS = 5;
/** Slurm waits twice as long before it starts a requeued task. */
const STALE_SECONDS = 60;
/** A lock is written just after it is made. One that stays empty is from a run that died in between. */
const WRITING_SECONDS = 1;

export interface Lock {
  /** Throws if another run has taken the folder over, as it may after a long suspension. */
  confirm(): Promise<void>;
  release(): Promise<void>;
}

async function isAlive(pid: number): Promise<boolean> {
  // A killed process stays a zombie until its parent waits for it, which the first process of a container may never do.
  if (/^State:\s+Z/m.test(await readFile(`/proc/${pid}/status`, "utf8").catch(() => ""))) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Who holds the folder, in words; undefined if no live run does. */
export async function holderOf(folder: string): Promise<string | undefined> {
  const path = join(folder, LOCK_FILE);
  const found = await Promise.all([readFile(path, "utf8"), stat(path)]).catch(() => undefined);
  if (!found) return undefined;
  const age = (Date.now() - found[1].mtimeMs) / 1000;
  const [, pid, host] = /^([1-9]\d*) (.*)\n$/.exec(found[0]) ?? [];
  if (!pid) return age < WRITING_SECONDS ? "a run that is starting" : undefined;
  // A process number may be used again: after a restart, or in a container by this very process.
  const live =
    host === hostname()
      ? Number(pid) !== process.pid && age < uptime() && (await isAlive(Number(pid)))
      : age < STALE_SECONDS;
  return live ? `process ${pid} on ${host}` : undefined;
}

export async function lockFolder(folder: string): Promise<Lock> {
  const path = join(folder, LOCK_FILE);
  const name = `${process.pid} ${hostname()}\n`;
  for (let attempt = 0; ; attempt++) {
    try {
      await writeFile(path, name, { flag: "wx" });
      break;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw fileError(error, `write ${path}`);
      const holder = attempt > 0 ? "a run that is starting" : await holderOf(folder);
      if (holder)
        throw new InputError(
          `${folder} is in use by ${holder}. Wait for it, or name another folder. If that is no run, remove ${path}`,
        );
      await rm(path, { force: true });
    }
  }
  // A touch that fails is not the end: `confirm` tells if the lock is lost.
  const touch = (): Promise<void> => utimes(path, new Date(), new Date()).catch(() => undefined);
  const timer = setInterval(touch, TOUCH_SECONDS * 1000).unref();
  const isOurs = async (): Promise<boolean> => (await readFile(path, "utf8").catch(() => "")) === name;
  return {
    async confirm() {
      if (!(await isOurs()))
        throw new RunError(`${folder} was removed, or taken over by another run, so this one stops`);
    },
    async release() {
      clearInterval(timer);
      if (await isOurs()) await rm(path, { force: true });
    },
  };
}
