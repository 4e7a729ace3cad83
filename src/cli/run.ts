import { Campaign } from "../engine/campaign.ts";
import type { Shard } from "../engine/jobs.ts";
import type { Replicate } from "../engine/replicates.ts";
import { shardName } from "../engine/snapshot.ts";
import type { RunFolder } from "../io/run-folder.ts";
import { InputError } from "../model/errors.ts";
import { parseStudy } from "../model/parse.ts";
import { backendChain } from "../platform.ts";
import { replicateRows, replicatesHeader } from "../report/csv.ts";
import { requireTestable } from "./check.ts";
import type { EngineFlags } from "./flags.ts";
import { deliverRun, type ResultFlags } from "./run-output.ts";
import { withStudy } from "./study.ts";
import { supervise } from "./supervise.ts";
import { note, say } from "./terminal.ts";

interface RunFlags extends EngineFlags, ResultFlags {
  replicates?: number;
  keepReplicates?: boolean;
  shard?: Shard;
  dryRun?: boolean;
  checkpointEvery: number;
}

function checkFlags({ out, check, keepReplicates, shard, dryRun }: RunFlags): void {
  const sharded = shard !== undefined && shard.count > 1;
  if (keepReplicates && !out) throw new InputError("--keep-replicates needs --out, the folder to write them to");
  if (sharded && !out && !dryRun) throw new InputError("--shard needs --out, the folder that `merge` will read");
  if (sharded && check) throw new InputError("--check needs the whole study. Give it to `merge` instead");
  if (sharded && keepReplicates) {
    throw new InputError("--keep-replicates cannot go with --shard, since one replicate may be split over shards");
  }
}

export async function runCommand(file: string, flags: RunFlags): Promise<void> {
  const { out, seed, replicates, shard } = flags;
  checkFlags(flags);
  await withStudy(file, async (study) => {
    const { variants } = parseStudy(study, { seed, replicates });
    if (flags.check) requireTestable(variants);
    if (flags.dryRun) {
      const campaign = new Campaign(study, { seed, replicates, shard, onNote: note });
      return (await import("./dry-run.ts")).dryRun(campaign, backendChain(flags), flags.json);
    }
    if (out === undefined) return runIn(undefined, study, flags);
    return (await import("../io/run-folder.ts")).RunFolder.hold(out, (folder) => runIn(folder, study, flags));
  });
}

async function runIn(folder: RunFolder | undefined, study: unknown, flags: RunFlags): Promise<void> {
  const { out, seed, replicates, shard } = flags;
  const keep = (replicate: Replicate): void =>
    folder?.appendReplicate(() => replicatesHeader(replicate), replicateRows(replicate));
  const options = { seed, replicates, shard, onNote: note, onReplicate: flags.keepReplicates ? keep : undefined };
  const campaign = new Campaign(study, options, folder?.saved);
  await folder?.adopt(campaign.snapshot());
  const { own, done } = campaign.work();
  if (done > 0)
    say(`Resuming from the checkpoint in ${out}, which has ${Math.floor((100 * done) / own)}% of the work.`);

  const status = await supervise(campaign, backendChain(flags), folder && { folder, seconds: flags.checkpointEvery });
  await deliverRun(campaign.result(), flags);
  if (status !== undefined) {
    say(
      folder ? `Stopped, and saved in ${out}. The same command goes on.` : "Stopped. With --out, a run can be resumed.",
    );
    process.exitCode = status;
  } else if (shard && shard.count > 1) {
    say(`Saved ${shardName(shard)} in ${out}. \`germgrain merge\` joins the shards.`);
  }
}
