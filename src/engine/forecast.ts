/** What a study will take. The time is measured, by doing about a second of its work. */

import type { BackendInfo } from "../model/result.ts";
import type { BackendChain } from "./backend.ts";
import type { Campaign } from "./campaign.ts";

interface Forecast {
  backend: BackendInfo;
  /** Generated, halos included. */
  points: number;
  probes: number;
  /** The most points that one tile holds, and the same for the tiles that were tried. */
  stored: { most: number; tried: number };
  seconds: number;
}

/** After the first outcome, and in all. A study whose one tile takes longer gets the planner's rough figure. */
const TRIAL_SECONDS = { steady: 1, most: 10 };

export async function forecast(campaign: Campaign, chain: BackendChain): Promise<Forecast> {
  const { whole, own, done } = campaign.work();
  const share = (own - done) / whole;
  const loads = campaign.trials.map((trial) => trial.load());
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;

  const enough = new AbortController();
  const timer = setTimeout(() => enough.abort(), 1000 * TRIAL_SECONDS.most);
  let first: number | undefined;
  let seconds: number | undefined;
  try {
    await campaign.run(chain, {
      signal: enough.signal,
      onProgress({ secondsLeft }) {
        first ??= elapsed();
        if (secondsLeft !== null) seconds = elapsed() + secondsLeft;
        if (elapsed() > first + TRIAL_SECONDS.steady) enough.abort();
      },
    });
  } catch (error) {
    if (!enough.signal.aborted) throw error;
  } finally {
    clearTimeout(timer);
  }

  const { backend } = campaign.result();
  return {
    backend,
    points: share * loads.reduce((sum, { generated }) => sum + generated, 0),
    probes: share * loads.reduce((sum, { probes }) => sum + probes, 0),
    stored: { most: Math.max(...loads.map(({ stored }) => stored)), tried: loads[0].stored },
    seconds: seconds ?? Math.max(elapsed(), (own - done) / Math.max(1, backend.threads)),
  };
}
