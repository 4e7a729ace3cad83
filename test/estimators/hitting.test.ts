// Covariance and capacity against hit tests made one probe and one grain at a time.

import { describe, expect, test } from "vitest";
import { add, boxBody, distanceToAll, dot, grainBody, rotate } from "../conformance/convex.ts";
import {
  closeTo,
  estimate,
  imageScene,
  indices,
  isIn,
  particleScene,
  placeOf,
  probesOf,
  scatter,
  share,
} from "./scene.ts";

const NAMES = ["exact", "raw", "minus"];

function sceneOf(dim, shape) {
  const window = [
    [-1, [9, 3.1, 1.1][dim - 1]],
    [0, 2.4],
    [2, 3.6],
  ].slice(0, dim);
  const wide = window.map(([lower, upper]) => [lower - 1, upper + 1]);
  const all = scatter([7, 14, 25][dim - 1], wide, dim, (u) => (shape ? 0.3 + 0.4 * u : 0));
  const grains = shape && { ...shape, radius: 0.5, orientation: "uniform" };
  return particleScene(all, window, { dim, intensity: 1, grains }, dim === 3 ? 0.4 : 0.25);
}

const placesOf = ({ setting: { grid } }) => probesOf(grid).map((index) => placeOf(grid, index));

// The share of hits, where `corners` span the body at a probe.
function capacityOf(scene, name, corners, hits) {
  const { window } = scene.setting.grid;
  const counted = placesOf(scene).filter((x) => name !== "minus" || corners(x).every((corner) => isIn(window, corner)));
  return share(counted, (x) => hits(x, name === "raw" ? window : window.map(() => [-99, 99])));
}

function segmentHits({ all, shape }, [a, b], view) {
  const pointAt = (t) => add(a, add(b, a, -1), t);
  const beyondView = (x) => Math.max(...x.flatMap((v, axis) => [view[axis][0] - v, v - view[axis][1]]));
  return all.some(({ at, radius, turn }) => {
    if (Math.hypot(...add(pointAt(0.5), at, -1)) > radius * shape.circumradius + Math.hypot(...add(a, b, -1)) / 2)
      return false;
    const excess = (t) => {
      const x = rotate(
        turn.map((v, i) => (i < 3 ? -v : v)),
        add(pointAt(t), at, -1),
      );
      const gauge = shape.facets
        ? Math.max(...shape.facets.map(({ normal, offset }) => dot(normal, x) / offset))
        : Math.hypot(...x.map((v, i) => v / (shape.semiAxes?.[i] ?? 1)));
      return Math.max(gauge - radius, beyondView(pointAt(t)));
    };
    let [low, high] = [0, 1];
    for (let step = 0; step < 22; step++) {
      const middle = (low + high) / 2;
      if (excess(middle) <= 0) return true;
      if (excess(middle + 1e-8) < excess(middle)) low = middle;
      else high = middle;
    }
    return false;
  });
}

function boxHits({ all, shape }, [a, b], view) {
  const box = a.map((x, axis) => [Math.max(x, view[axis][0]), Math.min(b[axis], view[axis][1])]);
  return all.some(({ at, radius, turn }) => {
    const bound = radius * shape.circumradius;
    if (
      !isIn(
        box.map(([lower, upper]) => [lower - bound, upper + bound]),
        at,
      )
    )
      return false;
    return radius === 0 || distanceToAll([boxBody(box), grainBody(shape, at, radius, turn)], at.length) < Infinity;
  });
}

describe.each([
  [1, undefined],
  [1, { shape: "ball" }],
  [2, undefined],
  [2, { shape: "ball" }],
  [2, { shape: "triangle" }],
  [2, { shape: "ellipsoid", axes: [4, 1] }],
  [3, undefined],
  [3, { shape: "ball" }],
  [3, { shape: "tetrahedron" }],
  [3, { shape: "box", edges: [3, 2, 1] }],
  [3, { shape: "ellipsoid", axes: [4, 2, 1] }],
])("in %i dimensions, with grains %j", (dim, shape) => {
  const scene = sceneOf(dim, shape);
  const r = [0.17, 0.56, 1.13];
  const direction = [[-1], [0.6, -0.8], [2 / 7, 3 / 7, -6 / 7]][dim - 1];
  const edges = [1, 0.6, 0.8].slice(0, dim);

  test.each([
    [{ shape: "segment" }, direction, segmentHits],
    [{ shape: "box", edges }, edges, boxHits],
  ])("the capacity of %j comes from exact hits", (body, diagonal, hits) => {
    for (const name of NAMES) {
      const expected = r.map((size) => {
        const ends = (x) => [-0.5, 0.5].map((side) => add(x, diagonal, side * size));
        const test =
          !shape && dim === 1
            ? (s, e, v) =>
                boxHits(
                  s,
                  e.toSorted((a, b) => a[0] - b[0]),
                  v,
                )
            : hits;
        return capacityOf(scene, name, ends, (x, view) => test(scene, ends(x), view));
      });
      expect(estimate(scene, { stat: "capacity", r, body, direction }, name, 2), name).toEqual(closeTo(expected));
    }
  });
});

describe.each([1, 2, 3])("balls in %i dimensions, probed at lags", (dim) => {
  const scene = sceneOf(dim, { shape: "ball" });
  const { window, spacing } = scene.setting.grid;
  const r = [0, 0.17, spacing[0], 0.56, 3 * spacing[0], 20];
  const places = placesOf(scene);
  const p = share(places, scene.covers);

  test.each([[[-1, 0, 0]], [[0.6, 0.8, 0]]])("give the covariance and variogram along %j", (along) => {
    const direction = dim === 1 ? [Math.sign(along[0])] : along.slice(0, dim);
    for (const name of NAMES) {
      const both = r.map((size) => {
        const isSeen = (x) => name === "exact" || isIn(window, add(x, direction, size));
        const counted = name === "minus" ? places.filter(isSeen) : places;
        return share(counted, (x) => isSeen(x) && scene.covers(x) && scene.covers(add(x, direction, size)));
      });
      expect(estimate(scene, { stat: "covariance", r, direction }, name, 2)).toEqual(
        closeTo(both.map((c) => c - p * p)),
      );
      expect(estimate(scene, { stat: "variogram", r, direction }, name, 2)).toEqual(closeTo(both.map((c) => p - c)));
    }
  });

  test.each(NAMES)("give the %s capacity of a finite set", (name) => {
    const points = [
      [1, 0, 0],
      [-0.3, 1, 0],
      [0.2, 0.4, -0.7],
    ].map((point) => point.slice(0, dim));
    const expected = r.map((size) => {
      const body = (x) => points.map((point) => add(x, point, size));
      return capacityOf(scene, name, body, (x, view) => body(x).some((y) => isIn(view, y) && scene.covers(y)));
    });
    expect(estimate(scene, { stat: "capacity", r, body: { shape: "points", points } }, name, 2)).toEqual(
      closeTo(expected),
    );
  });
});

describe("on an image", () => {
  const image = imageScene([75, 20], [1, 2], ([x, y]) => (x * x + 7 * y * x + 3 * y) % 23 < 2);
  const places = placesOf(image);
  const { window } = image.setting.grid;

  test("the covariance takes the nearest whole lag", () => {
    const expected = [1, 33, 74, 75].map((lag) => {
      const pairs = places.filter(([x]) => x + lag < 75);
      return (
        share(pairs, ([x, y]) => image.covers([x, y]) && image.covers([x + lag, y])) - share(places, image.covers) ** 2
      );
    });
    const measure = { stat: "covariance", r: [0.6, 33.4, 74, 75], direction: [1, 0] };
    expect(estimate(image, measure, "minus")).toEqual(closeTo(expected));
  });

  test.each([
    [{ shape: "box", edges: [1, 1] }, indices([-2, -1], [3, 2]).map(([x, y]) => [x, 2 * y])],
    [
      { shape: "segment" },
      [
        [-1, -2],
        [0, 0],
        [1, 2],
      ],
    ],
  ])("the capacity of %j takes the pixels in it", (body, offsets) => {
    for (const name of ["raw", "minus"]) {
      const pixels = (x) => offsets.map((offset) => add(x, offset));
      const expected = capacityOf(image, name, pixels, (x) =>
        pixels(x).some((y) => isIn(window, y) && image.covers(y)),
      );
      const measure = { stat: "capacity", r: [4.6], body, direction: [1 / Math.sqrt(5), 2 / Math.sqrt(5)] };
      expect(estimate(image, measure, name), name).toEqual(closeTo([expected]));
    }
  });
});
