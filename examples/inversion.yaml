# A target for `germgrain invert`: the intensity and radii here are those wanted after thinning.
# It finds the model to start from. `run` would take this file as it stands, and thin it further.
model:
  intensity: 20
  grains: { shape: ball, radius: { law: uniform, min: 0.02, max: 0.06 } }
  thinning: { weights: uniform, assignment: global }
window: [20, 20]
replicates: 16
measure: [intensity, radiusDistribution]
