/** Which queries the gpujs back end answers on WebGL2. The CPU makes the realisation, and answers the others. */

import type { DistancesQuery, HistogramQuery, Query } from "../../estimators/queries.ts";
import type { Request } from "../contract.ts";

export type ProbeQuery = HistogramQuery | DistancesQuery;

function isProbeQuery(query: Query): query is ProbeQuery {
  return "of" in query && query.of === "contact";
}

/** The kernel knows points and whole balls: no other grain, and no ball that the window cuts. */
export function runsOnWebGl(query: Query, { blueprint: { grains } }: Request): query is ProbeQuery {
  return isProbeQuery(query) && (!grains || (grains.shape.kind === "ball" && query.view !== "window"));
}

/** What runs where, as a note for the result. */
export function describeShare(request: Request): string {
  const probing = request.queries.filter(isProbeQuery);
  const taken = probing.filter((query) => runsOnWebGl(query, request)).length;
  if (taken === 0) {
    return "gpujs: everything ran on the CPU, since WebGL2 does only distances from probes to points and whole balls.";
  }
  const but = taken < probing.length ? ", except to grains that the window cuts" : "";
  return `gpujs: the distances from the probes ran on WebGL2${but}; the realisation and the rest ran on the CPU.`;
}
