/** The back ends that Node has by itself. */

import { availableParallelism } from "node:os";
import type { Candidate } from "../choice.ts";
import { openCpu, processorName } from "./threads.ts";

export const cpu: Candidate = {
  name: "cpu",
  probe: async () => ({ description: `${processorName()}, ${availableParallelism()} threads`, software: false }),
  open: openCpu,
};
