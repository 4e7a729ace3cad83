// Opening and closing against morphology done offset by offset. Every r is compared by its count of probes.

import { describe, expect, test } from "vitest";
import { familyOf } from "../../src/estimators/sets/elements.ts";
import { Sieve } from "../../src/estimators/sets/morphology.ts";
import { Raster } from "../../src/estimators/sets/raster.ts";
import {
  closeTo,
  estimate,
  imageScene,
  indices,
  particleScene,
  placeOf,
  probesOf,
  scatter,
  share,
  sum,
} from "./scene.ts";

const ball = { shape: "ball" };

function remembered(of) {
  const known = new Map();
  return (index) => {
    const key = index.reduce((code, k) => code * 1024 + k, 0);
    if (!known.has(key)) known.set(key, of(index));
    return known.get(key);
  };
}

// The least r at which the body holds an offset.
function gauge(body, offset, spacing) {
  const lengths = offset.map((k, axis) => Math.abs(k) * spacing[axis]);
  if (body.shape === "ball") return Math.hypot(...lengths);
  return Math.max(...lengths.map((x, axis) => x && (2 * x) / (body.edges?.[axis] ?? +(axis === 0))));
}

const halfWidth = (body, r, axis) => (body.shape === "ball" ? r : (r * (body.edges?.[axis] ?? +(axis === 0))) / 2);

function offsetsOf(body, r, spacing) {
  const reach = spacing.map((h, axis) => Math.ceil(halfWidth(body, r, axis) / h));
  return indices(
    reach.map((k) => -k),
    reach.map((k) => k + 1),
  ).filter((offset) => gauge(body, offset, spacing) <= r * (1 + 1e-9));
}

// The closing for r ≥ 0, the opening for r < 0.
function filtered(isSet, body, r, spacing) {
  const offsets = offsetsOf(body, Math.abs(r), spacing);
  const about = (set, quantifier) =>
    remembered((index) => offsets[quantifier]((offset) => set(index.map((k, axis) => k + offset[axis]))));
  return r < 0 ? about(about(isSet, "every"), "some") : about(about(isSet, "some"), "every");
}

function views({ setting: { grid }, covers }, body) {
  const whole = remembered((index) => covers(placeOf(grid, index)));
  const probes = probesOf(grid);
  const clipped = (index) => index.every((k, axis) => k >= 0 && k < grid.probes[axis]) && whole(index);
  const inner = (r) =>
    probes.filter((index) =>
      placeOf(grid, index).every((x, axis) => {
        const [lower, upper] = grid.window[axis];
        return Math.min(x - lower, upper - x) >= 2 * halfWidth(body, Math.abs(r), axis) - 1e-12;
      }),
    );
  return { whole, clipped, probes, inner, spacing: grid.spacing };
}

function grains(sides, count, radius, seed) {
  const dim = sides.length;
  const all = scatter(
    count,
    sides.map((side) => [-6, side + 6]),
    seed,
    (u) => radius * (0.3 + u),
  );
  const model = {
    dim,
    intensity: count / sides.reduce((v, side) => v * (side + 12), 1),
    grains: { shape: "ball", radius },
  };
  return particleScene(
    all,
    sides.map((side) => [0, side]),
    model,
  );
}

const plane = grains([70, 41], 45, 5, 1);
const space = grains([36, 13, 11], 120, 3, 2);
const pixels = imageScene([45, 37], [1, 1.5], (index) => plane.covers(index));

const CASES = [
  ["a line", grains([300], 20, 6, 3), ball, [-6, -2, 0, 1, 4.5, 40]],
  ["a plane", plane, ball, [-4, -Math.SQRT2, 0, 1, Math.sqrt(5), 5, 11]],
  ["a plane, by a segment", plane, { shape: "segment" }, [-9, 0, 7, 24]],
  ["a plane, by a box", plane, { shape: "box", edges: [1, 0.5] }, [-8, 3, 9]],
  ["space", space, ball, [-1, 0, Math.sqrt(3), 2]],
  ["an image of oblong pixels", pixels, ball, [-3.2, 0, 1.5, 4, 12]],
];

describe.each(CASES)("on %s", (_, scene, body, r) => {
  const { whole, clipped, probes, inner, spacing } = views(scene, body);
  const parts = scene.setting.model ? 3 : 1;

  test.each(scene.setting.model ? ["exact", "raw", "minus"] : ["raw", "minus"])("%s equals brute force", (name) => {
    const sets = r.map((size) => filtered(name === "exact" ? whole : clipped, body, size, spacing));
    const counted = r.map((size) => (name === "minus" ? inner(size) : probes));
    const sizes = sets.map((set, i) => share(counted[i], set));
    expect(estimate(scene, { stat: "sizeDistribution", r, body }, name, parts)).toEqual(closeTo(sizes, 12));
    const first = r.findIndex((size) => size >= 0);
    const pores = sets
      .map((set, i) =>
        share(
          counted[i].filter((index) => !whole(index)),
          set,
        ),
      )
      .slice(first);
    expect(estimate(scene, { stat: "poreSize", r: r.slice(first), body }, name, parts)).toEqual(closeTo(pores, 12));
  });

  test("the Hanisch-style estimators weigh each probe by its least closing", () => {
    const sides = scene.setting.grid.window.map(([, side]) => side);
    const largest = Math.min(...sides.map((side, axis) => side / (4 * halfWidth(body, 1, axis))));
    const steps = [
      ...new Set(offsetsOf(body, largest, spacing).map((offset) => +gauge(body, offset, spacing).toFixed(11))),
    ];
    const seen = new Set();
    const levels = steps
      .toSorted((a, b) => a - b)
      .map((size) => {
        const [closing, visible] = [filtered(whole, body, size, spacing), inner(size)];
        const fresh = visible.filter((index) => !seen.has(index) && closing(index) && seen.add(index)).length;
        const eroded = sides.reduce((volume, side, axis) => volume * (side - 4 * halfWidth(body, size, axis)), 1);
        return { size, hanisch: fresh && fresh / visible.length, hanischScaled: fresh && fresh / eroded };
      });
    for (const name of ["hanisch", "hanischScaled"]) {
      const upTo = (x) => sum(levels, (level) => (level.size <= x + 1e-9 ? level[name] : 0));
      const expected = r.map((x) =>
        x < 0 || inner(x).length === 0 ? NaN : upTo(x) / (name === "hanisch" ? 1 : upTo(Infinity)),
      );
      expect(estimate(scene, { stat: "sizeDistribution", r, body }, name, parts), name).toEqual(closeTo(expected));
    }
  });
});

test.each([...[1, 2.3, 7, 12].map((r) => ["closing", r]), ...[1, 2.3, 4, 5].map((r) => ["opening", r])])(
  "the %s by a disc of radius %d is right pixel for pixel, on both sides of a seam",
  (filter, r) => {
    const opening = filter === "opening";
    const { whole } = views(plane, ball);
    const expected = filtered(whole, ball, opening ? -r : r, [1, 1]);
    const element = familyOf(ball, [1, 1]).element(r);
    const pad = 2 * Math.floor(r);
    for (const [left, right] of [
      [0, 37],
      [37, 70],
    ]) {
      const room = { from: [left - pad, -pad, 0], to: [right + pad, 41 + pad, 1] };
      const set = Raster.of(
        Uint8Array.from(indices(room.from, room.to), ([x, y]) => whole([x, y])),
        room,
      );
      const target = { from: [left, 0, 0], to: [right, 41, 1] };
      // The closing is all but the pores of the set, and the opening is the pores of its complement.
      const pores = new Sieve(room).pores(opening ? new Raster(room).complement(set) : set, element, target);
      const wrong = indices(target.from, target.to).filter(
        ([x, y]) => pores.count({ from: [x, y, 0], to: [x + 1, y + 1, 1] }) !== +(expected([x, y]) === opening),
      );
      expect(wrong).toEqual([]);
      if (opening) {
        expect(pores.count(target)).toBeGreaterThan(0);
        expect(pores.count(target)).toBeLessThan(set.count(target));
      }
    }
  },
);

test("blank and full images have flat size distributions, and a full one has no pores", () => {
  const [blank, full] = [false, true].map((value) => imageScene([20, 20], [1, 1], () => value));
  const measure = { stat: "sizeDistribution", r: [-2, 0, 2], body: ball };
  expect(estimate(blank, measure, "minus")).toEqual([0, 0, 0]);
  expect(estimate(full, measure, "minus")).toEqual([1, 1, 1]);
  expect(estimate(blank, measure, "hanisch")).toEqual([null, 0, 0]);
  expect(estimate(blank, measure, "hanischScaled")).toEqual([null, null, null]);
  expect(estimate(full, { stat: "poreSize", r: [1], body: ball }, "minus")).toEqual([null]);
});

test("an r of too many spacings is refused", () => {
  expect(() => estimate(plane, { stat: "poreSize", r: [1e5], body: ball }, "exact")).toThrow(/smaller r/);
});
