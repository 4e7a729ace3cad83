# A Matérn II hard-core process: intensity and pair correlation, by thinning and by Palm averages.
model:
  intensity: 200 # before thinning
  hardcore: { type: matern2, distance: 0.05 } # matern1 removes both points of a close pair
window: [10, 10]
replicates: 16
measure:
  # palm averages the chance of survival instead of drawing it, and so has less variance.
  - { stat: intensity, estimators: [exact, palm] }
  - { stat: pcf, r: { from: 0.04, to: 0.14, count: 21 }, bandwidth: 0.0025 }
