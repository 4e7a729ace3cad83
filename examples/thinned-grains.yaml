# Discs that do not overlap, made by thinning: who survives, and what sizes are left.
model:
  intensity: 1000 # before thinning
  grains: { shape: ball, radius: { law: exponential, mean: 0.01 } }
  thinning:
    weights: uniform # a disc survives if it outweighs all it meets; radius favours large discs, equal removes both
    assignment: global # one weight a disc; pairwise draws new ones for each pair
window: [4, 4]
replicates: 16
measure:
  - intensity
  - volumeFraction
  - { stat: retention, r: { from: 0.002, to: 0.04, count: 20 } } # the chance that a disc of radius r survives
  - { stat: radiusDistribution, r: { from: 0, to: 0.04, count: 41 } }
