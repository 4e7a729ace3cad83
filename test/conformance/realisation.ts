// docs/realisations.md as brute force, in f64 and with no frames or halos: each particle asks for its own neighbours.

import { threefry } from "../../src/numerics/threefry.ts";
import { add, distance, distanceToAll, grainBody, rotate } from "./convex.ts";

/** A decision this close to its threshold, relatively, may fall either way. */
export const DOUBT = 1e-5;

const U = (word) => ((word >>> 9) + 0.5) / 2 ** 23;
const V = (word) => (word < 2 ** 23 ? (word + 0.5) / 2 ** 32 : U(word));
const circle = (turns, radius = 1) => [radius * Math.cos(2 * Math.PI * turns), radius * Math.sin(2 * Math.PI * turns)];
const countOf = ({ first, thresholds }, word) => first + thresholds.filter((threshold) => threshold <= word).length;
const compare = (a, b) => a.map((x, i) => x - b[i]).find((difference) => difference !== 0) ?? 0;
const UNTURNED = [0, 0, 0, 1];

export const widen = (box, width) => box.map(([lower, upper]) => [lower - width, upper + width]);
export const inside = (position, box) => position.every((x, axis) => x >= box[axis][0] && x < box[axis][1]);
export const gapTo = (position, box) =>
  Math.hypot(...position.map((x, axis) => Math.max(0, box[axis][0] - x, x - box[axis][1])));
const around = (position, width) => position.map((x) => [x - width, x + width]);

/** All index vectors with first ≤ index < first + count, x fastest. */
export function* lattice(first, count) {
  const total = count.reduce((a, b) => a * b, 1);
  for (let flat = 0; flat < total; flat++) {
    let rest = flat;
    yield count.map((n, axis) => {
      const index = first[axis] + (rest % n);
      rest = Math.floor(rest / n);
      return index;
    });
  }
}

function turn(words, dim) {
  if (dim === 2) return [0, 0, ...circle(U(words[0]) / 2).reverse()];
  const [a, b] = [Math.sqrt(1 - U(words[0])), Math.sqrt(U(words[0]))];
  return [...circle(U(words[1]), a).reverse(), ...circle(U(words[2]), b).reverse()];
}

function randomOffset({ kind, scale }, germ, index, dim) {
  const words = threefry(germ, [index, 0, 0, 4]);
  if (kind === "gaussian") {
    const pair = ([radial, angle]) => circle(U(angle), scale * Math.sqrt(-2 * Math.log(V(radial))));
    return [...pair(words), pair(threefry(germ, [index, 1, 0, 4]))[0]].slice(0, dim);
  }
  if (dim === 1) return [scale * (kind === "ball" ? 2 * U(words[0]) - 1 : words[0] < 2 ** 31 ? -1 : 1)];
  const z = 2 * U(words[2]) - 1;
  const direction = dim === 2 ? circle(U(words[1])) : [...circle(U(words[1]), Math.sqrt(1 - z * z)), z];
  return direction.map((x) => x * scale * (kind === "ball" ? U(words[0]) ** (1 / dim) : 1));
}

function offsetsOf({ cluster, dim }, germ) {
  const words = threefry(germ, [0, 0, 0, 3]);
  const component = cluster.components[countOf(cluster.choice, words[3])];
  if (component.kind === "vertices") {
    return component.vertices.map((vertex) => rotate(component.turned ? turn(words, dim) : UNTURNED, vertex));
  }
  return Array.from({ length: countOf(component.count, germ[3]) }, (_, j) => randomOffset(component, germ, j, dim));
}

function radiusFrom({ thresholds, coefficients }, [high, low, within]) {
  let segment = 0;
  while (
    2 * segment < thresholds.length &&
    compare([...thresholds.slice(2 * segment, 2 * segment + 2)], [high, low]) <= 0
  ) {
    segment++;
  }
  const cubic = coefficients.slice(4 * segment, 4 * segment + 4);
  return Math.max(
    0,
    cubic.reduceRight((sum, coefficient) => sum * U(within) + coefficient, 0),
  );
}

/** `germs` has the count table of each layer. */
export function realise(blueprint, replicate, germs) {
  const { dim, seed, layers, cluster, hardcore, grains, thinning } = blueprint;
  const cells = new Map();
  /** How far a position may be off: a cluster's offsets are f32, and a wide frame drops low bits. */
  const blur = (layer) => layers[layer].cell * (cluster ? 1e-6 : 2 ** -22);

  function particle(layer, words, position, parent) {
    const made = { layer, words, position, parent, radius: 0, reach: 0, rotation: UNTURNED };
    if (!grains) return made;
    const marks = threefry(words, [0, 0, 0, 5]);
    const radius = radiusFrom(layers[layer].radii, marks);
    const rotation = grains.turned ? turn(threefry(words, [0, 0, 0, 6]), dim) : UNTURNED;
    return { ...made, radius, reach: radius * grains.shape.circumradius, rotation, weight: marks[3] };
  }

  function germsOfCell(layer, cell) {
    const quantum = layers[layer].cell / 2 ** blueprint.bits;
    const call = (stream, index) =>
      threefry([...seed, replicate, 256 * layer + stream], [cell[0], cell[1] ?? 0, cell[2] ?? 0, index]);
    return Array.from({ length: countOf(germs[layer], call(0, 0)[0]) }, (_, index) => {
      const words = call(1, index);
      const position = cell.map(
        (c, axis) => c * layers[layer].cell + (words[axis] >>> (32 - blueprint.bits)) * quantum,
      );
      if (!cluster) return { position, particles: [particle(layer, words, position)] };
      const offsets = offsetsOf(blueprint, words);
      const particles = offsets.map((offset, j) => {
        const place = position.map((x, axis) => x + Math.round(offset[axis] / quantum) * quantum);
        return particle(layer, threefry(words, [j, 0, 0, 4]), place, (words[0] >>> 11) * 2 ** 32 + words[1]);
      });
      return { position, offsets, particles };
    });
  }

  function* germsNear(layer, box) {
    const first = box.map(([lower]) => Math.floor(lower / layers[layer].cell));
    const count = box.map(([, upper], axis) => Math.floor(upper / layers[layer].cell) + 1 - first[axis]);
    for (const cell of lattice(first, count)) {
      const name = `${layer} ${cell}`;
      if (!cells.has(name)) cells.set(name, germsOfCell(layer, cell));
      yield* cells.get(name);
    }
  }

  /** The particles, removed or not, whose circumscribed ball may meet the box. */
  function* near(box, withGrains = true) {
    for (const [layer, { bound }] of layers.entries()) {
      const wide = widen(box, (withGrains ? bound : 0) + blur(layer));
      for (const germ of germsNear(layer, widen(wide, cluster?.reach ?? 0))) {
        for (const found of germ.particles) if (inside(found.position, wide)) yield found;
      }
    }
  }

  // Verdicts have three values: 1 is yes, 0 is no, and ½ is too close to tell.
  const verdict = (surely, perhaps) => (surely ? 1 : perhaps ? 0.5 : 0);

  function survivesHardcore(a) {
    if (!hardcore) return 1;
    if (a.hardcore !== undefined) return a.hardcore;
    const doubt = DOUBT * hardcore.distance + (cluster ? blur(0) : 0);
    a.hardcore = 1;
    for (const b of near(around(a.position, hardcore.distance + doubt), false)) {
      const loses =
        hardcore.type === "matern1" || compare([b.words[3], ...b.position], [a.words[3], ...a.position]) < 0;
      if (a === b || !loses) continue;
      const gap = distance(a.position, b.position) - hardcore.distance;
      a.hardcore = Math.min(a.hardcore, 1 - verdict(gap < -doubt, gap <= doubt));
    }
    return a.hardcore;
  }

  function beats(a, b) {
    const { weights, assignment } = thinning;
    if (weights === "equal") return 0;
    if (weights === "radius")
      return verdict(a.radius > b.radius * (1 + DOUBT), a.radius !== b.radius && a.radius > b.radius * (1 - DOUBT));
    const word = (own, other) => (assignment === "pairwise" ? threefry(own.words, other.words)[0] : own.weight);
    if (weights === "uniform") return Number(compare([word(a, b), ...a.words], [word(b, a), ...b.words]) > 0);
    const lead = Math.log(U(word(a, b)) / U(word(b, a))) + weights.power * Math.log(a.radius / b.radius);
    return verdict(lead > DOUBT, lead > -DOUBT);
  }

  function meet(a, b) {
    const doubt = DOUBT + blur(Math.max(a.layer, b.layer)) / (a.radius + b.radius);
    const apart = distance(a.position, b.position);
    const at = (scale) => {
      if (apart > (a.reach + b.reach) * scale) return false;
      if (grains.shape.kind === "ball") return true;
      const bodies = [a, b].map((g) =>
        grainBody(grains.shape, add(g.position, a.position, -1), g.radius * scale, g.rotation),
      );
      return distanceToAll(bodies, dim) < Infinity;
    };
    return at(1 + doubt) ? verdict(at(1 - doubt), true) : 0;
  }

  function survives(a) {
    if (a.survives !== undefined) return a.survives;
    a.survives = survivesHardcore(a);
    for (const b of thinning && a.survives ? near(around(a.position, a.reach * (1 + DOUBT))) : []) {
      const loses = a === b ? 0 : 1 - beats(a, b);
      const met = loses && meet(a, b);
      if (met) a.survives = Math.min(a.survives, 1 - Math.min(loses, met, survivesHardcore(b)));
      if (a.survives === 0) break;
    }
    return a.survives;
  }

  return { germsNear, near, survives, survivesHardcore, blur };
}
