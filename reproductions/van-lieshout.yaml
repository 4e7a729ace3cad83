title: "van Lieshout's primer, Figures 1–3: the bombing model"
notes:
  - The primer's own realisation cannot be had. Ours is the same in all three figures.
let:
  bombing: { dim: 2, intensity: 100, grains: { shape: ball, radius: 0.05 } }
  square: &square { model: $bombing, window: [1, 1], probeSpacing: 0.0025 }
  many:
    model: $bombing
    window: [5, 5]
    probeSpacing: 0.02
    replicates: 32
    measure:
      - { stat: covariance, r: { from: 0.01, to: 0.14, count: 14 } }
      - { stat: F, r: { from: 0.005, to: 0.095, count: 10 } }
  sizes: &sizes { stat: sizeDistribution, r: { from: 0, to: 0.15, count: 31 } }
  one: { <<: *square, replicates: 1, measure: [{ <<: *sizes, estimators: [hanisch, minus] }] }
  large: { <<: *square, window: [3, 3], replicates: 16, measure: [*sizes] }
tables:
  - title: Discs of radius 0.05 and intensity 100
    by: []
    across: quantity
    columns:
      volume fraction:
        quantity:
          { of: [{ model: $bombing, window: [10, 10], probeSpacing: 0.05, replicates: 32, measure: [volumeFraction] }] }
    rows: [{ printed: { volume fraction: "0.54" } }]
figures:
  - name: figure-1
    title: The bombing model, with intensity 100 and radius 0.05
    panels: [{ picture: $square }]
  - name: figure-2
    title: Covariance and empty-space function of the bombing model
    caption: Lines are exact; dots are simulated, with bars of ± 1.96 se.
    panels:
      - x: { label: r, range: [0, 0.15] }
        y: { label: covariance }
        series: [{ study: $many, stat: covariance, colour: 0, line: solid, dots: true }]
      - x: { label: r, range: [0, 0.1] }
        y: { label: F(r) }
        series: [{ study: $many, stat: F, colour: 0, line: solid, dots: true }]
  - name: figure-3
    title: Closing transform η and size distribution of the realisation in Figure 1
    caption: >-
      η is the radius of the largest empty disc that covers a place; the grains are white. There is no formula for the
      size distribution, so the mean of 16 windows of 3 × 3, free of edge effects, stands beside the two estimates from
      the one square. The Hanisch-style estimate is not rescaled, so it may pass 1. All use a grid of spacing 0.0025.
    panels:
      - { picture: $square, closings: [0.02, 0.04, 0.06, 0.08, 0.1] }
      - x: { label: r, range: [0, 0.15] }
        y: { label: size distribution }
        series:
          - {
              label: Hanisch style,
              study: $one,
              stat: sizeDistribution,
              estimator: hanisch,
              colour: 1,
              line: solid,
              dots: true,
            }
          - {
              label: minus sampling,
              study: $one,
              stat: sizeDistribution,
              estimator: minus,
              colour: 0,
              line: solid,
              dots: true,
            }
          - { label: large windows, study: $large, stat: sizeDistribution, colour: 6, line: dashed, dots: true }
