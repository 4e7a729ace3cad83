# A Matérn cluster process of 1.4 million points: F and G beside their exact values.
model:
  intensity: 1 # parents per unit area
  cluster: { shape: ball, count: poisson, n: 4, radius: 0.2 } # 4 daughters on average, in a disc
window: [150, 150]
replicates: 16
seed: 1
measure:
  - intensity
  - { stat: F, r: { from: 0, to: 1, count: 101 } } # distance from a fixed place to the nearest point
  - { stat: G, r: { from: 0, to: 0.4, count: 101 } } # distance from a point to its nearest neighbour
