// The daughters of each germ, for brood.wgsl.

@group(0) @binding(7) var<storage, read> germs: array<Spot>;
@group(0) @binding(8) var<storage, read> germIdentities: array<vec4u>;

var<private> parentCluster: Cluster;
var<private> parentPosition: vec3i;
var<private> quantaInCell: f32;

fn adopt(parent: u32) {
  let region = germs[parent].source;
  family = Family(parent, regions[region].pointsMin, regions[region].pointsMax);
  parentCluster = clusterOf(germIdentities[parent]);
  parentPosition = germs[parent].position;
  quantaInCell = f32(1u << regions[region].bits);
}

fn child(index: u32) -> Child {
  let identity = daughterIdentity(parentCluster, index);
  let offset = daughterOffset(parentCluster, index, identity) * quantaInCell;
  return Child(parentPosition + vec3i(round(offset)), identity);
}
