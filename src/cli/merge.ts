import { Campaign } from "../engine/campaign.ts";
import { checkContinues, type Snapshot } from "../engine/snapshot.ts";
import { readCheckpoint } from "../io/checkpoint.ts";
import { CHECKPOINT_FILE } from "../io/files.ts";
import { RunFolder } from "../io/run-folder.ts";
import { InputError } from "../model/errors.ts";
import { requireTestable } from "./check.ts";
import { deliverRun, type ResultFlags } from "./run-output.ts";
import { note } from "./terminal.ts";

async function readShards(folders: string[]): Promise<[string, Snapshot][]> {
  const shards: [string, Snapshot][] = [];
  for (const folder of folders) {
    const checkpoint = await readCheckpoint(folder);
    // If its shard is needed, the merge names it as missing.
    if (!checkpoint) note(`${folder} has no ${CHECKPOINT_FILE}, so it is no shard.`);
    else shards.push([folder, checkpoint.snapshot]);
  }
  if (shards.length === 0)
    throw new InputError("there is nothing to merge. Name the --out folders of runs with --shard");
  return shards;
}

export async function mergeCommand(folders: string[], flags: ResultFlags): Promise<void> {
  const campaign = Campaign.merge(await readShards(folders));
  if (flags.check) requireTestable(campaign.trials.map(({ variant }) => variant));
  if (flags.out === undefined) return deliverRun(campaign.result(), flags);
  await RunFolder.hold(flags.out, async (folder) => {
    const snapshot = campaign.snapshot();
    if (folder.saved) checkContinues(folder.saved, snapshot);
    await folder.adopt(snapshot);
    await deliverRun(campaign.result(), flags);
  });
}
