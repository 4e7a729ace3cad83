import type { Result } from "../model/result.ts";
import type { BackendChain } from "./backend.ts";
import { Campaign, type CampaignOptions } from "./campaign.ts";
import type { Controls } from "./progress.ts";

export type SimulationOptions = CampaignOptions & Controls;

/** Runs a study from its file's content to its result. */
export async function simulate(input: unknown, options: SimulationOptions, chain: BackendChain): Promise<Result> {
  const { seed, replicates, onNote, onReplicate } = options;
  const campaign = new Campaign(input, { seed, replicates, onNote, onReplicate });
  await campaign.run(chain, options);
  return campaign.result();
}
