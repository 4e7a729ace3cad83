title: "Rataj & Saxl 1997, equation (15): the index of clustering Δ"
notes: [$types]
let:
  plane: &plane { d: 2, window: [80, 80] }
  space: &space { d: 3, window: [16, 16, 16] }
  moment: &moment { model: $model, window: $window, probeSpacing: 0.8, replicates: 32, measure: [contactMoment] }
  ofParents: { model: $parents, measure: [contactMoment] }
  ofDaughters: { model: $daughters, measure: [contactMoment] }
tables:
  - title: Δ, by how much the mean contact distance exceeds that of a Poisson process of the same intensity
    let:
      quantity: { formula: excess, of: [$moment, $ofDaughters] }
    by: [d, N, R]
    across: type
    columns:
      PG: { cluster: $PG }
      BG: { cluster: $BG }
      PS: { cluster: $PS }
      BS: { cluster: $BS }
      RG: { cluster: $RG }
      P: { model: $parents }
    rows:
      - { <<: *plane, N: 2, R: 0.1, printed: &none { PG: null, BG: null, PS: null, BS: null, RG: null } }
      - { <<: *plane, N: 2, R: 0.2, printed: *none }
      - { <<: *plane, N: 2, R: 0.5, printed: *none }
      - { <<: *plane, N: 2, R: 1, printed: *none }
      - { <<: *plane, N: 2, printed: { P: { text: "√2 − 1", value: 0.414213562373 } } }
      - { <<: *space, N: 2, R: 0.1, printed: *none }
      - { <<: *space, N: 2, R: 0.2, printed: *none }
      - { <<: *space, N: 2, R: 0.5, printed: *none }
      - { <<: *space, N: 2, R: 1, printed: *none }
      - { <<: *space, N: 2, printed: { P: { text: "∛2 − 1", value: 0.259921049895 } } }
      - { <<: *plane, N: 4, R: 0.1, printed: *none }
      - { <<: *plane, N: 4, R: 0.2, printed: *none }
      - { <<: *plane, N: 4, R: 0.5, printed: *none }
      - { <<: *plane, N: 4, R: 1, printed: *none }
      - { <<: *plane, N: 4, printed: { P: { text: "1", value: 1 } } }
      - { <<: *space, N: 8, R: 0.1, printed: *none }
      - { <<: *space, N: 8, R: 0.2, printed: *none }
      - { <<: *space, N: 8, R: 0.5, printed: *none }
      - { <<: *space, N: 8, R: 1, printed: *none }
      - { <<: *space, N: 8, printed: { P: { text: "1", value: 1 } } }
  - title: The gap in Δ between Matérn and regular clusters, as a share of Δ for the parents
    by: [d, N, R]
    across: types
    columns:
      PG − RG:
        quantity:
          formula: ratioOfDifferences
          of: [{ <<: *moment, let: { cluster: $PG } }, { <<: *moment, let: { cluster: $RG } }, $ofParents, $ofDaughters]
    rows:
      - { <<: *plane, N: 2, R: 0.1, printed: { PG − RG: about 0.5 } }
      - { <<: *plane, N: 2, R: 0.2, printed: { PG − RG: about 0.5 } }
      - { <<: *plane, N: 2, R: 0.5, printed: { PG − RG: about 0.5 } }
      - { <<: *space, N: 2, R: 0.1, printed: { PG − RG: about 0.5 } }
      - { <<: *space, N: 2, R: 0.2, printed: { PG − RG: about 0.5 } }
      - { <<: *space, N: 2, R: 0.5, printed: { PG − RG: about 0.5 } }
      - { <<: *plane, N: 4, R: 0.1, printed: { PG − RG: 0.1 to 0.3 } }
      - { <<: *plane, N: 4, R: 0.2, printed: { PG − RG: 0.1 to 0.3 } }
      - { <<: *plane, N: 4, R: 0.5, printed: { PG − RG: 0.1 to 0.3 } }
      - { <<: *space, N: 8, R: 0.1, printed: { PG − RG: 0.1 to 0.3 } }
      - { <<: *space, N: 8, R: 0.2, printed: { PG − RG: 0.1 to 0.3 } }
      - { <<: *space, N: 8, R: 0.5, printed: { PG − RG: 0.1 to 0.3 } }
