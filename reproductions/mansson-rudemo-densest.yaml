title: "Månsson & Rudemo 2001, Theorems 4.3 and 4.4: the densest volume fractions by shape and orientation"
notes:
  - The paper gives formulas. Under "printed" they are filled in from its table of shapes, with b the tetrahedron's mean
    width.
  - Global thinning is densest in the limit. It is simulated where a grain meets 14 others on average, which falls short
    of the limit by one part in a million. The other rules are simulated at their best intensity.
let:
  plane: &plane { d: 2, window: [150, 150], spacing: 1 }
  space: &space { d: 3, window: [25, 25, 25], spacing: 0.8 }
  thinned:
    dim: $d
    intensity: $intensity
    grains: { shape: $shape, radius: 1, orientation: $orientation }
    thinning: $thinning
  quantity:
    of: [{ model: $thinned, window: $window, probeSpacing: $spacing, replicates: 32, measure: [volumeFraction] }]
    limit: { model: $thinned, measure: [densestPacking] }
tables:
  - title: The largest volume fraction that thinning of equal grains can leave
    by: [d, shape, orientation]
    across: rule
    columns:
      global: { intensity: $dense, thinning: { weights: uniform, assignment: global } }
      pairwise: { intensity: $best, thinning: { weights: uniform, assignment: pairwise } }
      equal: { intensity: $bestEqual, thinning: { weights: equal } }
    rows:
      - {
          <<: *plane,
          shape: ball,
          orientation: fixed,
          dense: 1.11,
          best: 0.1592,
          bestEqual: 0.07958,
          printed:
            {
              global: { text: "1/4", value: 0.25 },
              pairwise: { text: "2/e × 1/4", value: 0.1839397206 },
              equal: { text: "1/(4e)", value: 0.09196986029 },
            },
        }
      - {
          <<: *plane,
          shape: square,
          orientation: fixed,
          dense: 1.75,
          best: 0.25,
          printed: { global: { text: "1/4", value: 0.25 }, pairwise: { text: "2/e × 1/4", value: 0.1839397206 } },
        }
      - {
          <<: *plane,
          shape: square,
          orientation: uniform,
          dense: 1.54,
          best: 0.22,
          printed:
            {
              global: { text: "1/(2 + 8/π)", value: 0.2199504232 },
              pairwise: { text: "2/e × 1/(2 + 8/π)", value: 0.1618304776 },
            },
        }
      - {
          <<: *plane,
          shape: triangle,
          orientation: fixed,
          dense: 1.35,
          best: 0.1925,
          printed:
            { global: { text: "1/6", value: 0.1666666667 }, pairwise: { text: "2/e × 1/6", value: 0.1226264804 } },
        }
      - {
          <<: *plane,
          shape: triangle,
          orientation: uniform,
          dense: 1.52,
          best: 0.2175,
          printed:
            {
              global: { text: "1/(2 + 6√3/π)", value: 0.1883958207 },
              pairwise: { text: "2/e × 1/(2 + 6√3/π)", value: 0.1386138985 },
            },
        }
      - {
          <<: *space,
          shape: ball,
          orientation: fixed,
          dense: 0.418,
          best: 0.05968,
          bestEqual: 0.02984,
          printed:
            {
              global: { text: "1/8", value: 0.125 },
              pairwise: { text: "2/e × 1/8", value: 0.09196986029 },
              equal: { text: "1/(8e)", value: 0.04598493015 },
            },
        }
      - {
          <<: *space,
          shape: cube,
          orientation: fixed,
          dense: 1.14,
          best: 0.1624,
          printed: { global: { text: "1/8", value: 0.125 }, pairwise: { text: "2/e × 1/8", value: 0.09196986029 } },
        }
      - {
          <<: *space,
          shape: cube,
          orientation: uniform,
          dense: 0.827,
          best: 0.1181,
          printed:
            { global: { text: "1/11", value: 0.09090909091 }, pairwise: { text: "2/e × 1/11", value: 0.06688717112 } },
        }
      - {
          <<: *space,
          shape: tetrahedron,
          orientation: fixed,
          dense: 0.742,
          best: 0.1061,
          printed: { global: { text: "1/20", value: 0.05 }, pairwise: { text: "2/e × 1/20", value: 0.03678794412 } },
        }
      - {
          <<: *space,
          shape: tetrahedron,
          orientation: uniform,
          dense: 0.964,
          best: 0.1377,
          printed:
            {
              global: { text: "1/(2 + 3√6 b)", value: 0.06490374423 },
              pairwise: { text: "2/e × 1/(2 + 3√6 b)", value: 0.04775350631 },
            },
        }
