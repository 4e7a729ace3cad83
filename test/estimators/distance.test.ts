// What `run` gives for one replicate, against the estimators' definitions applied to that replicate's sample.

import { describe, expect, test } from "vitest";
import { run, sample } from "../../src/index.ts";
import { ballVolume, gamma } from "../../src/numerics/special.ts";

const sum = (items, term) => items.reduce((total, item) => total + term(item), 0);
const count = (items, holds) => items.filter(holds).length;

async function observe({ model, window, probeSpacing }) {
  const { dim } = model;
  const wide = window.map(([lower, upper]) => [lower - 6, upper + 6]);
  const { positions } = (await sample({ model, window: wide })).particles;
  const all = Array.from({ length: positions.length / dim }, (_, i) => [...positions.subarray(dim * i, dim * i + dim)]);
  const border = (place) => Math.min(...place.map((x, axis) => Math.min(x - window[axis][0], window[axis][1] - x)));
  const inside = all.filter((point) => border(point) >= 0);
  const nearest = (place, points) =>
    points.reduce(
      (least, point) =>
        point === place ? least : Math.min(least, Math.hypot(...point.map((x, axis) => x - place[axis]))),
      Infinity,
    );
  const probes = window.reduce(
    (places, [lower, upper]) =>
      places.flatMap((place) =>
        Array.from({ length: Math.round((upper - lower) / probeSpacing) }, (_, k) => [
          ...place,
          lower + (k + 0.5) * probeSpacing,
        ]),
      ),
    [[]],
  );
  const from = (places, radius) =>
    places.map((place) => ({
      d: Math.max(0, nearest(place, radius ? all : inside) - radius),
      exact: Math.max(0, nearest(place, all) - radius),
      b: border(place),
    }));
  return { F: from(probes, model.grains?.radius ?? 0), G: from(inside, 0) };
}

function definitions(observations, stat, window) {
  const eroded = (d) => window.reduce((volume, [lower, upper]) => volume * (upper - lower - 2 * d), 1);
  const seen = (r) => observations.filter(({ d, b }) => d <= b && d <= r);
  const weights = (r) => sum(seen(r), ({ d }) => 1 / eroded(d));
  return {
    exact: (r) => count(observations, ({ exact }) => exact <= r) / observations.length,
    raw: (r) => count(observations, ({ d }) => d <= r) / observations.length,
    minus: (r) => count(observations, ({ d, b }) => d <= r && b >= r) / count(observations, ({ b }) => b >= r),
    hanisch: (r) =>
      stat === "G"
        ? (eroded(0) / observations.length) * weights(r)
        : sum(seen(r), ({ d }) => 1 / count(observations, ({ b }) => b >= d)),
    hanischScaled: (r) => weights(r) / weights(Infinity),
    km: (r) =>
      1 -
      [...new Set(seen(r).map(({ d }) => d))].reduce(
        (survival, t) =>
          survival * (1 - count(seen(t), ({ d }) => d === t) / count(observations, ({ d, b }) => Math.min(d, b) >= t)),
        1,
      ),
  };
}

const ESTIMATORS = ["exact", "raw", "minus", "hanisch", "hanischScaled", "km"];
const r = [0, 0.11, 0.27, 0.52, 0.93, 1.31];
const cluster = { shape: "ball", n: 3, radius: 0.4 };
const STUDIES = [
  { model: { dim: 1, intensity: 0.5, cluster }, window: [[-3, 27]], probeSpacing: 0.2 },
  {
    model: { dim: 2, intensity: 0.5, cluster },
    window: [
      [1, 7],
      [-2, 3],
    ],
    probeSpacing: 0.25,
  },
  {
    model: { dim: 3, intensity: 0.4 },
    window: [
      [0, 5],
      [0, 4],
      [0, 4.5],
    ],
    probeSpacing: 0.5,
  },
];

const expectCurve = (found, expected, tolerance) => {
  for (const [i, distance] of r.entries()) expect(Math.abs(found[i] - expected(distance))).toBeLessThan(tolerance);
};

describe.each(STUDIES)("in $model.dim dimensions", (study) => {
  const observed = observe(study);

  test.each(["F", "G"])("every estimator of %s follows its definition", async (stat) => {
    const { results } = await run({ ...study, replicates: 1, measure: [{ stat, r, estimators: ESTIMATORS }] });
    const expected = definitions((await observed)[stat], stat, study.window);
    for (const { estimator, mean } of results) {
      expectCurve(mean, expected[estimator], stat === "G" && estimator === "hanisch" ? 1e-3 : 1e-6);
    }
  });

  test("moments and the tests of randomness follow their definitions", async () => {
    const { F, G } = await observed;
    const { dim } = study.model;
    const measure = [
      { stat: "contactMoment", order: 3 },
      "neighbourMoment",
      "clarkEvans",
      { stat: "pielou", distances: "contact" },
      "hopkins",
    ];
    const moment = (observations, order) => sum(observations, ({ exact }) => exact ** order) / observations.length;
    const intensity = G.length / study.window.reduce((volume, [lower, upper]) => volume * (upper - lower), 1);
    const poisson = (order) => gamma(1 + order / dim) * (ballVolume(dim) * intensity) ** (-order / dim);
    const expected = [
      moment(F, 3),
      moment(G, 1),
      moment(G, 1) / poisson(1),
      moment(F, 2) / poisson(2),
      moment(F, 2) / moment(G, 2),
    ];
    const { results } = await run({ ...study, replicates: 1, measure });
    for (const [i, { mean }] of results.entries()) expect(mean / expected[i]).toBeCloseTo(1, 5);
  });
});

test("H observes the uncovered probes only", async () => {
  const study = { ...STUDIES[1], model: { dim: 2, intensity: 0.5, grains: { shape: "ball", radius: 0.4 } } };
  const { F } = await observe(study);
  const estimators = ESTIMATORS.filter((name) => name !== "raw");
  const { results } = await run({ ...study, replicates: 1, measure: [{ stat: "H", r, estimators }] });
  const [all, uncovered] = [F, F.filter(({ d }) => d > 0)].map((observations) =>
    definitions(observations, "F", study.window),
  );
  const hanisch = (distance) => (all.hanisch(distance) - all.hanisch(0)) / (1 - all.hanisch(0));
  for (const { estimator, mean } of results) expectCurve(mean, { ...uncovered, hanisch }[estimator], 1e-6);
});

test("Kaplan–Meier's G over several tiles is within 10⁻³ of its definition", async () => {
  const study = { model: { dim: 1, intensity: 1 }, window: [[0, 1500]], probeSpacing: 100 };
  const { results } = await run({ ...study, replicates: 1, measure: [{ stat: "G", r, estimators: ["km", "exact"] }] });
  expectCurve(results[0].mean, definitions((await observe(study)).G, "G", study.window).km, 1e-3);
});

test("border corrections are null where no place is r from the border", async () => {
  const estimators = ["minus", "hanisch", "hanischScaled"];
  const measure = ["F", "G"].map((stat) => ({ stat, r: [0.1, 0.6], estimators }));
  const { results } = await run({ model: { intensity: 100 }, window: [1, 2], replicates: 3, measure });
  for (const { mean, n } of results) expect([typeof mean[0], mean[1], n]).toEqual(["number", null, [3, 0]]);
});

test("G has its whole atom at the edge of a regular cluster, and none of it just before", async () => {
  const model = { intensity: 0.01, cluster: { shape: "cube", n: 2, radius: 0.1 } };
  const { results } = await run({ model, window: [200, 200], measure: [{ stat: "G", r: [0.19999999, 0.2] }] });
  expect(results[0].mean[0]).toBeLessThan(0.01);
  expect(results[0].mean[1]).toBe(1);
});
