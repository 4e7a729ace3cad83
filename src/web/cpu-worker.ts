/** One thread of the CPU back end in a browser. */

import { createCpuDevice } from "../backends/cpu/device.ts";
import { serveJobs } from "../engine/remote.ts";

const handle = serveJobs(createCpuDevice(), (reply) => postMessage(reply));
addEventListener("message", ({ data }) => handle(data));
postMessage("ready");
