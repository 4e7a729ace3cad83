/** The folder of a run: its lock, its checkpoint, and the rows of its replicates. */

import { appendFileSync } from "node:fs";
import { open, readdir, rm, stat, truncate } from "node:fs/promises";
import { join } from "node:path";
import { differenceOf, type Snapshot } from "../engine/snapshot.ts";
import { InputError } from "../model/errors.ts";
import type { Result } from "../model/result.ts";
import { type Checkpoint, encodeCheckpoint, readCheckpoint } from "./checkpoint.ts";
import { CHECKPOINT_FILE, fileError, prepareFolder, writeAtomically } from "./files.ts";
import { type Lock, lockFolder } from "./lock.ts";
import { checkOverwriting } from "./overwriting.ts";

const REPLICATES_FILE = "replicates.csv";

export class RunFolder {
  readonly saved?: Snapshot;
  private readonly path: string;
  private readonly lock: Lock;
  private replicatesBytes: number;
  /** Once rows are lost the state runs ahead of them, and must not be saved. */
  private failure?: unknown;

  private constructor(path: string, lock: Lock, checkpoint?: Checkpoint) {
    this.path = path;
    this.lock = lock;
    this.saved = checkpoint?.snapshot;
    this.replicatesBytes = checkpoint?.replicatesBytes ?? 0;
  }

  /** Holds the folder during `work`. Nothing in it changes before `adopt`. */
  static async hold<T>(path: string, work: (folder: RunFolder) => Promise<T>): Promise<T> {
    await prepareFolder(path);
    const lock = await lockFolder(path);
    try {
      return await work(new RunFolder(path, lock, await readCheckpoint(path)));
    } finally {
      await lock.release();
    }
  }

  /** Makes it this run's folder: drops what a killed run wrote after its last checkpoint, and saves the first. */
  async adopt(snapshot: Snapshot): Promise<void> {
    if (!this.saved) await this.refuseOtherResult(snapshot);
    const rows = join(this.path, REPLICATES_FILE);
    if (snapshot.keepsReplicates) {
      const { size } = await stat(rows).catch(() => ({ size: 0 }));
      if (size < this.replicatesBytes) {
        throw new InputError(`${rows} is shorter than the checkpoint says. Restore it, or name another folder`);
      }
      if (size > 0) await truncate(rows, this.replicatesBytes);
    }
    for (const file of await readdir(this.path)) {
      if (/\.\d+\.partial$/.test(file)) await rm(join(this.path, file));
    }
    await this.save(snapshot);
  }

  /** A result whose checkpoint was removed still is somebody's work. */
  private async refuseOtherResult({ study }: Snapshot): Promise<void> {
    const held = (await checkOverwriting(this.path, "run")) as Result | undefined;
    if (!held) return;
    const difference = differenceOf({ ...held.study, replicates: 0 }, { ...study, replicates: 0 });
    if (difference) {
      throw new InputError(`${this.path} holds the result of another study, whose ${difference}. Name another folder`);
    }
    if (Number(held.study.replicates) > Number(study.replicates)) {
      throw new InputError(
        `${this.path} holds the result of ${held.study.replicates} replicates, which is more than ${study.replicates}. Name another folder`,
      );
    }
  }

  /** It blocks, so that a fast run cannot pile rows up in memory. */
  appendReplicate(header: () => string, rows: string): void {
    const [path, text] = [join(this.path, REPLICATES_FILE), this.replicatesBytes === 0 ? header() + rows : rows];
    try {
      appendFileSync(path, text);
      this.replicatesBytes += Buffer.byteLength(text);
    } catch (error) {
      this.failure = fileError(error, `write ${path}`);
      throw this.failure;
    }
  }

  async save(snapshot: Snapshot): Promise<void> {
    if (this.failure) throw this.failure;
    const text = encodeCheckpoint({ snapshot, replicatesBytes: this.replicatesBytes });
    await this.lock.confirm();
    if (this.replicatesBytes > 0) await flush(join(this.path, REPLICATES_FILE));
    await writeAtomically(join(this.path, CHECKPOINT_FILE), text);
  }
}

async function flush(path: string): Promise<void> {
  try {
    const file = await open(path, "r+");
    await file.sync().finally(() => file.close());
  } catch (error) {
    throw fileError(error, `write ${path}`);
  }
}
