/** The closing transform of a planar realisation (van Lieshout's primer, equation 4.1), in steps. */

import { createCpuDevice } from "../../backends/cpu/device.ts";
import { coveredPixels } from "../../engine/sample.ts";
import { gridOf } from "../../estimators/grid.ts";
import { widened } from "../../estimators/sets/blocks.ts";
import { familyOf } from "../../estimators/sets/elements.ts";
import { Sieve } from "../../estimators/sets/morphology.ts";
import { Raster } from "../../estimators/sets/raster.ts";
import type { Box, Study } from "../../model/types.ts";
import { type Picture, rampColour } from "../plots/figure.ts";

/** A pixel's shade is the number of closings, from that by 0, which leave it uncovered. It has no edge effect. */
export async function closingRaster(study: Study, radii: number[]): Promise<Picture["raster"]> {
  const { probes, spacing } = gridOf(study.window, study.probeSpacing);
  const discs = familyOf({ shape: "ball" }, spacing);
  const pad = discs.reach(Math.max(...radii)).map((reach) => 2 * reach);
  const window: Box = study.window.map(([from, to], axis) => [
    from - pad[axis] * spacing[axis],
    to + pad[axis] * spacing[axis],
  ]);
  const { covered } = await coveredPixels(await createCpuDevice(), { ...study, window }, study.probeSpacing, {});
  const [columns, rows] = probes;
  const block = { from: [0, 0, 0], to: [columns, rows, 1] };
  const set = Raster.of(covered, widened(block, pad));
  const sieve = new Sieve(set.block);
  const pixels = new Uint8Array(columns * rows);
  for (const radius of [0, ...radii]) {
    const pores = sieve.pores(set, discs.element(radius), block);
    for (let y = 0; y < rows; y++) {
      for (let x = 0; x < columns; x++)
        pixels[y * columns + x] += pores.count({ from: [x, y, 0], to: [x + 1, y + 1, 1] });
    }
  }
  const labels = [...radii.map((radius) => `η ≤ ${radius}`), `η > ${radii.at(-1)}`];
  const shades = labels.map((label, k) => ({ label, colour: rampColour(k / radii.length) }));
  return { columns, pixels, shades: [{ colour: "white" }, ...shades] };
}
