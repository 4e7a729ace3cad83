/** K, and the statistics of second order that follow from the same sums. The definitions are in docs/estimators.md. */

import { bandsOf } from "../../model/bands.ts";
import { type EstimatorName, isPooled } from "../../model/statistics.ts";
import { ballVolume } from "../../numerics/special.ts";
import { pastAtoms } from "../distance/atoms.ts";
import { type Estimator, type EstimatorFactory, type Setting, volumeTerm } from "../estimator.ts";
import { pastTies } from "../particles/select.ts";
import { palmSums } from "./palm.ts";
import { Shells } from "./shells.ts";
import { pairSums } from "./sums.ts";

function shellsOf(bands: [number, number][], setting: Setting): Shells {
  const [inner, outer] = [0, 1].map((end) => bands.map((band) => (band[end] < 0 ? -1 : pastTies(band[end], setting))));
  return new Shells(inner, outer);
}

/** The mean number of other points in each shell about a point, over the intensity. */
function reducedMoment(shells: Shells, name: EstimatorName, setting: Setting): Estimator {
  const { pairs, points, centres } =
    name === "palm" ? palmSums(shells, setting) : pairSums(name, shells, false, setting);
  const volume = volumeTerm(shells.outer.length);
  const n = points.values;
  // Pooled sums estimate the product density and the intensity apart. Within one window, n (n − 1) counts its pairs.
  const partners = (i: number): number => (isPooled(name) ? n[i] : name === "minus" ? centres.values[i] : n[i] - 1);
  return {
    terms: [pairs, points, volume, ...(name === "minus" ? [centres] : [])],
    value: (i) => (volume.values[i] * pairs.values[i]) / (n[i] * partners(i)),
  };
}

export const kFunction: EstimatorFactory = ({ r = [] }, name, setting) => {
  const balls = pastAtoms(r, setting).map((radius): [number, number] => [-1, radius]);
  return reducedMoment(shellsOf(balls, setting), name, setting);
};

export const lFunction: EstimatorFactory = (measure, name, setting) => {
  const k = kFunction(measure, name, setting);
  const dim = setting.grid.window.length;
  const unitBall = ballVolume(dim);
  return { terms: k.terms, value: (i) => (k.value(i) / unitBall) ** (1 / dim) };
};

/** The rise of K across each band, over that of a Poisson process. */
export const pairCorrelation: EstimatorFactory = (measure, name, setting) => {
  const bands = bandsOf(setting.model, measure, setting.quantum);
  const dim = setting.grid.window.length;
  const volumes = bands.map(([from, to]) => ballVolume(dim) * (to ** dim - from ** dim));
  const rise = reducedMoment(shellsOf(bands, setting), name, setting);
  return { terms: rise.terms, value: (i) => rise.value(i) / volumes[i], bands };
};

/** The mean product of the radii of the pairs in each band, over the square of the mean radius. */
export const markCorrelation: EstimatorFactory = (measure, name, setting) => {
  const bands = bandsOf(setting.model, measure, setting.quantum);
  const { pairs, products, points, marks } = pairSums(name, shellsOf(bands, setting), true, setting);
  return {
    terms: [pairs, products, points, marks],
    value: (i) => (products.values[i] / pairs.values[i]) * (points.values[i] / marks.values[i]) ** 2,
    bands,
  };
};
