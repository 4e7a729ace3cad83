import { describe, expect, it } from "vitest";
import { gamma } from "../../src/numerics/special.ts";
import { exactValues } from "../../src/theory/index.ts";
import published from "../data/published.json" with { type: "json" };

const exact = (model, measure) => exactValues(model, measure).values[0];

describe("the tables of Rataj & Saxl", () => {
  /** P and D are the Poisson processes of the parents and the daughters, and RG is a regular figure. */
  function modelOf({ dim, N: n, R: radius, type }) {
    if (type === "P" || type === "D") return { dim, intensity: type === "D" ? n : 1 };
    const cluster =
      type === "RG"
        ? { shape: dim === 2 ? "polygon" : n === 8 ? "cube" : "simplex" }
        : { shape: type[1] === "G" ? "ball" : "sphere", count: type[0] === "P" ? "poisson" : "fixed" };
    return { dim, intensity: 1, cluster: type === "RG" && n === 1 ? undefined : { ...cluster, n, radius } };
  }

  function recompute(row) {
    const { quantity, order = 1, N } = row;
    const dimension = { hullLength: 1, hullArea: 2 }[quantity];
    if (dimension) return exact(modelOf(row), { stat: "hullVolume", dimension });
    const [numerator, denominator = 1] = quantity
      .split(" / ")
      .map((stat) =>
        stat === "Poisson" ? gamma(1 + order / 2) / (N * Math.PI) ** (order / 2) : exact(modelOf(row), { stat, order }),
      );
    return numerator / denominator;
  }

  it.each([
    ["Rataj & Saxl 1997", "Table 1", 66],
    ["Rataj & Saxl 1997", "Table 2", 91],
    ["Saxl & Rataj 1996", "Table 1", 120],
  ])("%s, %s, is recomputed to one part in a million", (paper, table, count) => {
    const rows = published.filter((row) => row.paper === paper && row.table === table);
    expect(rows).toHaveLength(count);
    for (const row of rows) {
      const error = Math.abs(recompute(row) - row.recomputed);
      expect(error, JSON.stringify(row)).toBeLessThanOrEqual(1e-6 * row.recomputed);
    }
  });
});
