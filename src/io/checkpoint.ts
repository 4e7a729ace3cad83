/** A run's state as a file: JSON, with a checksum, and arrays of doubles in base 64 so that every bit survives. */

import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Snapshot } from "../engine/snapshot.ts";
import { InputError } from "../model/errors.ts";
import { VERSION } from "../model/result.ts";
import { CHECKPOINT_FILE, fileError } from "./files.ts";

const CHECKPOINT_VERSION = 1;

export interface Checkpoint {
  snapshot: Snapshot;
  /** How much of replicates.csv belongs to this state. */
  replicatesBytes: number;
}

const digestOf = (text: string): string => createHash("sha256").update(text).digest("hex");

function packDoubles(_key: string, value: unknown): unknown {
  if (!(value instanceof Float64Array)) return value;
  const bytes = Buffer.alloc(8 * value.length);
  for (let i = 0; i < value.length; i++) bytes.writeDoubleLE(value[i], 8 * i);
  return { doubles: bytes.toString("base64") };
}

function unpackDoubles(_key: string, value: { doubles?: unknown } | null): unknown {
  if (typeof value?.doubles !== "string") return value;
  const bytes = Buffer.from(value.doubles, "base64");
  return new Float64Array(bytes.length / 8).map((_, i) => bytes.readDoubleLE(8 * i));
}

export function encodeCheckpoint(checkpoint: Checkpoint): string {
  const state = JSON.stringify({ ...checkpoint, version: VERSION }, packDoubles);
  return `{"formatVersion":${CHECKPOINT_VERSION},"sha256":"${digestOf(state)}","state":${state}}\n`;
}

export function decodeCheckpoint(text: string, name: string): Checkpoint {
  // A later format may differ in all but its first key.
  const version = Number(/^\{"formatVersion":(\d+)/.exec(text)?.[1]);
  if (version > CHECKPOINT_VERSION) {
    throw new InputError(
      `${name} has formatVersion ${version}, and this germgrain reads ${CHECKPOINT_VERSION}. Update germgrain`,
    );
  }
  const [head = "", digest] = /^\{"formatVersion":1,"sha256":"(\w{64})","state":/.exec(text) ?? [];
  const state = text.slice(head.length, text.lastIndexOf("}"));
  if (digest !== digestOf(state)) {
    throw new InputError(
      `${name} is damaged: its checksum does not match. Restore it from a copy, or remove it to start afresh`,
    );
  }
  return JSON.parse(state, unpackDoubles);
}

/** Undefined if the folder has none. */
export async function readCheckpoint(folder: string): Promise<Checkpoint | undefined> {
  const path = join(folder, CHECKPOINT_FILE);
  const text = await readFile(path, "utf8").catch((error) => {
    if (error.code !== "ENOENT") throw fileError(error, `read ${path}`);
  });
  return text === undefined ? undefined : decodeCheckpoint(text, path);
}
