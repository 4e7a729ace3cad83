model: { dim: 2, intensity: 100, grains: { shape: square, radius: 0.05, orientation: uniform } }
window: [20.48, 20.48]
probeSpacing: 0.01
replicates: 10
measure:
  - { stat: F, r: { from: 0, to: 0.1, count: 101 }, estimators: [minus] }
