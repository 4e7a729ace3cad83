import { describe, expect, it } from "vitest";
import { exactValues } from "../../src/theory/index.ts";
import published from "../data/published.json" with { type: "json" };
import reference from "../data/theory.json" with { type: "json" };

const STATISTICS = /^([FGHJ]|contactDensity|hazard|contactMoment|neighbourMoment|dilation|hullVolume)$/;
const exact = (model, measure) => exactValues(model, measure).values[0];

describe("the distances of cluster models", () => {
  const cases = reference.filter(({ measure }) => STATISTICS.test(measure.stat));

  it.each(cases.map((one) => [one.name, one]))("equal the reference values of %s", (_, one) => {
    const { values } = exactValues(one.model, one.measure);
    const expected = [one.expected].flat();
    expect(values).toHaveLength(expected.length);
    for (const [i, value] of values.entries()) {
      expect(value).not.toBeNull();
      expect(Math.abs(value - expected[i])).toBeLessThanOrEqual(one.tolerance);
    }
  });
});

describe("the tables of Rataj & Saxl", () => {
  function recompute({ quantity, parameters: { dim, N, R, type, order }, model, measure, divideBy = 1 }) {
    if (measure) return exact(model, measure) / divideBy;
    if (model) return exact(model, { stat: "contactMoment", order }) / exact(model, { stat: "neighbourMoment", order });
    const shape = { BG: "ball", BS: "sphere", RG: "simplex" }[type];
    const cluster = { shape, n: N, radius: R, ...(type === "RG" ? {} : { count: "fixed" }) };
    return exact({ dim, intensity: 1, cluster }, { stat: "hullVolume", dimension: quantity === "hullLength" ? 1 : 2 });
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
      expect(error, JSON.stringify(row.parameters)).toBeLessThanOrEqual(1e-6 * row.recomputed);
    }
  });
});
