// The daughters of each germ, for brood.wgsl.

@group(0) @binding(6) var<storage, read> germRuns: array<u32>;
@group(0) @binding(7) var<storage, read> germs: array<Spot>;
@group(0) @binding(8) var<storage, read> germIdentities: array<vec4u>;

// Its source is its own number.
var<private> mother: Spot;
var<private> brood: Cluster;
var<private> quantaInCell: f32;

fn adopt(parent: u32) -> Family {
  let exists = parent < germRuns[args.parentsAt];
  let germ = germs[parent];
  let region = select(0u, germ.source, exists);
  mother = Spot(germ.position, parent);
  brood = clusterOf(germIdentities[parent]);
  quantaInCell = f32(1u << regions[region].bits);
  let low = regions[region].pointsMin;
  let reach = low - regions[region].germsMin;
  let daughters = select(0u, sizeOf(brood), exists);
  return Family(daughters, low, regions[region].pointsMax, germ.position - reach, germ.position + reach + 1);
}

fn child(index: u32) -> Spot {
  identity = daughterIdentity(brood, index);
  let offset = daughterOffset(brood, index, identity) * quantaInCell;
  return Spot(mother.position + vec3i(round(offset)), mother.source);
}
