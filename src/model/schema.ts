/**
 * The form of a study as users write it. The JSON Schema is made from this. It is built at each start, which Zod Mini
 * does quickest. Each message finishes the sentence "it must be …"; `validate.ts` supplies the rest.
 */

import * as z from "zod/mini";
import { LIMITS } from "./limits.ts";
import { ESTIMATOR_NAMES, STATISTICS, type StatisticName } from "./statistics.ts";

const HUGE = LIMITS.magnitude;

function between(least: number, most: number): z.ZodMiniNumber<number> {
  return z.number().check(z.gte(least), z.lte(most));
}

function positiveBetween(least: number, most: number): z.ZodMiniNumber<number> {
  const error = ({ code }: { code: string }): string | undefined =>
    code === "invalid_type" ? "a positive number" : undefined;
  return z.number({ error }).check(z.positive("positive"), z.gte(least), z.lte(most));
}

function whole(least: number, most: number): z.ZodMiniNumberFormat {
  return z.int(`a whole number from ${least} to ${most}`).check(z.gte(least), z.lte(most));
}

function list<T extends z.ZodMiniType>(item: T, least: number, most: number): z.ZodMiniArray<T> {
  return z.array(item).check(z.minLength(least), z.maxLength(most));
}

/** With the help that an editor shows. */
function about<T extends z.ZodMiniType>(schema: T, description: string): T {
  return schema.check(z.describe(description));
}

function optional<T extends z.ZodMiniType>(schema: T, description: string): z.ZodMiniOptional<T> {
  return about(z.optional(schema), description);
}

const real = between(-HUGE, HUGE);
const nonNegative = z.number().check(z.gte(0, "zero or positive"), z.lte(HUGE));
const positive = positiveBetween(1 / HUGE, HUGE);
// The defaults of these two can lie beyond the model's own numbers, and must be valid when they are read back.
const distance = between(-(HUGE ** 3), HUGE ** 3);
const step = positiveBetween(HUGE ** -3, HUGE ** 3);

const coordinates = list(real, 1, LIMITS.dim);
const lengths = list(positive, 1, LIMITS.dim);
const points = list(coordinates, 1, LIMITS.listedPoints);

const law = z.discriminatedUnion("law", [
  z.strictObject({ law: z.literal("exponential"), mean: positive }),
  z.strictObject({ law: z.literal("uniform"), min: nonNegative, max: positive }),
  z.strictObject({
    law: about(z.literal("truncatedNormal"), "A normal law with this mean and standard deviation, cut at 0."),
    mu: real,
    sigma: positive,
  }),
  z.strictObject({
    law: about(z.literal("lognormal"), "mu and sigma are the mean and standard deviation of the natural logarithm."),
    mu: between(-100, 100),
    sigma: positiveBetween(1 / HUGE, 5),
  }),
  z.strictObject({ law: z.literal("gamma"), shape: positiveBetween(0.01, 1e6), scale: positive }),
  z.strictObject({
    law: z.literal("discrete"),
    values: list(positive, 1, LIMITS.lawEntries),
    weights: about(list(nonNegative, 1, LIMITS.lawEntries), "One for each value. They need not add up to 1."),
  }),
  z.strictObject({
    law: z.literal("table"),
    r: about(list(nonNegative, 2, LIMITS.lawEntries), "In increasing order."),
    density: about(list(nonNegative, 2, LIMITS.lawEntries), "At each r, and linear between. Any scale will do."),
  }),
]);

const positiveOrLaw = z.union([positive, law], "a positive number, or a law such as { law: uniform, min: 1, max: 2 }");

const orientation = about(z.enum(["fixed", "uniform"]), "Whether each one is turned at random.");
const random = {
  count: about(z._default(z.enum(["poisson", "fixed"]), "poisson"), "The law of the number of daughters."),
  n: about(positiveBetween(1 / HUGE, LIMITS.daughters), "The mean or exact number of daughters."),
};
const regular = { orientation: z._default(orientation, "uniform") };

const round = z.strictObject({
  shape: about(z.enum(["ball", "sphere"]), "Independent daughters, uniform in a ball or on its surface."),
  ...random,
  radius: positive,
});
const gaussian = z.strictObject({
  shape: about(z.literal("gaussian"), "Independent normal daughters, with standard deviation sigma on each axis."),
  ...random,
  sigma: positive,
});
const figure = z.strictObject({
  shape: about(z.enum(["simplex", "cube", "polygon"]), "Daughters at the vertices of a regular figure."),
  n: about(whole(2, LIMITS.figurePoints), "The number of vertices. 2 is a pair."),
  radius: about(positive, "The circumradius."),
  ...regular,
});
const corners = z.strictObject({
  shape: about(z.literal("box"), "Daughters at the corners of a box."),
  edges: list(positive, 1, Math.log2(LIMITS.figurePoints)),
  ...regular,
});
const listed = z.strictObject({
  shape: about(z.literal("points"), "Daughters at these places, relative to the parent."),
  points,
  ...regular,
});

const weighted = { weight: positive };
const component = z.discriminatedUnion("shape", [
  z.extend(round, weighted),
  z.extend(gaussian, weighted),
  z.extend(figure, weighted),
  z.extend(corners, weighted),
  z.extend(listed, weighted),
]);

const cluster = z.union(
  [
    z.discriminatedUnion("shape", [round, gaussian, figure, corners, listed]),
    z.strictObject({ mixture: list(component, 1, LIMITS.components) }),
  ],
  "a cluster such as { shape: ball, n: 4, radius: 0.2 }",
);

const hardcore = z.strictObject({ type: z.enum(["matern1", "matern2"]), distance: positive });

const grain = {
  radius: about(positiveOrLaw, "Half the grain's diameter: a number or a law."),
  orientation: z._default(orientation, "fixed"),
};
const proportions = about(lengths, "One for each axis. Only their proportions count.");
const grains = z.discriminatedUnion("shape", [
  z.strictObject({ shape: z.enum(["ball", "square", "triangle", "cube", "tetrahedron"]), ...grain }),
  z.strictObject({ shape: z.literal("ellipsoid"), axes: proportions, ...grain }),
  z.strictObject({ shape: z.literal("box"), edges: proportions, ...grain }),
  z.strictObject({
    shape: z.literal("polytope"),
    vertices: about(list(coordinates, 3, LIMITS.vertices), "The grain is their convex hull, scaled."),
    ...grain,
  }),
]);

const weights = z.union(
  [z.enum(["uniform", "equal", "radius"]), z.strictObject({ power: between(-LIMITS.exponent, LIMITS.exponent) })],
  "uniform, equal, radius or { power: a }",
);
const thinning = z.strictObject({
  weights: about(weights, "A grain survives if its weight is strictly above that of each grain it meets."),
  assignment: about(z._default(z.enum(["global", "pairwise"]), "global"), "One weight a grain, or new ones each pair."),
});

const model = z.strictObject({
  dim: optional(whole(1, LIMITS.dim), "1, 2 or 3 for a simulation. Default: that of the window, or 2."),
  intensity: about(positiveOrLaw, "Of the Poisson germs, before any later stage. A law is drawn once a replicate."),
  cluster: optional(cluster, "Replaces each germ by a cluster of daughters."),
  hardcore: optional(hardcore, "Of two points within the distance, removes both (matern1) or the later (matern2)."),
  grains: optional(grains, "Puts a convex grain on each point."),
  thinning: optional(thinning, "Removes grains until none overlap."),
});

const body = z.discriminatedUnion("shape", [
  z.strictObject({ shape: z.enum(["ball", "segment"]) }),
  z.strictObject({ shape: z.literal("box"), edges: lengths }),
  z.strictObject({ shape: z.literal("points"), points }),
]);

const stat = z.enum(Object.keys(STATISTICS) as StatisticName[]);
const range = z.strictObject({ from: distance, to: distance, count: whole(1, LIMITS.rValues) });
const r = z.union([list(distance, 1, LIMITS.rValues), range], "a list such as [0.1, 0.2], or { from, to, count }");
const LONG_SEED = "in quotes, since a number this long loses its last digits";
const numericSeed = z
  .number()
  .check(z.gte(Number.MIN_SAFE_INTEGER, LONG_SEED), z.lte(Number.MAX_SAFE_INTEGER, LONG_SEED));

const direction = z.union([z.enum(["x", "y", "z"]), coordinates], "x, y, z or a vector");

const measure = z.strictObject({
  stat,
  r: optional(r, "Where a curve is evaluated, in increasing order. Default: from the model."),
  estimators: optional(z.array(z.enum(ESTIMATOR_NAMES)), "Default: [exact]."),
  order: optional(positiveBetween(1 / HUGE, LIMITS.exponent), "Of a moment. Default: 1."),
  distances: optional(z.enum(["neighbour", "contact"]), "For clarkEvans and pielou. Default: neighbour."),
  bandwidth: optional(step, "The half-width of a smoothed statistic's band. Default: from the model."),
  direction: optional(direction, "Of a lag or a segment. Default: x."),
  body: optional(body, "The test body, which r scales. Default: a ball."),
  dimension: optional(whole(1, LIMITS.dim), "For hullVolume: 1 is length, 2 is area. Default: dim."),
});

export const measureSchema = z.union([stat, measure], "the name of a statistic, or a mapping such as { stat: F }");

const side = z.union([positive, z.tuple([real, real], "a pair [from, to]")], "a length, or a pair [from, to]");
const window = z
  .array(side, "a list of side lengths such as [10, 10], or [[x0, x1], [y0, y1]]")
  .check(z.minLength(1), z.maxLength(LIMITS.dim));
const sweep = z.record(z.string(), z.array(z.unknown()).check(z.minLength(1)));

export const studySchema = z.strictObject({
  $schema: optional(z.string(), "For editors."),
  model: about(model, "Poisson germs, then the optional stages cluster, hardcore, grains and thinning."),
  window: optional(window, "Side lengths from the origin, or [[x0, x1], [y0, y1]]. A simulation needs it."),
  probeSpacing: optional(step, "Of the grid from which the set is probed. Default: from the model."),
  replicates: optional(whole(1, LIMITS.replicates), "Independent realisations. Default: 10."),
  precision: optional(positive, "Adds replicates until no standard error is larger."),
  seed: optional(z.union([numericSeed, z.string()], "a number or a text"), "Default: 1."),
  measure: optional(list(measureSchema, 1, LIMITS.measures), "The statistics. Default: from the model."),
  sweep: optional(sweep, "Keys such as model.cluster.radius, each with a list of values. Every combination is run."),
});

/** A study as it is written in a file, or handed to the library. */
export type StudyInput = z.input<typeof studySchema>;
export type WrittenStudy = z.output<typeof studySchema>;
export type WrittenMeasure = z.output<typeof measure>;
