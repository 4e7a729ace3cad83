import { jumpsOf } from "../../model/bands.ts";
import type { Setting } from "../estimator.ts";

/**
 * The r at which to count distances between points. Where the model has an atom at r, as the edge of a regular
 * cluster is, rounding would scatter it to both sides: so count up to just beyond it.
 */
export function pastAtoms(r: number[], { model, quantum }: Setting): number[] {
  const atoms = model?.cluster ? jumpsOf(model).filter((jump) => jump !== model.hardcore?.distance) : [];
  return r.map((distance) => {
    const atom = atoms.find((jump) => Math.abs(distance - jump) <= 2e-6 * jump + 2 * quantum);
    if (atom === undefined) return distance;
    const blur = 2e-6 * atom + 2 * quantum;
    return distance >= atom * (1 - 1e-9) ? atom + blur : Math.max(0, atom - blur);
  });
}
