/** What a fit says when its numbers must not be taken as they stand. */

import type { Balance } from "./balance.ts";
import type { Fitted } from "./contrast.ts";
import { exactCurve } from "./density.ts";
import { type Parameter, valueIn } from "./parameters.ts";

function rounded(value: number): number {
  return Number(value.toPrecision(4));
}

function densityName({ density }: Fitted): string {
  return density.stat === "intensity" ? "intensity" : "volume fraction";
}

function remedyFor({ model: { hardcore, thinning }, density }: Fitted): string {
  const denser =
    hardcore?.type === "matern1"
      ? "matern2, which packs more densely"
      : thinning
        ? "another thinning or kind of model"
        : "another kind of model";
  if (hardcore) return `Take ${denser}, or fix a smaller distance with --free`;
  // The volume fraction that thinned grains can reach does not depend on their scale.
  return density.stat === "intensity" ? `Take ${denser}, or fix smaller grains with --free` : `Take ${denser}`;
}

/** `byChance` says that data simulated from the fitted model are often as dense as the real ones. */
export function shortWarning(fitted: Fitted, { intensity, end }: Balance, byChance: boolean): string {
  const { model, density } = fitted;
  const [most] = exactCurve({ ...model, intensity }, { stat: density.stat });
  const where =
    end === "plateau"
      ? "however many germs there are"
      : `${end === "turn" ? "at" : "up to"} a germs' intensity of ${rounded(intensity)}`;
  const advice = byChance ? "The gap is small enough to be chance" : remedyFor(fitted);
  return `This model cannot be as dense as the data: their ${densityName(fitted)} is ${rounded(density.value)}, and with these sizes it reaches at most ${rounded(most)}, ${where}. The fit is the closest that it comes. ${advice}.`;
}

export function undecidedWarning(chosen: Fitted, other: Fitted, free: Parameter[], tested: boolean): string {
  const values = ({ model }: Fitted, names: string[]): string =>
    names.map((name) => `${name} ${rounded(valueIn(model, name))}`).join(", ");
  const moved = free
    .map(({ name }) => name)
    .filter((name) => valueIn(chosen.model, name) !== valueIn(other.model, name));
  const verdict = tested
    ? "The fitted curves cannot decide between them"
    : "The second has too many germs to be tested";
  return `Not identified: intensity. The model's density rises and falls with the germs' intensity, so there are two fits: ${values(chosen, moved)}; and ${values(other, moved)}. ${verdict}. Try --r up to twice the distance at which points remove each other, or other curves with --stat; or fix the intensity with --free.`;
}

export function looseWarning(names: string[]): string {
  return `Not identified: ${names.join(", ")}. Quite other values fit these data as well, or the start is far off. Fix some parameters with --free, or take a simpler model.`;
}

export function poorWarning(pValue: number): string {
  return `The fit is poor: data from the fitted model are this far from their own fit with probability ${pValue.toPrecision(2)}.`;
}
