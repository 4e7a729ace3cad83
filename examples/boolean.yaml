# A Boolean model of discs with random radii: coverage, contact distribution and covariance.
model:
  intensity: 100
  grains:
    shape: ball # or square, triangle, ellipsoid, box, polytope
    radius: { law: uniform, min: 0.02, max: 0.06 } # or one number
window: [10, 10] # three sides would make it a model of balls in space
replicates: 16
measure:
  - volumeFraction
  - { stat: H, r: { from: 0, to: 0.1, count: 51 } } # distance to the set from an uncovered place
  - { stat: covariance, r: { from: 0, to: 0.15, count: 16 } }
