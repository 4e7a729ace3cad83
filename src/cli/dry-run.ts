import type { BackendChain } from "../engine/backend.ts";
import type { Campaign } from "../engine/campaign.ts";
import { BYTES_A_POINT } from "../engine/cost.ts";
import { forecast } from "../engine/forecast.ts";
import { stampOf } from "../model/result.ts";
import { formatColumns, formatNumber } from "../report/table.ts";
import { formatDuration, note, print, printJson } from "./terminal.ts";

export async function dryRun(campaign: Campaign, chain: BackendChain, json?: boolean): Promise<void> {
  const { backend, points, probes, stored, seconds } = await forecast(campaign, chain);
  // Memory does not grow with the window, so the trial has reached the peak, but for larger tiles later in a sweep.
  const bytes = 1024 * process.resourceUsage().maxRSS + BYTES_A_POINT * backend.threads * (stored.most - stored.tried);
  if (campaign.trials.some(({ variant }) => variant.study.precision)) {
    note("This is the work that the study starts with. Its precision may ask for more.");
  }
  const figures = { points: Math.round(points), probes: Math.round(probes), bytes: Math.round(bytes), seconds };
  if (json) return printJson({ ...stampOf("forecast"), backend, forecast: figures });
  print(
    formatColumns([
      ["points", `${formatNumber(points, 3)}, halos included`],
      ["probes", formatNumber(probes, 3)],
      ["memory", `about ${formatNumber(bytes / 1e6, 2)} MB`],
      ["time", `about ${formatDuration(seconds)} on ${backend.name} (${backend.device}), from a short trial`],
    ]),
  );
}
