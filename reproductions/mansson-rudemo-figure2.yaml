title: "Månsson & Rudemo 2001, Figure 2: thinning favours the smaller of two disc sizes"
notes:
  - The curve is the limit of a high intensity. The simulation has intensity 1, at which every disc meets over 12 others
    on average, so that it is within 10⁻⁵ of that limit.
let:
  discs:
    dim: 2
    intensity: $intensity
    grains: { shape: ball, radius: { law: discrete, values: [1, 2], weights: [1, 1] } }
    thinning: { weights: uniform, assignment: global }
  smaller: [{ stat: radiusDistribution, r: [1.5] }]
  curve: &curve { stat: radiusDistribution, against: model.grains.radius.weights.0, colour: 0 }
figures:
  - name: figure-2
    title: Share of the smaller discs after global thinning, for radii 1 and 2
    caption: Dots are simulated, with bars of ± 1.96 se.
    panels:
      - x: { label: share before thinning, range: [0, 1] }
        y: { label: share after thinning, range: [0, 1] }
        series:
          - <<: *curve
            label: after thinning
            line: solid
            let: { intensity: 1e12 }
            study:
              model: $discs
              measure: $smaller
              sweep:
                model.grains.radius.weights:
                  [
                    [0, 1],
                    [0.025, 0.975],
                    [0.05, 0.95],
                    [0.1, 0.9],
                    [0.15, 0.85],
                    [0.2, 0.8],
                    [0.25, 0.75],
                    [0.3, 0.7],
                    [0.35, 0.65],
                    [0.4, 0.6],
                    [0.45, 0.55],
                    [0.5, 0.5],
                    [0.55, 0.45],
                    [0.6, 0.4],
                    [0.65, 0.35],
                    [0.7, 0.3],
                    [0.75, 0.25],
                    [0.8, 0.2],
                    [0.85, 0.15],
                    [0.9, 0.1],
                    [0.95, 0.05],
                    [1, 0],
                  ]
          - <<: *curve
            label: after thinning
            dots: true
            let: { intensity: 1 }
            study:
              model: $discs
              window: [150, 150]
              replicates: 32
              measure: $smaller
              sweep: { model.grains.radius.weights: [[0.1, 0.9], [0.3, 0.7], [0.5, 0.5], [0.7, 0.3], [0.9, 0.1]] }
          - {
              label: no change,
              curve: identity,
              model: { intensity: 1 },
              x: { from: 0, to: 1, count: 2 },
              line: dotted,
              thick: true,
            }
