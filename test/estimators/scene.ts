// Puts estimators to a given set of particles, or to an image, with answers made by brute force.

import { expect } from "vitest";
import { gridOf, tileOf } from "../../src/estimators/grid.ts";
import { estimatorOf } from "../../src/estimators/index.ts";
import { TallyLayout } from "../../src/estimators/tally.ts";
import { shapeOf } from "../../src/model/shape.ts";
import { threefry } from "../../src/numerics/threefry.ts";
import { grainBody } from "../conformance/convex.ts";

export const sum = (items, term) => items.reduce((total, item, i) => total + term(item, i), 0);
export const share = (items, holds) => sum(items, (item) => Number(holds(item))) / items.length;

export function uniforms(seed) {
  let count = 0;
  return () => (threefry([seed, 0, 0, 0], [count++, 0, 0, 0])[0] + 0.5) / 2 ** 32;
}

// All index vectors with from ≤ k < to, x fastest.
export const indices = (from, to) =>
  from.reduce(
    (all, first, axis) =>
      Array.from({ length: Math.max(0, to[axis] - first) }, (_, k) => all.map((index) => [...index, first + k])).flat(),
    [[]],
  );

export const placeOf = (grid, index) => index.map((k, axis) => grid.window[axis][0] + (k + 0.5) * grid.spacing[axis]);
export const probesOf = (grid) =>
  indices(
    grid.probes.map(() => 0),
    grid.probes,
  );
export const isIn = (box, place) => place.every((x, axis) => x >= box[axis][0] && x <= box[axis][1]);

export function scatter(count, box, seed, radius = () => 0) {
  const next = uniforms(seed);
  return Array.from({ length: count }, () => {
    const turn = [0, 1, 2, 3].map((k) => (box.length === 3 || (box.length === 2 && k > 1) ? next() - 0.5 : +(k === 3)));
    return {
      at: box.map(([lower, upper]) => lower + (upper - lower) * next()),
      radius: radius(next()),
      turn: turn.map((x) => Math.fround(x / Math.hypot(...turn))),
    };
  });
}

// Grains or points under a model, or as a user's table if there is none.
export function particleScene(all, window, model, spacing = 1) {
  const shape = shapeOf(model?.grains ?? { shape: "ball" }, window.length);
  const bodies = all.map(({ at, radius, turn }) => ({ at, radius, body: turn && grainBody(shape, at, radius, turn) }));
  const isNear = ({ at, radius }, place) =>
    place.every((x, axis) => Math.abs(x - at[axis]) <= radius * shape.circumradius);
  const covers = (place) => bodies.some((grain) => isNear(grain, place) && !grain.body(place));
  const setting = { grid: gridOf(window, spacing), model, solid: Boolean(model?.grains), quantum: 0 };
  return { setting, all, shape, covers };
}

export function imageScene(probes, spacing, isSet) {
  const grid = { window: probes.map((count, axis) => [0, count * spacing[axis]]), spacing, probes };
  const covers = (place) => isIn(grid.window, place) && isSet(place.map((x, axis) => Math.floor(x / spacing[axis])));
  return { setting: { grid, solid: true, image: true, quantum: 0 }, covers };
}

function particlesAbout({ all, shape, setting }, { margin, removed }, { box }) {
  const reaches = ({ at, radius = 0 }) => {
    const reach = margin + radius * shape.circumradius;
    return at.every((x, axis) => x >= box[axis][0] - reach && x <= box[axis][1] + reach);
  };
  const near = all.filter((particle) => (removed || !particle.fate) && (!setting.model || reaches(particle)));
  return {
    count: near.length,
    positions: Float64Array.from(near.flatMap(({ at }) => at)),
    fates: Uint8Array.from(near, ({ fate = 0 }) => fate),
    radii: all[0]?.radius === undefined ? undefined : Float64Array.from(near, ({ radius }) => radius),
    rotations: Float32Array.from(near.flatMap(({ turn = [0, 0, 0, 1] }) => turn)),
  };
}

function answer(scene, query, tile) {
  if (query.kind === "particles") return particlesAbout(scene, query, tile);
  if (query.kind === "clusters") return scene.clusters;
  const from = tile.firstProbe.map((first, axis) => first - query.pad[axis]);
  const to = tile.firstProbe.map((first, axis) => first + tile.probes[axis] + query.pad[axis]);
  const moved = (index) => placeOf(scene.setting.grid, index).map((x, axis) => x + query.offset[axis]);
  return Uint8Array.from(indices(from, to), (index) => scene.covers(moved(index)));
}

// The estimate at each r, or null, with the window cut into `parts` tiles along each axis.
export function estimate(scene, measure, name, parts = 1) {
  const { grid } = scene.setting;
  const estimator = estimatorOf({ ...measure, estimators: [name] }, name, scene.setting);
  const layout = new TallyLayout([estimator]);
  const tally = layout.tally();
  const divisions = grid.window.map(() => parts);
  for (let index = 0; index < parts ** divisions.length; index++) {
    const tile = tileOf(grid, divisions, index);
    layout.add(
      tally,
      layout.queries.map((query) => answer(scene, query, tile)),
      tile,
    );
  }
  layout.read(tally);
  return (measure.r ?? [0]).map((_, i) => estimator.value(i)).map((value) => (Number.isFinite(value) ? value : null));
}

export const closeTo = (values, digits = 10) =>
  values.map((value) => (Number.isFinite(value) ? expect.closeTo(value, digits) : null));
