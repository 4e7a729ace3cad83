title: "Rataj & Saxl 1997, Table 1: mean volumes of the clusters' convex hulls"
notes: [$types]
let:
  R: 1
  plane: &plane { d: 2, window: [40, 40] }
  space: &space { d: 3, window: [8, 8, 8] }
  quantity:
    of: [{ model: $model, window: $window, replicates: 32, measure: [{ stat: hullVolume, dimension: $k }] }]
tables:
  - title: Mean k-dimensional volume of the hull of N points in d dimensions, for R = 1
    by: [d, N, k]
    across: type
    columns:
      PG: { cluster: $PG }
      BG: { cluster: $BG }
      PS: { cluster: $PS }
      BS: { cluster: $BS }
      RG: { cluster: $RG }
    rows:
      - {
          <<: *plane,
          N: 1,
          k: 2,
          RG: $singleton,
          printed: { PG: "0.024", BG: &zero { text: "0", value: 0 }, PS: "0.049", BS: *zero, RG: *zero },
        }
      - { <<: *plane, N: 2, k: 2, printed: { PG: "0.123", BG: *zero, PS: "0.250", BS: *zero, RG: *zero } }
      - {
          <<: *plane,
          N: 3,
          k: 2,
          figure: polygon,
          printed: { PG: "0.274", BG: "0.232", PS: "0.554", BS: "0.478", RG: "1.299" },
        }
      - { <<: *plane, N: 4, k: 2, printed: { PG: "0.446", BG: "0.464", PS: "0.889", BS: "0.955", RG: "2.000" } }
      - {
          <<: *plane,
          N: 5,
          k: 2,
          figure: polygon,
          printed: { PG: "0.617", BG: "0.666", PS: "1.210", BS: "1.350", RG: "2.378" },
        }
      - {
          <<: *plane,
          N: 10,
          k: 2,
          figure: polygon,
          printed: { PG: "1.259", BG: "1.317", PS: "2.252", BS: "2.376", RG: "2.939" },
        }
      - {
          <<: *space,
          N: 1,
          k: 3,
          RG: $singleton,
          printed: { PG: "0.001", BG: *zero, PS: "0.003", BS: *zero, RG: *zero },
        }
      - { <<: *space, N: 2, k: 3, printed: { PG: "0.014", BG: *zero, PS: "0.031", BS: *zero, RG: *zero } }
      - { <<: *space, N: 3, k: 3, printed: { PG: "0.045", BG: *zero, PS: "0.102", BS: *zero } }
      - {
          <<: *space,
          N: 4,
          k: 3,
          figure: simplex,
          printed: { PG: "0.096", BG: "0.053", PS: "0.215", BS: "0.120", RG: "0.513" },
        }
      - { <<: *space, N: 8, k: 3, printed: { PG: "0.397", BG: "0.403", PS: "0.856", BS: "0.889", RG: "1.540" } }
      - { <<: *space, N: 10, k: 3, printed: { PG: "0.555", BG: "0.573", PS: "1.173", BS: "1.230" } }
      - { <<: *plane, N: 2, k: 1, printed: { BG: "0.905", BS: "1.273", RG: "2.000" } }
      - { <<: *space, N: 2, k: 1, printed: { BG: "1.029", BS: "1.333", RG: "2.000" } }
      - { <<: *space, N: 3, k: 2, printed: { BG: "0.367", BS: "0.628" } }
