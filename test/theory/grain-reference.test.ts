import { describe, expect, it } from "vitest";
import { shapeOf } from "../../src/model/shape.ts";
import { maximise } from "../../src/numerics/roots.ts";
import { intrinsicVolumes } from "../../src/theory/grains/convex.ts";
import published from "../data/published.json" with { type: "json" };
import { expectNear, thinned, value } from "./grain-helpers.ts";

describe("Månsson & Rudemo", () => {
  it("has its table of shapes recomputed", () => {
    const rows = published.filter(({ table }) => table === "Section 4.2 shapes");
    expect(rows).toHaveLength(15);
    for (const { quantity, dim, shape, recomputed } of rows) {
      const V = intrinsicVolumes(shapeOf({ shape }, dim), dim);
      const measures = { area: V[2], volume: V[3], perimeter: 2 * V[1], surfaceArea: 2 * V[2], meanWidth: V[1] / 2 };
      expectNear(measures[quantity], recomputed, 1e-8);
    }
  });

  it.each([
    ["equal", 278.0, 948],
    ["radius", 398.5, 1123],
  ])("has the intensity and the peak of Figure 4 under weights %s", (weights, kept, peak) => {
    const left = (intensity) =>
      value(thinned(2, intensity, { radius: { law: "exponential", mean: 0.01 } }, weights), "intensity");
    expect(left(1000)).toBeCloseTo(kept, 1);
    expect(maximise(left, 500, 2000, 1e-5).at).toBeCloseTo(peak, 0);
  });
});
