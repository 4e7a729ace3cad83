import { countTerm, type EstimatorFactory, ratio, volumeTerm } from "./estimator.ts";
import { palmIntensity } from "./pairs/palm.ts";

export const intensity: EstimatorFactory = (_, name, setting) =>
  name === "palm" ? palmIntensity(setting) : ratio(countTerm(1), volumeTerm(1));
