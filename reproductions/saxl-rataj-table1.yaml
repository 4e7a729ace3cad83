title: "Saxl & Rataj 1996, Table 1: moments of the contact and nearest-neighbour distances"
notes:
  - $types
  - The paper's recluse probability averages over a daughter's place before it takes the power or exponential, which is
    right on a sphere only. That is why its neighbour moments for PG and BG are low.
let:
  d: 2
  N: 4
  simulated: &simulated { model: $model, window: [80, 80], probeSpacing: 0.5, replicates: 32 }
  contact: { <<: *simulated, measure: [{ stat: contactMoment, order: $order }] }
  neighbour: { <<: *simulated, measure: [{ stat: neighbourMoment, order: $order }] }
  poisson: { model: $daughters, measure: [{ stat: contactMoment, order: $order }] }
tables:
  - title: Moments of the contact distance, over those of a Poisson process (N = 4, in the plane)
    let:
      quantity: { formula: ratio, of: [$contact, $poisson] }
    by: [order, R]
    across: type
    columns: &types
      PG: { cluster: $PG }
      BG: { cluster: $BG }
      PS: { cluster: $PS }
      BS: { cluster: $BS }
      RG: { cluster: $RG }
    rows:
      - { order: 1, R: 0.1, printed: { PG: "1.8", BG: "1.8", PS: "1.8", BS: "1.7", RG: "1.7" } }
      - { order: 1, R: 0.2, printed: { PG: "1.7", BG: "1.6", PS: "1.6", BS: "1.5", RG: "1.4" } }
      - { order: 1, R: 0.4, printed: { PG: "1.4", BG: "1.4", PS: "1.3", BS: "1.3", RG: "1.1" } }
      - { order: 1, R: 0.7, printed: { PG: "1.2", BG: "1.2", PS: "1.2", BS: "1.1", RG: "1.0" } }
      - { order: 2, R: 0.1, printed: { PG: "3.5", BG: "3.4", PS: "3.3", BS: "3.1", RG: "3.0" } }
      - { order: 2, R: 0.2, printed: { PG: "3.0", BG: "2.9", PS: "2.7", BS: "2.6", RG: "2.2" } }
      - { order: 2, R: 0.4, printed: { PG: "2.3", BG: "2.1", PS: "1.9", BS: "1.8", RG: "1.4" } }
      - { order: 2, R: 0.7, printed: { PG: "1.6", BG: "1.5", PS: "1.4", BS: "1.3", RG: "1.0" } }
  - title: Moments of the nearest-neighbour distance, over those of a Poisson process
    let:
      quantity: { formula: ratio, of: [$neighbour, $poisson] }
    by: [order, R]
    across: type
    columns: *types
    rows:
      - { order: 1, R: 0.1, printed: { PG: "0.23", BG: "0.21", PS: "0.28", BS: "0.28", RG: "0.49" } }
      - { order: 1, R: 0.2, printed: { PG: "0.41", BG: "0.40", PS: "0.49", BS: "0.50", RG: "0.90" } }
      - { order: 1, R: 0.4, printed: { PG: "0.68", BG: "0.70", PS: "0.72", BS: "0.75", RG: "1.05" } }
      - { order: 1, R: 0.7, printed: { PG: "0.87", BG: "0.89", PS: "0.84", BS: "0.87", RG: "1.01" } }
      - { order: 2, R: 0.1, printed: { PG: "0.11", BG: "0.05", PS: "0.14", BS: "0.09", RG: "0.19" } }
      - { order: 2, R: 0.2, printed: { PG: "0.21", BG: "0.17", PS: "0.32", BS: "0.31", RG: "0.72" } }
      - { order: 2, R: 0.4, printed: { PG: "0.51", BG: "0.50", PS: "0.65", BS: "0.67", RG: "1.13" } }
      - { order: 2, R: 0.7, printed: { PG: "0.82", BG: "0.84", PS: "0.82", BS: "0.85", RG: "1.02" } }
  - title: Moments of the contact distance, over those of the nearest-neighbour distance
    let:
      quantity: { formula: ratio, of: [$contact, $neighbour] }
    by: [order, R]
    across: type
    columns: *types
    rows:
      - { order: 1, R: 0.1, printed: { PG: "7.9", BG: "8.4", PS: "6.3", BS: "6.2", RG: "3.3" } }
      - { order: 1, R: 0.2, printed: { PG: "4.1", BG: "4.0", PS: "3.2", BS: "3.0", RG: "1.5" } }
      - { order: 1, R: 0.4, printed: { PG: "2.1", BG: "2.0", PS: "1.8", BS: "1.7", RG: "1.0" } }
      - { order: 1, R: 0.7, printed: { PG: "1.4", BG: "1.3", PS: "1.4", BS: "1.3", RG: "1.0" } }
      - { order: 2, R: 0.1, printed: { PG: "33", BG: "73", PS: "23", BS: "34", RG: "15" } }
      - { order: 2, R: 0.2, printed: { PG: "14", BG: "17", PS: "8.4", BS: "8.4", RG: "3.1" } }
      - { order: 2, R: 0.4, printed: { PG: "4.5", BG: "4.3", PS: "3.0", BS: "2.6", RG: "1.2" } }
      - { order: 2, R: 0.7, printed: { PG: "2.0", BG: "1.8", PS: "1.7", BS: "1.5", RG: "1.0" } }
