import { extname } from "node:path";
import { createCpuDevice } from "../backends/cpu/device.ts";
import { coveredPixels, type SampleOptions, sampledStudy } from "../engine/sample.ts";
import { gridOf } from "../estimators/grid.ts";
import { sample, sampleTiles } from "../index.ts";
import { writeAtomically } from "../io/files.ts";
import { encodeRaster, type Raster, type RasterFormat } from "../io/images/encode.ts";
import { sidesOf } from "../model/box.ts";
import { quote, valueAt } from "../model/complaints.ts";
import { defaultPixelSize } from "../model/defaults.ts";
import { InputError } from "../model/errors.ts";
import { LIMITS } from "../model/limits.ts";
import { product } from "../numerics/lists.ts";
import { sampleCsv } from "../report/csv.ts";
import type { EngineFlags } from "./flags.ts";
import { withStudy } from "./study.ts";
import { note, say } from "./terminal.ts";

interface SampleFlags extends EngineFlags, SampleOptions {
  out: string;
  pixelSize?: number;
}

/** Makes a file's contents from a study. It starts only once the file is open, so that a bad path costs nothing. */
type Writer = (input: unknown, flags: SampleFlags) => AsyncIterable<string | Uint8Array>;

/** Points cover no pixel's centre, so each sets the pixel that holds it. */
async function pointPixels(
  input: unknown,
  probes: number[],
  pixelSize: number,
  { seed, replicate }: SampleOptions,
): Promise<Raster> {
  const mask = new Uint8Array(product(probes));
  for await (const { window, particles } of sampleTiles(input, { seed, replicate })) {
    for (let i = 0; i < particles.count; i++) {
      const pixel = window.reduceRight((index, [lower], axis) => {
        const along = Math.floor((particles.positions[window.length * i + axis] - lower) / pixelSize);
        return index * probes[axis] + Math.min(along, probes[axis] - 1);
      }, 0);
      mask[pixel] = 1;
    }
  }
  return { probes, mask };
}

function rasterWriter(format: RasterFormat): Writer {
  return async function* (input, flags) {
    const study = sampledStudy(input, flags);
    const { model, window, probeSpacing } = study;
    if (format === "png" && model.dim === 3)
      throw new InputError("a PNG file holds one plane. Write a volume as .tif or .npy");
    // On the study's own grid, `estimate` finds in the raster what `run` finds in the replicate.
    const pixelSize =
      flags.pixelSize ?? (model.grains && valueAt(input, ["probeSpacing"]) ? probeSpacing : defaultPixelSize(window));
    const { probes } = gridOf(window, pixelSize);
    const size = `${probes.join(" × ")} pixels of size ${pixelSize}`;
    if (product(probes) === 0)
      throw new InputError(`the window of ${sidesOf(window).join(" × ")} has ${size}. Take a smaller --pixel-size`);
    if (product(probes) > LIMITS.pixels)
      throw new InputError(`the window has ${size}, and the limit is ${LIMITS.pixels}. Take a larger --pixel-size`);
    note(
      `The raster has ${size}. A pixel is set where ${model.grains ? "a grain covers its centre" : "it holds a point"}.`,
    );
    const raster = model.grains
      ? { probes, mask: (await coveredPixels(await createCpuDevice(), study, pixelSize, flags)).covered }
      : await pointPixels(input, probes, pixelSize, flags);
    yield await encodeRaster(raster, format);
  };
}

/** More particles than this make an SVG file too slow to open. */
const MOST_DRAWN = 40_000;

async function* svgWriter(input: unknown, flags: SampleFlags): AsyncGenerator<string> {
  const study = sampledStudy(input, flags);
  const { sampledFigure } = await import("../report/figures/realisation.ts");
  const { svgOf } = await import("../report/plots/node.ts");
  const figure = await sampledFigure(study, MOST_DRAWN, sample, { replicate: flags.replicate });
  if (figure.caption) note(figure.caption);
  yield svgOf(figure);
}

const WRITERS: Record<string, Writer> = {
  ".csv": (input, { seed, replicate }) => sampleCsv(sampleTiles(input, { seed, replicate })),
  ".svg": svgWriter,
  ".png": rasterWriter("png"),
  ".npy": rasterWriter("npy"),
  ".tif": rasterWriter("tif"),
  ".tiff": rasterWriter("tif"),
};

export async function sampleCommand(file: string, flags: SampleFlags): Promise<void> {
  const { out, backend = "auto", pixelSize } = flags;
  const ending = extname(out).toLowerCase();
  if (!(ending in WRITERS))
    throw new InputError(`--out is ${quote(out)}; it must end in one of ${Object.keys(WRITERS).join(", ")}`);
  if (pixelSize && (ending === ".csv" || ending === ".svg")) note(`--pixel-size has no effect on a ${ending} file.`);
  if (backend !== "auto" && backend !== "cpu")
    note(`A sample is made on the CPU. It is the realisation that ${backend} simulates.`);
  await withStudy(file, (input) => writeAtomically(out, WRITERS[ending](input, flags)));
  say(`Wrote ${out}`);
}
