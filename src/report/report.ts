/** What `--out` holds for people to look at: an SVG for each figure, and report.html with them all. */

import { encodeStudy } from "../io/study-file.ts";
import { DEFAULT_SEED } from "../model/defaults.ts";
import { InputError, RunError } from "../model/errors.ts";
import { parseStudy, parseTheoryStudy } from "../model/parse.ts";
import { type Result, type TheoryResult, VERSION } from "../model/result.ts";
import type { Box } from "../model/types.ts";
import { variantText } from "./figures/groups.ts";
import { picturedPart, type Sampler, sampledFigure } from "./figures/realisation.ts";
import { biasSummary, resultFigures } from "./figures/results.ts";
import { bullets, figureBlock, page, paragraph, preformatted, section } from "./page.ts";
import type { Figure } from "./plots/figure.ts";
import { svgOf } from "./plots/node.ts";
import { formatEntries, formatRun } from "./table.ts";

/** About as many particles as a reader can tell apart. */
const PICTURED = 1500;

interface Report {
  title: string;
  /** Sections of the page that come before the figures. */
  results: string[];
  figures: Figure[];
  notes: string[];
  /** What the results were computed from. */
  study?: Record<string, unknown>;
  command: string;
  /** What the command needs besides germgrain. */
  needs?: string;
}

/** The files' contents, by name. */
export function reportFiles({ title, results, figures, notes, study, command, needs }: Report): Record<string, string> {
  const svgs = figures.map(svgOf);
  const html = page(title, [
    ...results,
    section("Notes", [bullets(notes)]),
    section("Figures", svgs.map(figureBlock)),
    section("Study", [study ? preformatted(encodeStudy(study), true) : ""]),
    section("To repeat it", [
      paragraph(`With germgrain ${VERSION}${needs ? `, and ${needs}` : ""}:`),
      preformatted(command),
    ]),
  ]);
  return { ...Object.fromEntries(figures.map(({ name }, i) => [`${name}.svg`, svgs[i]])), "report.html": html };
}

/** Of the first point of the sweep. A study for the formulas alone is given a window that suits its model. */
async function studyPicture(result: Result | TheoryResult, sample: Sampler): Promise<Figure[]> {
  const { at, study } = parseTheoryStudy(result.study).variants[0];
  const { model } = study;
  if (model.dim > 3) return [];
  const unbounded: Box = Array.from({ length: model.dim }, (_, axis) => (axis < 2 ? [0, Infinity] : [-1e300, 1e300]));
  const shown =
    "backend" in result
      ? parseStudy(result.study).variants[0].study
      : { model, window: picturedPart(model, unbounded, PICTURED / 2), seed: DEFAULT_SEED };
  const figure = await sampledFigure(shown, PICTURED, sample);
  return [{ ...figure, title: [figure.title, variantText({ at })].filter(Boolean).join(", ") }];
}

/** The report of `run` or `theory`. */
export async function studyFiles(result: Result | TheoryResult, sample: Sampler): Promise<Record<string, string>> {
  const notes = [...result.notes];
  // The formulas take models that are beyond the simulator's limits.
  const picture = await studyPicture(result, sample).catch((error) => {
    if (!(error instanceof InputError || error instanceof RunError)) throw error;
    notes.push(`There is no picture of a realisation: ${error.message}`);
    return [];
  });
  const isRun = "backend" in result;
  return reportFiles({
    title: isRun ? "germgrain: simulation" : "germgrain: exact values",
    results: [
      section("Bias", [bullets(biasSummary(result))]),
      section("Results", [preformatted(isRun ? formatRun(result) : formatEntries(result.results))]),
    ],
    figures: [...picture, ...resultFigures(result)],
    notes,
    study: result.study,
    command: isRun ? `germgrain run study.yaml --backend ${result.backend.name}` : "germgrain theory study.yaml",
    needs: "the study above saved as study.yaml",
  });
}
