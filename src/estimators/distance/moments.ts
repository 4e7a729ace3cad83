/** Moments of the two distances, and the tests of complete randomness that are their ratios (Saxl & Rataj 1996). */

import type { EstimatorName } from "../../model/statistics.ts";
import { ballVolume, lnGamma } from "../../numerics/special.ts";
import {
  counter,
  countTerm,
  type Estimator,
  type EstimatorFactory,
  entryTerm,
  ratio,
  volumeTerm,
} from "../estimator.ts";
import type { DistanceKind } from "../queries.ts";

function moment(of: DistanceKind, order: number, name: EstimatorName): Estimator {
  const view = name === "exact" ? "process" : "window";
  const powers = counter(
    `moment ${order}`,
    2,
    [{ kind: "distances", of, view, reach: Infinity }],
    (tally, [{ distances }]) => {
      let sum = 0;
      for (let i = 0; i < distances.length; i++) {
        const d = distances[i];
        sum += order === 1 ? d : order === 2 ? d * d : d ** order;
      }
      tally[0] += sum;
      tally[1] += distances.length;
    },
  );
  return ratio(entryTerm(powers, 0, 1, 0), entryTerm(powers, 1, 1));
}

export const contactMoment: EstimatorFactory = ({ order = 1 }, name) => moment("contact", order, name);

export const neighbourMoment: EstimatorFactory = ({ order = 1 }, name) => moment("neighbour", order, name);

/** A moment over that of a Poisson process of the same intensity, Γ(1 + k/d) (κ λ)^(−k/d). */
function overPoisson(order: number): EstimatorFactory {
  return ({ distances = "neighbour" }, name, { grid }) => {
    const dim = grid.window.length;
    const observed = moment(distances, order, name);
    const intensity = ratio(countTerm(1), volumeTerm(1));
    const gamma = Math.exp(lnGamma(1 + order / dim));
    return {
      terms: [...observed.terms, ...intensity.terms],
      value: (i) => (observed.value(i) * (ballVolume(dim) * intensity.value(i)) ** (order / dim)) / gamma,
    };
  };
}

export const clarkEvans = overPoisson(1);

export const pielou = overPoisson(2);

export const hopkins: EstimatorFactory = (_, name) => {
  const [contact, neighbour] = [moment("contact", 2, name), moment("neighbour", 2, name)];
  return { terms: [...contact.terms, ...neighbour.terms], value: (i) => contact.value(i) / neighbour.value(i) };
};
