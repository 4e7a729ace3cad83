# A bias study: five estimators of F on the same realisations, in windows of three sizes.
model:
  intensity: 100
  grains: { shape: ball, radius: 0.03 }
window: [1, 1]
probeSpacing: 0.02
replicates: 1000 # a bias is found once it is a few times sd / √replicates
measure:
  - stat: F
    r: { from: 0, to: 0.1, count: 21 }
    estimators: [raw, minus, hanisch, hanischScaled, km]
sweep:
  window: [[0.3, 0.3], [0.5, 0.5], [1, 1]]
