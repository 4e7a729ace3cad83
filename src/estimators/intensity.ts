import { countTerm, type EstimatorFactory, ratio, volumeTerm } from "./estimator.ts";

export const intensity: EstimatorFactory = () => ratio(countTerm(1), volumeTerm(1));
