title: "Hanisch 1981: balls on a Matérn cluster process, and the moments of Matérn II thinning"
notes:
  - The paper gives formulas and no numbers, so the parameters are our own choice.
  - As printed in our copy, V(t, R) in the volume fraction has the denominator 32 t³ r⁸ for 32 t³ r³; and the second
    moment of a thinned Poisson process has "=" for a minus and lacks a factor λ. The exact values mend both.
let:
  simulated: &simulated { model: $model, window: $window, replicates: 32 }
  hardcore: { type: matern2, distance: $R }
  poisson: { dim: $d, intensity: $λ, hardcore: $hardcore }
  matern: { dim: $d, intensity: $λ, cluster: { shape: ball, count: poisson, n: 10, radius: 0.3 }, hardcore: $hardcore }
  plane: &plane { d: 2, window: [30, 30] }
  space: &space { d: 3, window: [12, 12, 12] }
  columns: &estimators
    thinning: { estimator: exact }
    palm: { estimator: palm }
  both: &both { thinning: null, palm: null }
tables:
  - title: Volume fraction of balls of radius R about μ daughters, within r of parents of intensity λ, in space
    let:
      model:
        dim: 3
        intensity: $λ
        cluster: { shape: ball, count: poisson, n: $μ, radius: $r }
        grains: { shape: ball, radius: $R }
      window: [10, 10, 10]
      quantity: { of: [{ <<: *simulated, probeSpacing: 0.2, measure: [volumeFraction] }] }
    by: [λ, μ, r, R]
    across: quantity
    columns: { p: {} }
    rows:
      - { λ: 2, μ: 10, r: 0.3, R: 0.1, printed: { p: null } }
      - { λ: 2, μ: 10, r: 0.3, R: 0.2, printed: { p: null } }
      - { λ: 2, μ: 40, r: 0.3, R: 0.1, printed: { p: null } }
      - { λ: 1, μ: 10, r: 0.6, R: 0.3, printed: { p: null } }
  - title: "First moment: the intensity after thinning with hard core R (clusters have 10 daughters within 0.3)"
    let:
      quantity: { of: [{ <<: *simulated, measure: [{ stat: intensity, estimators: [$estimator] }] }] }
    by: [d, germs, λ, R]
    across: estimator
    columns: *estimators
    rows:
      - { <<: *plane, germs: Poisson, model: $poisson, λ: 20, R: 0.1, printed: *both }
      - { <<: *plane, germs: Poisson, model: $poisson, λ: 20, R: 0.2, printed: *both }
      - { <<: *space, germs: Poisson, model: $poisson, λ: 20, R: 0.2, printed: *both }
      - { <<: *plane, germs: clusters, model: $matern, λ: 2, R: 0.1, printed: *both }
      - { <<: *space, germs: clusters, model: $matern, λ: 2, R: 0.2, printed: *both }
figures:
  - name: second-moment
    title: "Second moment: the pair correlation of a thinned Poisson process"
    caption: >-
      Intensity 20 before thinning. Within the hard core of 0.2 the pair correlation is 0.
      The line is exact; dots are simulated, with bars of ± 1.96 se.
    let:
      λ: 20
      R: 0.2
      study:
        model: $poisson
        window: $window
        replicates: 32
        measure:
          - { stat: pcf, r: { from: 0.215, to: 0.485, count: 10 }, bandwidth: 0.005 }
          - { stat: pcf, r: { from: 0.225, to: 0.465, count: 9 }, bandwidth: 0.005, estimators: [palm] }
      curves:
        - { label: exact, study: $study, stat: pcf, colour: 6, line: solid }
        - { label: by thinning, study: $study, stat: pcf, colour: 0, dots: true }
        - { label: by the Palm formula, study: $study, stat: pcf, estimator: palm, colour: 1, dots: true }
    panels:
      - {
          title: in the plane,
          let: *plane,
          x: &r { label: r, range: [0.2001, 0.5] },
          y: { label: pair correlation },
          series: $curves,
        }
      - { title: in space, let: *space, x: *r, y: { label: pair correlation }, series: $curves }
