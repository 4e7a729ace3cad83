/** One thread of the CPU back end. */

import { parentPort } from "node:worker_threads";
import { createCpuDevice } from "../../backends/cpu/device.ts";
import { serveJobs } from "../remote.ts";

const handle = serveJobs(createCpuDevice(), (reply) => parentPort?.postMessage(reply));
parentPort?.on("message", handle);
