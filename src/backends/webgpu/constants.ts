/** The numbers that host and shaders have to agree on. Each shader is given those that it names. */

import { FATE } from "../../estimators/queries.ts";
import { STREAM } from "../blueprint.ts";

/** Invocations in a workgroup, and workgroups in a row of a dispatch. */
export const LANES = 64;
export const ROW_OF_GROUPS = 1024;

/** Two bindings show a dispatch its arguments: as its own struct, and as the struct `Slice`. */
export const ARGS_BINDINGS = [0, 9];

/** What one invocation takes: values of a prefix sum, pairs of the sort, and probes of a tally at a time. */
export const SCAN_RUN = 64;
export const SORT_RUN = 256;
export const PIECE = 16;
export const DIGIT_BITS = 7;

/** Stands for an infinite distance, which WGSL need not have. */
export const FAR = Math.fround(1e37);

/** A state holds a fate, whether the tile owns the particle, and its region. Without all rivals, a fate is unknown. */
export const STATE = { fate: 3, owned: 4, regionShift: 3 };
export const UNKNOWN = 3;

/** Where things stand in `results`, and at the head of `tables`. */
export const RESULT = { cutShort: 0, evaluations: 1, atomics: 3, passes: 5 };
export const TABLE = { choice: 0, components: 1, grain: 2 };

export const UNSETTLED = { margin: 1, allowance: 2 };
export const KIND = { ball: 0, sphere: 1, gaussian: 2, vertices: 3, mixture: 4 };
export const WEIGHTS = { equal: 0, radius: 1, uniform: 2, power: 3 };

function family(prefix: string, members: Record<string, number>): Record<string, string> {
  const name = (member: string): string => `${prefix}_${member.replace(/[A-Z]/g, "_$&").toUpperCase()}`;
  return Object.fromEntries(Object.entries(members).map(([member, value]) => [name(member), `${value}u`]));
}

export const CONSTANTS: Record<string, string> = {
  LANES: `${LANES}u`,
  ROW_OF_GROUPS: `${ROW_OF_GROUPS}u`,
  SCAN_RUN: `${SCAN_RUN}u`,
  SORT_RUN: `${SORT_RUN}u`,
  PIECE: `${PIECE}u`,
  MOST_DIGITS: `${2 ** DIGIT_BITS}u`,
  FAR: `${FAR}f`,
  // In quanta. Geometry is done in units of a radius, so a smaller one is taken to be this.
  SPECK: "1e-3f",
  FATE_MASK: `${STATE.fate}u`,
  OWNED: `${STATE.owned}u`,
  REGION_SHIFT: `${STATE.regionShift}u`,
  ...family("FATE", { ...FATE, unknown: UNKNOWN }),
  ...family("STREAM", STREAM),
  ...family("RESULT", RESULT),
  ...family("TABLE", TABLE),
  ...family("UNSETTLED", UNSETTLED),
  ...family("KIND", KIND),
  ...family("WEIGHTS", WEIGHTS),
};
