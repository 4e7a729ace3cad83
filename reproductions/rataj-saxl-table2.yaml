title: "Rataj & Saxl 1997, Table 2: mean spherical contact distances"
notes:
  - $types
  - In our copy the cells of this table are out of their columns. Each is shown with the type that its size points to.
  - With few points or a small radius, the printed values for Poisson clusters are too low. For N = 1 the limit as
    R → 0 is 0.5 / √(1 − 1/e) = 0.62888.
let:
  plane: &plane { d: 2, window: [120, 120] }
  space: &space { d: 3, window: [22, 22, 22] }
  quantity:
    of: [{ model: $model, window: $window, probeSpacing: 1, replicates: 32, measure: [contactMoment] }]
tables:
  - title: Mean contact distance in d dimensions, for clusters of N points and radius R about parents of intensity 1
    by: [d, N, R]
    across: type
    columns:
      PG: { cluster: $PG }
      BG: { cluster: $BG }
      PS: { cluster: $PS }
      BS: { cluster: $BS }
      RG: { cluster: $RG }
      P: { model: $parents }
      D: { model: $daughters }
    rows:
      - { <<: *plane, N: 1, R: 0.00001, printed: { PG: "0.627124", PS: "0.627124" } }
      - { <<: *plane, N: 1, R: 0.0001, printed: { PG: "0.6271", PS: "0.6271" } }
      - { <<: *plane, N: 1, R: 0.01, printed: { PG: "0.6257", PS: "0.6256" } }
      - { <<: *plane, N: 1, R: 0.1, printed: { PG: "0.6133", PS: "0.6079" } }
      - { <<: *plane, N: 1, R: 0.2, printed: { PG: "0.6002", PS: "0.5904" } }
      - {
          <<: *plane,
          N: 1,
          R: 0.5,
          RG: $singleton,
          printed:
            {
              PG: "0.5674",
              PS: "0.5517",
              BG: { text: "0.5", value: 0.5 },
              BS: { text: "0.5", value: 0.5 },
              RG: { text: "0.5", value: 0.5 },
            },
        }
      - { <<: *plane, N: 1, R: 1, printed: { PG: "0.5344", PS: "0.5239" } }
      - { <<: *plane, N: 1, R: 1.5, printed: { PG: "0.5194", PS: "0.5153" } }
      - { <<: *plane, N: 1, R: 2, printed: { PG: "0.5119", PS: "0.5112" } }
      - { <<: *plane, N: 1, R: 2.5, printed: { PG: "0.5080", PS: "0.5089" } }
      - { <<: *plane, N: 1, R: 5, printed: { PG: "0.5003", PS: "0.5014" } }
      - { <<: *plane, N: 2, R: 0.01, printed: { PG: "0.5348", PS: "0.5337", BG: "0.4970", BS: "0.4959", RG: "0.4936" } }
      - { <<: *plane, N: 2, R: 0.1, printed: { PG: "0.5112", PS: "0.5013", BG: "0.4728", BS: "0.4627", RG: "0.4441" } }
      - { <<: *plane, N: 2, R: 0.5, printed: { PG: "0.4313", PS: "0.4095", BG: "0.4015", BS: "0.3850", RG: "0.3589" } }
      - { <<: *plane, N: 2, R: 1, printed: { PG: "0.3860", PS: "0.3777", BG: "0.3706", BS: "0.3658", RG: "0.3536" } }
      - { <<: *plane, N: 2, R: 1.5, printed: { PG: "0.3696", PS: "0.3688", BG: "0.3616", BS: "0.3613", RG: "0.3536" } }
      - { <<: *plane, N: 2, R: 2.5, printed: { PG: "0.3596", PS: "0.3625", BG: "0.3566", BS: "0.3580", RG: "0.3536" } }
      - { <<: *space, N: 2, R: 0.01, printed: { PG: "0.5789", PS: "0.5782", BG: "0.5514", BS: "0.5506", RG: "0.5490" } }
      - { <<: *space, N: 2, R: 0.1, printed: { PG: "0.5578", PS: "0.5512", BG: "0.5298", BS: "0.5233", RG: "0.5098" } }
      - { <<: *space, N: 2, R: 0.5, printed: { PG: "0.4872", PS: "0.4792", BG: "0.4685", BS: "0.4579", RG: "0.4423" } }
      - { <<: *space, N: 2, R: 1, printed: { PG: "0.4533", PS: "0.4480", BG: "0.4467", BS: "0.4439", RG: "0.4397" } }
      - { <<: *space, N: 2, R: 1.5, printed: { PG: "0.4446", PS: "0.4433", BG: "0.4422", BS: "0.4415", RG: "0.4397" } }
      - {
          <<: *space,
          N: 2,
          R: 2.5,
          printed: { PG: "0.4409", PS: "0.4410", BG: "0.44029", BS: "0.44032", RG: "0.4937" },
        }
      - { <<: *plane, N: 1, printed: { P: { text: "0.5", value: 0.5 }, D: { text: "0.5", value: 0.5 } } }
      - { <<: *plane, N: 2, printed: { P: { text: "0.5", value: 0.5 }, D: "0.3536" } }
      - { <<: *space, N: 2, printed: { P: "0.5540", D: "0.4397" } }
