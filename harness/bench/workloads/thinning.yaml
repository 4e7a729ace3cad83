model:
  dim: 2
  intensity: 1000
  grains: { shape: ball, radius: { law: exponential, mean: 0.01 } }
  thinning: { weights: uniform, assignment: global }
window: [32, 32]
replicates: 10
measure: [intensity]
