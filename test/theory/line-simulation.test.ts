/**
 * Formulas that no reference value covers, against a direct simulation on a long line. Each comparison allows five
 * standard errors from 40 batches, so the 30 or so together fail by chance less than once in 1000 seeds.
 */

import seedrandom from "seedrandom";
import { expect, it } from "vitest";
import { bandValues } from "../../src/theory/index.ts";
import { boolean, curve, expectNear, thinned, value } from "./grain-helpers.ts";

const LENGTH = 10_000;
const random = seedrandom("line");

function germs(intensity) {
  const places = [];
  for (let x = -20; x < LENGTH + 20; ) {
    x -= Math.log(random()) / intensity;
    places.push(x);
  }
  return places;
}

/** Those whose rivals within the distance all lose. */
function survivors(places, distance, loses) {
  const sorted = places.toSorted((a, b) => a - b);
  const marks = sorted.map(() => random());
  const removed = new Set();
  for (let i = 0; i < sorted.length; i++) {
    for (let j = i + 1; sorted[j] - sorted[i] < distance; j++) for (const k of loses(i, j, marks)) removed.add(k);
  }
  return sorted.filter((_, i) => !removed.has(i));
}

const RULES = {
  equal: (i, j) => [i, j],
  global: (i, j, marks) => [marks[i] < marks[j] ? i : j],
  pairwise: (i, j) => [random() < 0.5 ? i : j],
};
const withRule = (rule, intensity, radius) =>
  rule === "equal" ? thinned(1, intensity, { radius }, "equal") : thinned(1, intensity, { radius }, "uniform", rule);
const inside = (x) => x >= 0 && x < LENGTH;

function expectToAgree(simulate, theory) {
  const batches = Array.from({ length: 40 }, simulate);
  for (const [i, exact] of theory.entries()) {
    const mean = batches.reduce((sum, batch) => sum + batch[i], 0) / 40;
    const se = Math.sqrt(batches.reduce((sum, batch) => sum + (batch[i] - mean) ** 2, 0) / 39 / 40);
    expect(Math.abs(mean - exact)).toBeLessThan(5 * se);
    expect(se).toBeLessThan(0.01 * exact);
  }
}

it("has the size distribution of equal intervals, for openings and closings", () => {
  const r = [-2.1, -1.2, -0.7, -0.5, -0.2, 0, 0.3, 1];
  const simulate = () => {
    const places = germs(1.5);
    const covered = r.map(() => 0);
    const add = (from, to, counts) => {
      for (const [i, size] of r.entries())
        if (counts(size)) covered[i] += Math.max(0, Math.min(to, LENGTH) - Math.max(from, 0)) / LENGTH;
    };
    for (let i = 1, start = places[0]; i < places.length; i++) {
      const [last, next] = [places[i - 1], places[i]];
      if (next - last <= 1) continue;
      add(start - 0.5, last + 0.5, (size) => last - start + 1 >= -2 * size);
      add(last + 0.5, next - 0.5, (size) => next - last - 1 <= 2 * size);
      start = next;
    }
    return covered;
  };
  const model = boolean(1, 1.5, { radius: 0.5 });
  const theory = curve(model, "sizeDistribution", r);
  expectToAgree(simulate, theory);
  expectNear(
    curve(
      model,
      "sizeDistribution",
      r.map((x) => 2 * x),
      { body: { shape: "segment" } },
    ),
    theory,
  );
  expectNear(curve(model, "poreSize", [1]), [(theory[7] - theory[5]) / (1 - theory[5])]);
});

it.each(Object.keys(RULES))("has the intensity of clusters of three after %s thinning", (rule) => {
  const daughters = () => germs(0.6).flatMap((x) => [0, 1, 2].map(() => x + random() - 0.5));
  const model = { ...withRule(rule, 0.6, 0.1), cluster: { shape: "ball", count: "fixed", n: 3, radius: 0.5 } };
  expectToAgree(
    () => [survivors(daughters(), 0.2, RULES[rule]).filter(inside).length / LENGTH],
    [value(model, "intensity")],
  );
});

it.each(Object.keys(RULES))("has the pair correlation over bands after %s thinning", (rule) => {
  const model = withRule(rule, 1.5, 0.25);
  const bands = [
    [0.5, 0.75],
    [0.75, 1.2],
  ];
  const simulate = () => {
    const places = survivors(germs(1.5), 0.5, RULES[rule]);
    const gaps = places.flatMap((x, i) => (inside(x) ? places.slice(i + 1, i + 3).map((y) => y - x) : []));
    return bands.map(([from, to]) => gaps.filter((gap) => gap > from && gap <= to).length / (LENGTH * (to - from)));
  };
  expectToAgree(
    simulate,
    bandValues(model, { stat: "pcf" }, bands).map((pcf) => pcf * value(model, "intensity") ** 2),
  );
});
