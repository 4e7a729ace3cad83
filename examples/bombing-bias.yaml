# Edge corrections for the bombing model of van Lieshout's primer, in its unit square. See docs/bias-studies.md.
model:
  intensity: 100
  grains: { shape: ball, radius: 0.05 }
window: [1, 1]
probeSpacing: 0.02
replicates: 1000
measure:
  - stat: F
    r: { from: 0, to: 0.1, count: 6 }
    estimators: [raw, minus, hanisch, hanischScaled]
  - stat: sizeDistribution # it has no formula in the plane, so the reference is exact
    r: { from: 0, to: 0.1, count: 6 }
    estimators: [exact, raw, minus, hanisch, hanischScaled]
