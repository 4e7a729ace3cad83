/** The worker that runs a study. It also evaluates the formulas and draws the figures, so the page only shows them. */

import { Campaign } from "../../engine/campaign.ts";
import type { BackendOptions } from "../../engine/choice.ts";
import type { Result } from "../../model/result.ts";
import { resultsCsv } from "../../report/csv.ts";
import { resultFigures } from "../../report/figures/results.ts";
import type { Figure } from "../../report/plots/figure.ts";
import { svgOf } from "../../report/plots/node.ts";
import { formatCheck, formatEntries } from "../../report/table.ts";
import { backendChain } from "../platform.ts";
import { type Problem, problemOf } from "./problem.ts";

export interface RunOrder extends BackendOptions {
  study: unknown;
  /** That the figures have, in CSS pixels. */
  width: number;
}

/** The result so far. */
export interface Report extends Pick<Result, "backend" | "notes" | "incomplete" | "timing"> {
  figures: { name: string; title: string; svg: string }[];
  table: string;
  verdict: string;
  csv: string;
  json: string;
}

export type RunNews = { done: number } | { report: Report } | { problem: Problem };

/** Reports take at most this share of the time, however large they are. */
const REPORTING_SHARE = 0.2;
const PANEL_WIDTH = { least: 300, most: 620 };
const FIGURE_PADDING = 20;

const tell = (news: RunNews): void => postMessage(news);

function fitted(figure: Figure, width: number): Figure {
  const room = width - FIGURE_PADDING;
  const columns = Math.max(
    1,
    Math.min(figure.columns ?? 2, figure.panels.length, Math.floor(room / PANEL_WIDTH.least)),
  );
  const panelWidth = Math.max(PANEL_WIDTH.least, Math.min(PANEL_WIDTH.most, Math.floor(room / columns)));
  return { ...figure, columns, panelWidth };
}

function reportOf(result: Result, width: number): Report {
  const { backend, notes, incomplete, timing, results } = result;
  // Curves come first: they have more to show.
  const curvesFirst = results.toSorted((a, b) => Number(!a.r) - Number(!b.r));
  const figures = resultFigures({ ...result, results: curvesFirst }).map((figure) => ({
    name: figure.name,
    title: figure.title,
    svg: svgOf(fitted(figure, width)),
  }));
  const [table, verdict] = [formatEntries(results), formatCheck(result).join(" ")];
  const [csv, json] = [[...resultsCsv(results)].join(""), `${JSON.stringify(result)}\n`];
  return { backend, notes, incomplete, timing, figures, table, verdict, csv, json };
}

async function run({ study, width, ...options }: RunOrder): Promise<void> {
  const campaign = new Campaign(study, {});
  let due = 0;
  await campaign.run(backendChain(options), {
    onProgress({ done }) {
      tell({ done });
      const started = performance.now();
      if (started < due || done >= 1) return;
      const result = campaign.result();
      // With `precision`, a run looks whole between its rounds.
      tell({ report: reportOf({ ...result, incomplete: result.incomplete ?? done }, width) });
      due = started + (performance.now() - started) / REPORTING_SHARE;
    },
  });
  tell({ report: reportOf(campaign.result(), width) });
}

addEventListener("message", ({ data }) => run(data).catch((error) => tell({ problem: problemOf(error) })));
