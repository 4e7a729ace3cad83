// Times whole processes: ours, and the peers'.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** Runs the command line once. Gives its seconds from start to finish, its peak megabytes, and what it printed. */
export function germgrain(...args) {
  const command = ["--require", pathOf("peak-memory.cjs"), pathOf("../../bin/germgrain.js"), ...args.map(String)];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0) throw new Error(`germgrain ${args.join(" ")} exited with ${status}:\n${stderr}`);
  return { seconds, megabytes: (Number(/peak (\d+)\s*$/.exec(stderr)[1]) * 1024) / 1e6, stdout };
}

/** The middle one, by time, of so many runs. */
export function median(times, run) {
  return Array.from({ length: times }, run).sort((a, b) => a?.seconds - b?.seconds)[times >> 1];
}

const PYTHONS = [process.env.PYTHON, "/usr/bin/python3", "python3"].filter(Boolean);
const PEERS = {
  SciPy: { script: "scipy_peer.py", programs: PYTHONS, probe: ["-c", "import scipy"], install: "python3-scipy" },
  Numba: { script: "numba_peer.py", programs: PYTHONS, probe: ["-c", "import numba"], install: "python3-numba" },
  spatstat: {
    script: "spatstat_peer.R",
    programs: ["Rscript"],
    probe: ["-e", "library(spatstat.explore)"],
    install: "r-cran-spatstat",
  },
};

const found = new Map();

/** A peer's own `{ seconds, value }`, without its start-up; undefined, with a note, if it is missing or fails. */
export function peer(name, workload, environment = {}) {
  const { script, programs, probe, install } = PEERS[name];
  if (!found.has(name)) {
    found.set(
      name,
      programs.find((program) => spawnSync(program, probe).status === 0),
    );
    if (!found.get(name)) console.error(`${name} is not installed (Debian: ${install}), so its column is empty.`);
  }
  if (!found.get(name)) return undefined;
  const options = { encoding: "utf8", env: { ...process.env, ...environment } };
  const { status, stdout, stderr } = spawnSync(found.get(name), [pathOf(`peers/${script}`), workload], options);
  if (status === 0) return JSON.parse(stdout);
  console.error(`${name} failed on ${workload}: ${stderr.trim().split("\n").at(-1)}`);
  return undefined;
}
