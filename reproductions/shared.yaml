# Variables that every recipe may use. docs/reproduce.md describes the format.

# Rataj and Saxl's clusters of N points and radius R: Poisson or binomial, globular or spherical, and regular.
PG: { shape: ball, count: poisson, n: $N, radius: $R }
BG: { shape: ball, count: fixed, n: $N, radius: $R }
PS: { shape: sphere, count: poisson, n: $N, radius: $R }
BS: { shape: sphere, count: fixed, n: $N, radius: $R }
RG: { shape: $figure, n: $N, radius: $R }
figure: cube
singleton: { shape: sphere, count: fixed, n: 1, radius: $R }
types: >-
  PG and BG are Poisson and binomial clusters in a ball, PS and BS on a sphere, and RG regular ones. P and D are Poisson
  processes with the intensity of the parents and of the daughters.

clustered: { dim: $d, intensity: 1, cluster: $cluster }
# The Poisson processes of the parents (P) and of the daughters' intensity (D).
parents: { dim: $d, intensity: 1 }
daughters: { dim: $d, intensity: $N }
model: $clustered

# Their figures: a study that sweeps over the five types, and its two Poisson bounds.
allTypes:
  model: { dim: 2, intensity: 1 }
  window: [100, 100]
  probeSpacing: 0.2
  replicates: 32
  measure: $measures
  sweep: { model.cluster: [$RG, $BS, $PS, $BG, $PG] }
typeCurves:
  - { label: RG, study: $allTypes, stat: $stat, times: $times, variant: 0, colour: 3, line: dash-dotted, dots: true }
  - { label: BS, study: $allTypes, stat: $stat, times: $times, variant: 1, colour: 4, line: dashed, dots: true }
  - {
      label: PS,
      study: $allTypes,
      stat: $stat,
      times: $times,
      variant: 2,
      colour: 1,
      line: dashed,
      thick: true,
      dots: true,
    }
  - { label: BG, study: $allTypes, stat: $stat, times: $times, variant: 3, colour: 2, line: solid, dots: true }
  - {
      label: PG,
      study: $allTypes,
      stat: $stat,
      times: $times,
      variant: 4,
      colour: 0,
      line: solid,
      thick: true,
      dots: true,
    }
  - { label: P, study: { model: $parents, measure: $bound }, stat: $stat, times: $times, line: dotted, thick: true }
  - {
      label: D,
      study: { model: $daughters, measure: $bound },
      stat: $stat,
      times: $times,
      colour: 5,
      line: dotted,
      thick: true,
    }
bound: [{ stat: $stat }]
times: 1
