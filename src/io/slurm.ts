/** The shell script that sends a study to Slurm: an array with a task for each shard, and a merge job after it. */

import { shellWord } from "./shell.ts";

interface Submission {
  /** An absolute path, which the compute nodes share. */
  folder: string;
  /** The study's text. */
  study: string;
  shards: number;
  /** The shards that are still to run, from 1. */
  missing: number[];
  /** The program and script that are germgrain. */
  command: string[];
  runFlags: string[];
  mergeFlags: string[];
  /** For `sbatch`: the options of both jobs, and those of the array alone. */
  options: string[];
  arrayOptions: string[];
  wait: boolean;
}

export const STUDY_FILE = "study.json";
export const shardFolder = (shard: number | string): string => `shards/${shard}`;

const words = (list: string[]): string => list.map(shellWord).join(" ");

/** 1, 2, 3, 7 as "1-3,7". */
function arraySpec(shards: number[]): string {
  const has = new Set(shards);
  const [starts, ends] = [-1, 1].map((step) => shards.filter((shard) => !has.has(shard + step)));
  return starts.map((start, i) => (start === ends[i] ? `${start}` : `${start}-${ends[i]}`)).join(",");
}

/** It prints one line for each job that it sends. Jobs start in the folder, so no path passes through Slurm's patterns. */
export function submissionScript(submission: Submission): string {
  const { folder, study, shards, missing, command, runFlags, mergeFlags, options, arrayOptions, wait } = submission;
  const task = '"$SLURM_ARRAY_TASK_ID"';
  const run = `exec ${words([...command, "run", STUDY_FILE, ...runFlags])} --shard ${task}/${shards} --out ${shardFolder(task)}`;
  const merge = `exec ${words([...command, "merge", "--out", ".", ...mergeFlags])} ${shardFolder("*")}`;
  const sbatch = (own: string[], script: string): string =>
    `sbatch --parsable ${words(own)} \\\n  --wrap=${shellWord(script)}`;

  const arrayJob = ["--job-name=germgrain", "--output=logs/shard-%a.log", "--open-mode=append", "--requeue"];
  const mergeJob = ["--job-name=germgrain-merge", "--output=logs/merge.log", ...options, ...(wait ? ["--wait"] : [])];
  const array = [
    `array=$(${sbatch([...arrayJob, ...options, ...arrayOptions, `--array=${arraySpec(missing)}`], run)})`,
    `echo "Sent ${missing.length} of ${shards} shards as job $array."`,
  ];
  // After any ending, so that the merge names the shards that failed, and does not wait for them for ever.
  const dependency = missing.length > 0 ? ` \\\n  --dependency="afterany:$(echo "$array" | cut -d ';' -f 1)"` : "";
  return [
    "#!/bin/sh",
    "set -eu",
    `mkdir -p ${shellWord(`${folder}/logs`)}`,
    `cd ${shellWord(folder)}`,
    `[ -f ${STUDY_FILE} ] || printf '%s\\n' ${shellWord(study)} > ${STUDY_FILE}`,
    ...(missing.length > 0 ? array : []),
    `merge=$(${sbatch(mergeJob, merge)}${dependency})`,
    wait ? 'echo "The merge, job $merge, has ended."' : 'echo "Sent the merge as job $merge."',
  ].join("\n");
}
