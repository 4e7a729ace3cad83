/** Reading and writing on the disk, with errors that name the cause. Node only. */

import { closeSync, createReadStream, fsyncSync, openSync, renameSync, writeFileSync } from "node:fs";
import { mkdir, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError, RunError } from "../model/errors.ts";

/** In a folder that holds a run. */
export const CHECKPOINT_FILE = "checkpoint.json";

/** Causes that lie in the path which the user gave. */
const BAD_PATHS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "a part of the path is a file, not a folder",
  EEXIST: "a file of that name is in the way",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its links go round in a circle",
};

/** `attempt` finishes "cannot …". Errors that do not come from the system are returned as they are. */
export function fileError(error: unknown, attempt: string): unknown {
  if (!(error instanceof Error && "syscall" in error && "code" in error)) return error;
  const code = String(error.code);
  if (code in BAD_PATHS) return new InputError(`cannot ${attempt}: ${BAD_PATHS[code]}`);
  const isFull = code === "ENOSPC" || code === "EDQUOT";
  return new RunError(
    `cannot ${attempt}: ${isFull ? "the disk is full. Free some space, or write elsewhere" : error.message}`,
  );
}

/** Stops at the limit, so that an endless device or pipe is refused too. */
export async function readBytes(path: string, limit: number): Promise<Uint8Array> {
  const tooLarge = new InputError(`${path} is larger than ${limit / 1e6} MB, the limit for this kind of file`);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    if ((await stat(path)).size > limit) throw tooLarge;
    for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) {
      size += chunk.length;
      if (size > limit) throw tooLarge;
      chunks.push(chunk);
    }
  } catch (error) {
    throw fileError(error, `read ${path}`);
  }
  return Buffer.concat(chunks);
}

/** The first few bytes of a plain file. Of a pipe there are none, since they could not be read again. */
export async function readStart(path: string): Promise<string> {
  try {
    if (!(await stat(path)).isFile()) return "";
    return Buffer.concat(await createReadStream(path, { end: 63 }).toArray()).toString();
  } catch (error) {
    throw fileError(error, `read ${path}`);
  }
}

type Piece = string | Uint8Array;

/**
 * Lets `fill` append to a file under a temporary name, which takes its real one only when it is whole. Appending
 * blocks, so that a fast producer cannot pile its output up in memory.
 */
async function withFile<T>(path: string, fill: (append: (piece: Piece) => void) => Promise<T>): Promise<T> {
  const attempt = <R>(act: () => R): R => {
    try {
      return act();
    } catch (error) {
      throw fileError(error, `write ${path}`);
    }
  };
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) throw new InputError(`cannot write ${path}: it is not a plain file`);
  const temporary = `${path}.${process.pid}.partial`;
  const file = attempt(() => openSync(temporary, "w"));
  try {
    let outcome: T;
    try {
      outcome = await fill((piece) => attempt(() => writeFileSync(file, piece)));
      attempt(() => fsyncSync(file));
    } finally {
      closeSync(file);
    }
    attempt(() => renameSync(temporary, path));
    return outcome;
  } finally {
    await rm(temporary, { force: true });
  }
}

/** Leaves either the whole new file or whatever was there before. */
export function writeAtomically(path: string, contents: Piece | Iterable<Piece> | AsyncIterable<Piece>): Promise<void> {
  return withFile(path, async (append) => {
    if (typeof contents === "string" || contents instanceof Uint8Array) append(contents);
    else for await (const piece of contents) append(piece);
  });
}

/** Makes the folder and tries it, so that no long run ends with nowhere to put its result. */
export async function prepareFolder(folder: string): Promise<void> {
  const trial = join(folder, `.trial.${process.pid}.tmp`);
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(trial, "trial");
    await rm(trial);
  } catch (error) {
    throw fileError(error, `write to the folder ${folder}`);
  }
}
