title: "Saxl & Rataj 1996, Figures 1–2: contact and nearest-neighbour distances of planar clusters"
notes:
  - The recluse probability of RG falls to 0 at the least distance between daughters, √2 R, and not at half of it.
  - For PG and BG the recluse probability is the corrected one, with the mean over a daughter's place taken last.
let:
  d: 2
  N: 4
  R: 0.2
  measures:
    - { stat: contactDensity, r: { from: 0.1, to: 1.1, count: 11 }, bandwidth: 0.005 }
    - { stat: hazard, r: { from: 0.05, to: 0.75, count: 8 }, bandwidth: 0.005 }
    - { stat: F, r: { from: 0.1, to: 0.9, count: 9 } }
    - { stat: G, r: { from: 0.05, to: 0.45, count: 9 } }
    - { stat: J, r: { from: 0.05, to: 0.45, count: 9 } }
  caption: >-
    Clusters of N = 4 points and radius R = 0.2: regular (RG), binomial (B) or Poisson (P) in number, on the circle (S)
    or in the disc (G). P and D alone are Poisson processes of intensity 1 and 4. Lines are exact; dots are simulated,
    with bars of ± 1.96 se.
figures:
  - name: figure-1
    title: Density and hazard rate of the spherical contact distance
    caption: $caption
    panels:
      - { x: { label: r, range: [0, 1.2] }, y: { label: f(r) }, series: $typeCurves, let: { stat: contactDensity } }
      - { x: { label: r, range: [0, 0.8] }, y: { label: hazard rate g(r) }, series: $typeCurves, let: { stat: hazard } }
  - name: figure-2
    title: Contact distribution, nearest-neighbour distribution and recluse probability
    caption: $caption
    columns: 3
    panels:
      - { x: { label: r, range: [0, 1] }, y: { label: F(r) }, series: $typeCurves, let: { stat: F } }
      - { x: { label: r, range: [0, 0.5] }, y: { label: G(r) }, series: $typeCurves, let: { stat: G } }
      - {
          x: { label: r, range: [0, 0.5] },
          y: { label: recluse probability J(r) },
          series: $typeCurves,
          let: { stat: J },
        }
