/** What the host may call; ../kernels.ts has the same list. Compiled once for each dimension, which is the constant `DIM`. */

export { bordersOf, lengthOf, listDistances } from "./field";
export { reserveHalfSpaces } from "./halfspaces";
export { borderHistogram, histogram, newBins, newBorders } from "./histogram";
export { allocate, mark, release } from "./memory";
export { listParticles } from "./particles";
export { contactDistances, countPoints, coveredProbes, neighbourDistances, probeField, realise } from "./pass";
export { wholeClusters } from "./points";
export { newCountTable, threefryOnce } from "./random";
export {
  addComponent,
  setCluster,
  setEllipsoid,
  setFrame,
  setGerms,
  setGrains,
  setHardcore,
  setLayerFrame,
  setModel,
  setPolytope,
  setRadii,
  setThinning,
} from "./scene";
