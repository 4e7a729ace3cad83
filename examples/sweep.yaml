# A sweep: how the distance tests respond to the size and the kind of the clusters.
model:
  intensity: 1
  cluster: { shape: ball, count: poisson, n: 4, radius: 0.2 }
window: [50, 50]
replicates: 16
measure: [clarkEvans, hopkins] # both are 1 for a Poisson process
sweep: # every combination is run; any key of the study may be swept
  model.cluster.count: [poisson, fixed]
  model.cluster.radius: [0.1, 0.3, 1]
