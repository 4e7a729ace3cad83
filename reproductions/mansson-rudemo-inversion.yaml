title: "Månsson & Rudemo 2001, Section 3.2.4 and Figure 3: the proposal that leaves exponential radii"
let:
  wanted:
    dim: 2
    intensity: 0.028
    grains: { shape: ball, radius: { law: exponential, mean: 1 } }
    thinning: { weights: uniform, assignment: global }
  proposal: { proposalFor: $wanted }
  thinned: &thinned { model: $proposal, window: [500, 500], replicates: 32 }
tables:
  - title: Discs that are to have intensity 0.028 and exponential radii of mean 1 after global thinning
    by: []
    across: quantity
    columns:
      proposal intensity: { quantity: { property: proposalIntensity, model: $proposal } }
      proposal mean radius: { quantity: { property: meanRadius, model: $proposal } }
      largest intensity that can be left: { quantity: { property: largestIntensity, model: $wanted } }
      intensity that the proposal leaves: { quantity: { of: [{ <<: *thinned, measure: [intensity] }] } }
      share of radii up to 1 that it leaves:
        { quantity: { of: [{ <<: *thinned, measure: [{ stat: radiusDistribution, r: [1] }] }] } }
      share of radii up to 3 that it leaves:
        { quantity: { of: [{ <<: *thinned, measure: [{ stat: radiusDistribution, r: [3] }] }] } }
    rows:
      - printed:
          proposal intensity: "0.0715"
          proposal mean radius: "1.566"
          largest intensity that can be left: "0.030"
          intensity that the proposal leaves: "0.028"
          share of radii up to 1 that it leaves: { text: 1 − e⁻¹, value: 0.6321205588, within: 1e-5 }
          share of radii up to 3 that it leaves: { text: 1 − e⁻³, value: 0.9502129316, within: 1e-5 }
figures:
  - name: figure-3
    title: The paper's iteration, and the proposal that it finds
    panels:
      - x: { label: step }
        y: { label: proposal intensity }
        series:
          [
            {
              curve: proposalIterates,
              model: $wanted,
              x: { from: 0, to: 100, count: 101 },
              colour: 0,
              line: solid,
              thick: true,
            },
          ]
      - x: { label: radius }
        y: { label: density }
        series:
          - {
              label: proposal,
              curve: radiusDensity,
              model: $proposal,
              x: &r { from: 0, to: 8, count: 161 },
              colour: 0,
              line: solid,
              thick: true,
            }
          - { label: after thinning, curve: radiusDensity, model: $wanted, x: *r, colour: 1, line: dashed, thick: true }
