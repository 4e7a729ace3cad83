/**
 * The form of a study as users write it. The JSON Schema is made from this.
 * Each `error` finishes the sentence "it must be …"; `validate.ts` supplies the rest.
 */

import * as z from "zod";
import { LIMITS } from "./limits.ts";
import { ESTIMATOR_NAMES, STATISTICS, type StatisticName } from "./statistics.ts";

const HUGE = LIMITS.magnitude;
const real = z.number().min(-HUGE).max(HUGE);
const nonNegative = z.number().min(0, "zero or positive").max(HUGE);
const anyPositive = z
  .number({ error: ({ code }) => (code === "invalid_type" ? "a positive number" : undefined) })
  .positive("positive");
const positive = anyPositive.min(1 / HUGE).max(HUGE);
/** What defaults fill in lies beyond the model's own numbers, and must be valid when it is read back. */
const distance = z
  .number()
  .min(-(HUGE ** 3))
  .max(HUGE ** 3);

function whole(least: number, most: number): z.ZodInt {
  return z.int(`a whole number from ${least} to ${most}`).min(least).max(most);
}

function list<T extends z.ZodType>(item: T, least: number, most: number): z.ZodArray<T> {
  return z.array(item).min(least).max(most);
}

const coordinates = list(real, 1, LIMITS.dim);
const lengths = list(positive, 1, LIMITS.dim);
const points = list(coordinates, 1, LIMITS.listedPoints);

const law = z.discriminatedUnion("law", [
  z.strictObject({ law: z.literal("exponential"), mean: positive }),
  z.strictObject({ law: z.literal("uniform"), min: nonNegative, max: positive }),
  z
    .strictObject({ law: z.literal("truncatedNormal"), mu: real, sigma: positive })
    .describe("A normal law with this mean and standard deviation, cut at 0."),
  z
    .strictObject({ law: z.literal("lognormal"), mu: z.number().min(-100).max(100), sigma: positive.max(5) })
    .describe("mu and sigma are the mean and standard deviation of the natural logarithm."),
  z.strictObject({ law: z.literal("gamma"), shape: positive.min(0.01).max(1e6), scale: positive }),
  z.strictObject({
    law: z.literal("discrete"),
    values: list(positive, 1, LIMITS.lawEntries),
    weights: list(nonNegative, 1, LIMITS.lawEntries).describe("One for each value. They need not add up to 1."),
  }),
  z.strictObject({
    law: z.literal("table"),
    r: list(nonNegative, 2, LIMITS.lawEntries).describe("In increasing order."),
    density: list(nonNegative, 2, LIMITS.lawEntries).describe("At each r, and linear between. Any scale will do."),
  }),
]);

const positiveOrLaw = z.union([positive, law], "a positive number, or a law such as { law: uniform, min: 1, max: 2 }");

const orientation = z.enum(["fixed", "uniform"]);
const random = {
  count: z.enum(["poisson", "fixed"]).default("poisson").describe("The law of the number of daughters."),
  n: positive.max(LIMITS.daughters).describe("The mean or exact number of daughters."),
};
const regular = { orientation: orientation.default("uniform").describe("Whether each cluster is turned at random.") };

/** The forms of a single cluster, each with the `extra` keys. Its type is left to inference, which `StudyInput` needs. */
const simpleCluster = <Extra extends z.ZodRawShape>(extra: Extra) =>
  z.discriminatedUnion("shape", [
    z
      .strictObject({ ...extra, shape: z.enum(["ball", "sphere"]), ...random, radius: positive })
      .describe("Independent daughters, uniform in a ball or on its surface."),
    z
      .strictObject({ ...extra, shape: z.literal("gaussian"), ...random, sigma: positive })
      .describe("Independent normal daughters, with standard deviation sigma on each axis."),
    z
      .strictObject({
        ...extra,
        shape: z.enum(["simplex", "cube", "polygon"]),
        n: whole(2, LIMITS.figurePoints).describe("The number of vertices. 2 is a pair."),
        radius: positive.describe("The circumradius."),
        ...regular,
      })
      .describe("Daughters at the vertices of a regular figure."),
    z
      .strictObject({
        ...extra,
        shape: z.literal("box"),
        edges: list(positive, 1, Math.log2(LIMITS.figurePoints)),
        ...regular,
      })
      .describe("Daughters at the corners of a box."),
    z
      .strictObject({ ...extra, shape: z.literal("points"), points, ...regular })
      .describe("Daughters at these places, relative to the parent."),
  ]);

const cluster = z.union(
  [simpleCluster({}), z.strictObject({ mixture: list(simpleCluster({ weight: positive }), 1, LIMITS.components) })],
  "a cluster such as { shape: ball, n: 4, radius: 0.2 }",
);

const grain = {
  radius: positiveOrLaw.describe("Half the grain's diameter: a number or a law."),
  orientation: orientation.default("fixed").describe("Whether each grain is turned at random."),
};
const grains = z.discriminatedUnion("shape", [
  z.strictObject({ shape: z.enum(["ball", "square", "triangle", "cube", "tetrahedron"]), ...grain }),
  z.strictObject({ shape: z.literal("ellipsoid"), axes: lengths.describe("Their proportions."), ...grain }),
  z.strictObject({ shape: z.literal("box"), edges: lengths.describe("Their proportions."), ...grain }),
  z.strictObject({
    shape: z.literal("polytope"),
    vertices: list(coordinates, 3, LIMITS.vertices).describe("The grain is their convex hull, scaled."),
    ...grain,
  }),
]);

const thinning = z.strictObject({
  weights: z
    .union(
      [
        z.enum(["uniform", "equal", "radius"]),
        z.strictObject({ power: z.number().min(-LIMITS.exponent).max(LIMITS.exponent) }),
      ],
      "uniform, equal, radius or { power: a }",
    )
    .describe("A grain survives if its weight is strictly above that of each grain it meets."),
  assignment: z
    .enum(["global", "pairwise"])
    .default("global")
    .describe("One weight a grain, or new ones for each pair."),
});

const model = z.strictObject({
  dim: whole(1, LIMITS.dim).optional().describe("1, 2 or 3 for a simulation. Default: that of the window, or 2."),
  intensity: positiveOrLaw.describe("Of the Poisson germs, before any later stage. A law is drawn once a replicate."),
  cluster: cluster.optional().describe("Replaces each germ by a cluster of daughters."),
  hardcore: z
    .strictObject({ type: z.enum(["matern1", "matern2"]), distance: positive })
    .optional()
    .describe("Of two points within the distance, removes both (matern1) or the later one (matern2)."),
  grains: grains.optional().describe("Puts a convex grain on each point."),
  thinning: thinning.optional().describe("Removes grains until none overlap."),
});

const body = z.discriminatedUnion("shape", [
  z.strictObject({ shape: z.enum(["ball", "segment"]) }),
  z.strictObject({ shape: z.literal("box"), edges: lengths }),
  z.strictObject({ shape: z.literal("points"), points }),
]);

const stat = z.enum(Object.keys(STATISTICS) as StatisticName[]);

const measure = z.strictObject({
  stat,
  r: z
    .union(
      [
        list(distance, 1, LIMITS.rValues),
        z.strictObject({ from: distance, to: distance, count: whole(1, LIMITS.rValues) }),
      ],
      "a list such as [0.1, 0.2], or { from, to, count }",
    )
    .optional()
    .describe("Where a curve is evaluated, in increasing order. Default: from the model."),
  estimators: z.array(z.enum(ESTIMATOR_NAMES)).optional().describe("Default: [exact]."),
  order: positive.max(LIMITS.exponent).optional().describe("Of a moment. Default: 1."),
  distances: z.enum(["neighbour", "contact"]).optional().describe("For clarkEvans and pielou. Default: neighbour."),
  bandwidth: anyPositive.optional().describe("The half-width of a smoothed statistic's band. Default: from the model."),
  direction: z
    .union([z.enum(["x", "y", "z"]), coordinates], "x, y, z or a vector")
    .optional()
    .describe("Of a lag or a segment. Default: x."),
  body: body.optional().describe("The test body, which r scales. Default: a ball."),
  dimension: whole(1, LIMITS.dim).optional().describe("For hullVolume: 1 is length, 2 is area. Default: dim."),
});

export const measureSchema = z.union([stat, measure], "the name of a statistic, or a mapping such as { stat: F }");

const side = z.union([positive, z.tuple([real, real], "a pair [from, to]")], "a length, or a pair [from, to]");

export const studySchema = z.strictObject({
  $schema: z.string().optional().describe("For editors."),
  model: model.describe("Poisson germs, then the optional stages cluster, hardcore, grains and thinning."),
  window: z
    .array(side, "a list of side lengths such as [10, 10], or [[x0, x1], [y0, y1]]")
    .min(1)
    .max(LIMITS.dim)
    .optional()
    .describe("Side lengths with the corner at the origin, or [[x0, x1], [y0, y1]]. A simulation needs it."),
  probeSpacing: anyPositive.optional().describe("Of the grid from which the set is probed. Default: from the model."),
  replicates: whole(1, LIMITS.replicates).optional().describe("Independent realisations. Default: 10."),
  precision: positive.optional().describe("Adds replicates until no standard error is larger."),
  seed: z.union([z.number(), z.string()], "a number or a text").optional().describe("Default: 1."),
  measure: list(measureSchema, 1, LIMITS.measures).optional().describe("The statistics. Default: from the model."),
  sweep: z
    .record(z.string(), z.array(z.unknown()).min(1))
    .optional()
    .describe("Keys such as model.cluster.radius, each with a list of values. Every combination is run."),
});

/** A study as it is written in a file, or handed to the library. */
export type StudyInput = z.input<typeof studySchema>;
export type MeasureInput = z.input<typeof measureSchema>;
export type WrittenStudy = z.output<typeof studySchema>;
export type WrittenMeasure = z.output<typeof measure>;
