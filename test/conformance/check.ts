// Holds a device against brute force on one case. It uses no test framework, so it also runs in a page and in Deno.

import { blueprintOf } from "../../src/backends/blueprint.ts";
import { firstWidths, germIntensity, Survey } from "../../src/backends/survey.ts";
import { poissonCounts } from "../../src/backends/tables.ts";
import { gridOf, tileOf } from "../../src/estimators/grid.ts";
import { FATE } from "../../src/estimators/queries.ts";
import { product } from "../../src/numerics/lists.ts";
import { remember } from "../../src/numerics/remembered.ts";
import { borderOf, distanceBounds, probesOf } from "./bounds.ts";
import { add, distance, dot } from "./convex.ts";
import { DOUBT, gapTo, inside, realise, widen } from "./realisation.ts";

function insist(condition, complaint) {
  if (!condition) throw new Error(complaint());
}

const between = (value, low, high, what) =>
  insist(value >= low && value <= high, () => `${what} is ${value}; brute force allows ${low} to ${high}`);

const count = (items, test) => items.filter(test).length;

/** Everything that a back end can be asked, and then what makes it look at the window alone. */
function querySets({ model, reach, spacing }) {
  const even = Array.from({ length: 13 }, (_, k) => (k * reach) / 12);
  const uneven = [0.07, 0.071, 0.3, 0.32, 0.55, 0.9].map((share) => share * reach);
  const axes = (values) => values.slice(0, model.dim);
  const ofBoth = (...queries) => ["contact", "neighbour"].flatMap((of) => queries.map((query) => ({ ...query, of })));
  const everything = [
    { kind: "count" },
    { kind: "particles", margin: spacing, removed: true },
    { kind: "particles", margin: 0, removed: false },
    ...ofBoth(
      { kind: "distances", view: "process", reach: Infinity },
      { kind: "distances", view: "window", reach: reach / 2 },
      { kind: "histogram", view: "process", thresholds: even },
      { kind: "histogram", view: "window", thresholds: uneven },
      { kind: "histogram", view: "border", thresholds: uneven },
    ),
    ...(model.cluster ? [{ kind: "clusters" }] : []),
    ...(model.grains
      ? [{ kind: "mask", offset: axes([0.3, -1.4, 0.6]).map((x) => x * spacing), pad: axes([2, 0, 1]) }]
      : []),
  ];
  const windowOnly = ofBoth(
    { kind: "histogram", view: "border", thresholds: even },
    { kind: "distances", view: "window", reach: Infinity },
  );
  return [everything, windowOnly];
}

/** The observations of a tile: each with bounds on d and b, and whether it surely is one. */
function observations({ of, view }, tile, { world, grid, bounds, memo }) {
  const seen = view === "process" ? view : "window";
  return memo(`${of} ${seen} ${tile.box}`, () => {
    const blur = world.blur(0);
    const observe = (place, self?) => {
      const b = borderOf(place, grid.window);
      const sure = !self || (world.survives(self) === 1 && inside(place, widen(tile.box, -blur)));
      return { d: bounds(place, seen, Infinity, self), b: [b * (1 - DOUBT) - blur, b * (1 + DOUBT) + blur], sure };
    };
    if (of === "contact") return probesOf(grid, tile).map((place) => observe(place));
    return [...world.near(tile.box, false)].filter(world.survives).map((self) => observe(self.position, self));
  });
}

function checkHistogram(counts, query, tile, context) {
  const all = observations(query, tile, context);
  const { thresholds, view } = query;
  const last = thresholds.at(-1);
  const seenBy = {
    surely: (o) => view !== "border" || o.d[1] <= Math.min(o.b[0], last),
    perhaps: (o) => view !== "border" || o.d[0] <= Math.min(o.b[1], last),
  };
  const rows = [
    [(o, t) => seenBy.surely(o) && o.d[1] <= t, (o, t) => seenBy.perhaps(o) && o.d[0] <= t],
    [(o, t) => seenBy.surely(o) && o.b[1] < t, (o, t) => seenBy.perhaps(o) && o.b[0] < t],
    [(o, t) => !seenBy.perhaps(o) && o.b[1] < t, (o, t) => !seenBy.surely(o) && o.b[0] < t],
  ].slice(0, view === "border" ? 3 : 1);
  between(counts.length, rows.length * (thresholds.length + 1), rows.length * (thresholds.length + 1), "its length");
  rows.forEach(([surely, perhaps], row) => {
    let sum = 0;
    [...thresholds, Infinity].forEach((t, bin) => {
      sum += counts[row * (thresholds.length + 1) + bin];
      const [low, high] = [count(all, (o) => o.sure && surely(o, t)), count(all, (o) => perhaps(o, t))];
      between(sum, low, high, `row ${row} summed up to bin ${bin}`);
    });
  });
}

function checkDistances({ distances, borders }, query, tile, context) {
  const all = observations(query, tile, context);
  const fits = (d, { d: [low, high] }) =>
    d === Infinity
      ? high === Infinity || high > query.reach
      : d >= low && d <= Math.min(high, query.reach * (1 + DOUBT));
  between(
    distances.length,
    count(all, (o) => o.sure),
    all.length,
    "their number",
  );
  const unmatched = new Set(all);
  distances.forEach((d, i) => {
    // Points may come in any order.
    const match = borders
      ? [...unmatched].find((o) => fits(d, o) && borders[i] >= o.b[0] && borders[i] <= o.b[1])
      : all[i];
    insist(
      match && fits(d, match),
      () => `distance ${i} is ${d}, b ${borders?.[i]}; brute force has ${match?.d ?? "no such point"}`,
    );
    unmatched.delete(match);
  });
  insist(Boolean(borders) === (query.of === "neighbour"), () => "only points have borders");
  between(
    count([...unmatched], (o) => o.sure),
    0,
    0,
    "the number of points left out",
  );
}

function checkParticles(found, { margin, removed }, tile, { world, blueprint }) {
  const { dim, grains, cluster } = blueprint;
  const box = widen(tile.box, margin);
  const matched = new Set();
  for (let i = 0; i < found.count; i++) {
    const position = [...found.positions.subarray(dim * i, dim * (i + 1))];
    const at = position.map((x) => [x, x]);
    const twins = [...world.near(at, false)].filter(
      (p) =>
        !matched.has(p) &&
        (!cluster || found.parents[i] === p.parent) &&
        distance(p.position, position) <= world.blur(p.layer) * Math.sqrt(dim),
    );
    // Sisters may coincide, as on the line's spheres. Then their radii and fates tell them apart.
    const fateOf = (p) =>
      world.survives(p) ? FATE.survived : world.survivesHardcore(p) ? FATE.thinned : FATE.hardcore;
    const misfit = (p) => Number(fateOf(p) !== found.fates[i]) + Math.abs(Math.log(p.radius / found.radii?.[i]) || 0);
    const [twin] = twins.sort((a, b) => misfit(a) - misfit(b));
    insist(twin, () => `brute force has no particle at ${position} with parent ${found.parents?.[i]}`);
    matched.add(twin);
    if (grains)
      between(
        found.radii[i],
        twin.radius * (1 - 1e-6) - 1e-7 * blueprint.layers[0].bound,
        twin.radius * (1 + 1e-6) + 1e-7 * blueprint.layers[0].bound,
        "a radius",
      );
    if (grains?.turned) {
      const rotation = [...found.rotations.subarray(4 * i, 4 * i + 4)];
      const error = Math.hypot(...add(rotation, twin.rotation, -Math.sign(dot(rotation, twin.rotation))));
      between(error, 0, 2e-6, "the error of a rotation");
    }
    const owed = gapTo(position, box) <= (found.fates[i] === FATE.survived ? twin.reach : 0);
    if (!owed) continue;
    const [hardcore, survives] = [world.survivesHardcore(twin), world.survives(twin)];
    const allowed = {
      [FATE.survived]: survives > 0,
      [FATE.hardcore]: removed && hardcore < 1,
      [FATE.thinned]: removed && hardcore > 0 && survives < 1,
    };
    insist(
      allowed[found.fates[i]],
      () => `the particle at ${position} has fate ${found.fates[i]}; brute force disagrees`,
    );
  }
  for (const p of world.near(box)) {
    const within = inside(p.position, widen(box, -world.blur(p.layer)));
    const reaches = within || gapTo(p.position, box) < p.reach * (1 - DOUBT) - world.blur(p.layer);
    const owed = (removed && within) || (reaches && world.survives(p) === 1);
    insist(!owed || matched.has(p), () => `the particle at ${p.position}, of radius ${p.radius}, is missing`);
  }
}

function checkClusters({ starts, offsets }, _, tile, { world, blueprint: { dim } }) {
  const expected = [...world.germsNear(0, tile.box)].filter(({ position }) => inside(position, tile.box));
  between(starts.length - 1, expected.length, expected.length, "the number of clusters");
  const unmatched = new Set(expected.map((germ) => germ.offsets.flat()));
  for (let i = 0; i + 1 < starts.length; i++) {
    const flat = offsets.subarray(dim * starts[i], dim * starts[i + 1]);
    const twin = [...unmatched].find(
      (other) => other.length === flat.length && other.every((x, k) => Math.abs(x - flat[k]) <= world.blur(0)),
    );
    insist(unmatched.delete(twin), () => `brute force has no cluster ${flat}`);
  }
}

const CHECKS = {
  count(points, _, tile, context) {
    const all = observations({ of: "neighbour", view: "process" }, tile, context);
    between(
      points,
      count(all, (o) => o.sure),
      all.length,
      "the count",
    );
  },
  mask(mask, { offset, pad }, tile, { grid, bounds }) {
    const probes = probesOf(grid, tile, pad);
    between(mask.length, probes.length, probes.length, "its length");
    probes.forEach((place, i) => {
      const [low, high] = bounds(add(place, offset), "process", 0);
      between(mask[i], Number(high === 0), Number(low === 0), `probe ${i}`);
    });
  },
  histogram: checkHistogram,
  distances: checkDistances,
  particles: checkParticles,
  clusters: checkClusters,
};

function contextOf(model, blueprint, grid, replicate) {
  const intensity = germIntensity(model, blueprint, replicate);
  const germs = blueprint.layers.map(({ cell, share }) => poissonCounts(intensity * share * cell ** model.dim));
  const world = realise(blueprint, replicate, germs);
  const known = new Map();
  const memo = (key, make) => remember(known, key, make);
  return { world, blueprint, grid, memo, bounds: distanceBounds(blueprint, world, grid.window) };
}

/** Brute force is slow, and the devices of one page meet the same cases. */
const solved = new Map();

/** Throws at the first difference. Returns the number of points and of probes that were compared. */
export async function checkCase(device, testCase) {
  const { name, model, window, spacing, reach } = testCase;
  const blueprint = blueprintOf(model, name);
  const grid = gridOf(window, spacing);
  const replicates = [0, 70_001];
  const contexts = remember(
    solved,
    JSON.stringify(testCase),
    () => new Map(replicates.map((replicate) => [replicate, contextOf(model, blueprint, grid, replicate)])),
  );
  const compared = { points: 0, probes: 0 };
  // The first replicate is cut into tiles and starts from halos far too narrow, so that they have to widen.
  const narrow = () => ({ margin: Math.max(3.5 * spacing, reach / 4), allowance: blueprint.layers[0].bound / 4 });
  for (const queries of querySets(testCase)) {
    const request = { blueprint, grid, queries };
    const observer = await device.prepare(request);
    const surveys = replicates.map((replicate, i) => {
      const divisions = i === 0 ? [3, 2, 2].slice(0, model.dim) : window.map(() => 1);
      const sites = Array.from({ length: product(divisions) }, (_, k) => ({
        replicate,
        tile: tileOf(grid, divisions, k),
      }));
      const guess =
        i === 0
          ? (...given) => ({
              ...narrow(),
              ...(firstWidths(...given).allowance === Infinity && { allowance: Infinity }),
            })
          : firstWidths;
      return { sites, survey: new Survey(model, request, observer, guess) };
    });
    const answered = [];
    await Promise.all(
      surveys.map(({ sites, survey }) =>
        survey.observe(sites, (site, answers) => answered.push([site, answers.map(copyOf)])),
      ),
    );
    observer.dispose();
    between(answered.length, ...Array(2).fill(surveys.flatMap(({ sites }) => sites).length), "the number of visits");
    for (const [{ replicate, tile }, answers] of answered) {
      queries.forEach((query, i) => {
        try {
          CHECKS[query.kind](answers[i], query, tile, contexts.get(replicate));
        } catch (error) {
          const asked = [query.kind, query.of, query.view].filter(Boolean).join(" ");
          throw new Error(
            `${name}: ${asked}, replicate ${replicate}, tile ${JSON.stringify(tile.box)}: ${error.message}`,
            { cause: error },
          );
        }
        if (query.kind === "count") compared.points += answers[i];
      });
      compared.probes += product(tile.probes);
    }
  }
  insist(compared.points >= 10, () => `${name} has only ${compared.points} points, too few to show anything`);
  return compared;
}

function copyOf(answer) {
  if (typeof answer !== "object") return answer;
  if (ArrayBuffer.isView(answer)) return answer.slice();
  return Object.fromEntries(Object.entries(answer).map(([key, value]) => [key, copyOf(value)]));
}
