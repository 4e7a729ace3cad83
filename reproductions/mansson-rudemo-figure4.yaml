title: "Månsson & Rudemo 2001, Figure 4: discs before and after three kinds of thinning"
let:
  discs: &discs { dim: 2, intensity: 1000, grains: { shape: ball, radius: { law: exponential, mean: 0.01 } } }
  bothRemoved: { <<: *discs, thinning: { weights: equal } }
  largerKept: { <<: *discs, thinning: { weights: radius } }
  globalWeights: { <<: *discs, thinning: { weights: uniform, assignment: global } }
  simulated: &simulated { model: $model, window: [4, 4], probeSpacing: 0.02, replicates: 32 }
tables:
  - title: Discs of intensity 1000, with exponential radii of mean 0.01
    by: [panel, rule]
    across: quantity
    columns:
      intensity: { quantity: { of: [{ <<: *simulated, measure: [intensity] }] } }
      volume fraction: { quantity: { of: [{ <<: *simulated, measure: [volumeFraction] }] } }
      proposal intensity that leaves the most: { quantity: { property: peakIntensity, model: $model } }
    rows:
      - { panel: a, rule: none, model: $discs, printed: &both { intensity: null, volume fraction: null } }
      - {
          panel: b,
          rule: both removed,
          model: $bothRemoved,
          printed: { <<: *both, proposal intensity that leaves the most: below 1000 },
        }
      - {
          panel: c,
          rule: larger kept,
          model: $largerKept,
          printed: { <<: *both, proposal intensity that leaves the most: just above 1000 },
        }
      - { panel: d, rule: global weights, model: $globalWeights, printed: *both }
figures:
  - name: figure-4
    title: Discs of intensity 1000, with exponential radii of mean 0.01
    panels:
      - { title: a) before thinning, picture: { model: $discs, window: [1, 1] } }
      - { title: b) discs that meet are both removed, picture: { model: $bothRemoved, window: [1, 1] } }
      - { title: c) the larger disc is kept, picture: { model: $largerKept, window: [1, 1] } }
      - { title: d) global uniform weights, picture: { model: $globalWeights, window: [1, 1] } }
