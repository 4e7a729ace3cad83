// npm run bench -- [PART…] [--backend NAME] [--only REGEX] [--runs N]
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { cliffs } from "./cliffs.js";
import { data } from "./data.js";
import { large, merge } from "./large.js";
import { comparePeers } from "./peers.js";
import { area, sizes, start, threads } from "./scaling.js";
import { work } from "./work.js";

const PARTS = { peers: comparePeers, threads, area, start, sizes, cliffs, data, large, merge, work };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    backend: { type: "string", default: "cpu" },
    only: { type: "string", default: "" },
    runs: { type: "string", default: "3" },
  },
});
const parts = positionals.length > 0 ? positionals : ["peers", ...(values.backend === "webgpu" ? ["work"] : [])];
const unknown = parts.find((part) => !Object.hasOwn(PARTS, part));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}
console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const part of parts) await PARTS[part]({ ...values, runs: Number(values.runs) });
