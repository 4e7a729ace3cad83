/** The study as the part of the address after #, which no server gets to see. */

import { isMapping } from "../../model/complaints.ts";
import { InputError } from "../../model/errors.ts";
import type { Draft } from "./draft.ts";

const FORMAT_VERSION = "1";

interface Link {
  study: Draft;
  backend: string;
}

export function hashOf({ study, backend }: Link): string {
  return `#${new URLSearchParams({ formatVersion: FORMAT_VERSION, backend, study: JSON.stringify(study) })}`;
}

/** Undefined for an address without a study. */
export function linkOf(hash: string): Link | undefined {
  if (hash.length <= 1) return undefined;
  const parts = new URLSearchParams(hash.slice(1));
  if (Number(parts.get("formatVersion")) > Number(FORMAT_VERSION)) {
    throw new InputError("This link was made by a newer germgrain. Open it in that version's page.");
  }
  let study: unknown;
  try {
    study = JSON.parse(parts.get("study") ?? "");
  } catch {
    study = undefined;
  }
  if (!isMapping(study)) throw new InputError("The address holds no whole study. Was the link cut short?");
  return { study, backend: parts.get("backend") ?? "auto" };
}
