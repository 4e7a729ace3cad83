title: "Månsson & Rudemo 2001, Section 4.2: volume, surface and mean width of grains of diameter 2"
notes:
  - Both the exact and the simulated values come from F of a Boolean model with these grains, by Steiner's formula.
let:
  plane: &plane { d: 2, intensity: 0.15, window: [400, 400], radii: [$at0, $at1] }
  space: &space { d: 3, intensity: 0.03, window: [80, 80, 80], radii: [$at0, $at1, $at2] }
  F: &F
    model: { dim: $d, intensity: $intensity, grains: { shape: $shape, radius: 1, orientation: uniform } }
    window: $window
    probeSpacing: 2
    replicates: 32
    measure: [{ stat: F, r: [$r] }]
  at0: { <<: *F, let: { r: 0 } }
  at1: { <<: *F, let: { r: 0.5 } }
  at2: { <<: *F, let: { r: 1.5 } }
tables:
  - title: Grains of diameter 2
    by: [d, shape]
    across: quantity
    columns:
      area: &volume { quantity: { formula: grainVolume, of: [$at0] } }
      perimeter: &surface { quantity: { formula: grainSurface, of: $radii } }
      volume: *volume
      surface area: *surface
      mean width: { quantity: { formula: grainMeanWidth, of: $radii } }
    rows:
      - <<: *plane
        shape: ball
        printed: { area: { text: π, value: 3.141592654 }, perimeter: { text: 2π, value: 6.283185307 } }
      - <<: *plane
        shape: square
        printed: { area: { text: "2", value: 2 }, perimeter: { text: 4√2, value: 5.656854249 } }
      - <<: *plane
        shape: triangle
        printed: { area: { text: √3, value: 1.732050808 }, perimeter: { text: "6", value: 6 } }
      - <<: *space
        shape: ball
        printed:
          volume: { text: 4π/3, value: 4.188790205 }
          surface area: { text: 4π, value: 12.566370614 }
          mean width: { text: "2", value: 2 }
      - <<: *space
        shape: cube
        printed:
          volume: { text: 8/(3√3), value: 1.539600718 }
          surface area: { text: "8", value: 8 }
          mean width: { text: √3, value: 1.732050808 }
      - <<: *space
        shape: tetrahedron
        printed:
          volume: { text: 2√2/3, value: 0.942809042 }
          surface area: { text: 4√3, value: 6.92820323 }
          mean width: { text: 3 − (3/π) arccos ⅓, value: 1.824520344 }
