title: "Rataj & Saxl 1997, Figures 1–3: dilation and contact distances of planar clusters"
let:
  d: 2
  N: 3
  R: 0.2
  figure: polygon
  measures:
    - { stat: dilation, r: { from: 0.05, to: 0.45, count: 9 } }
    - { stat: hazard, r: { from: 0.05, to: 0.75, count: 8 }, bandwidth: 0.005 }
    - { stat: F, r: { from: 0.1, to: 1.1, count: 11 } }
    - { stat: contactDensity, r: { from: 0.1, to: 1.1, count: 11 }, bandwidth: 0.005 }
  caption: >-
    Clusters of N = 3 points and radius R = 0.2: regular (RG), binomial (B) or Poisson (P) in number, on the circle (S)
    or in the disc (G). P and D alone are Poisson processes of intensity 1 and 3. Lines are exact; dots are simulated,
    with bars of ± 1.96 se.
figures:
  - name: figure-1
    title: Mean area of a cluster dilated by r
    caption: $caption
    panels:
      - x: { label: r, range: [0, 0.5] }
        y: { label: ψ(r), range: [0, 1.5] }
        series: $typeCurves
        let:
          stat: dilation
          # One point, and three whose discs never meet.
          parents: { dim: 2, intensity: 1, cluster: $singleton }
          daughters: { dim: 2, intensity: 1, cluster: { shape: polygon, n: 3, radius: 1 } }
  - name: figure-2
    title: Derivative of the mean dilation by r², which is π times the hazard rate
    caption: $caption
    panels:
      - x: { label: r, range: [0, 0.8] }
        y: { label: g(r) }
        series: $typeCurves
        let: { stat: hazard, times: 3.141592653589793 }
  - name: figure-3
    title: Distribution and density of the spherical contact distance
    caption: $caption
    panels:
      - { x: { label: r, range: [0, 1.2] }, y: { label: F(r) }, series: $typeCurves, let: { stat: F } }
      - { x: { label: r, range: [0, 1.2] }, y: { label: f(r) }, series: $typeCurves, let: { stat: contactDensity } }
