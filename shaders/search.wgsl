// The one neighbour search. `walk` calls the stage's `meet(slot)` for every particle of a region that may lie within
// the stage's `horizon()` of a place, and perhaps for others, or twice. The horizon may shrink on the way, and the
// stage may set `finished`.
//
// The bins of a row are one stretch of memory. In crowded models a stretch may be long, and the tree skips most of it.

@group(0) @binding(4) var<storage, read> binStarts: array<u32>;
@group(0) @binding(5) var<storage, read> particles: array<Particle>;
@group(0) @binding(6) var<storage, read> tree: array<Node>;

// A position off the lattice. Differences are taken in integers first, so they lose nothing.
struct Place {
  whole: vec3i,
  rest: vec3f,
}

// Covers the rounding of a bound, so that what is skipped could not have mattered.
const SLACK = 1.000002;
// Of a long stretch, this many particles are met first, to bring the horizon in before the tree is used.
const SAMPLES = 16u;

var<private> finished: bool;
// The slot of the particle that searches, if one does.
var<private> own = 0xffffffffu;
// The place in the quanta of the region being walked, and the length of one of those.
var<private> here: Place;
var<private> scale: f32;

// From quanta of 2^shift to those of 2^wanted. What does not fit the range of positions goes into the rest.
fn requantise(place: Place, shift: u32, wanted: u32) -> Place {
  if (wanted >= shift) {
    let bits = wanted - shift;
    let dropped = vec3f(place.whole & vec3i(i32((1u << bits) - 1u)));
    return Place(place.whole >> vec3u(bits), (dropped + place.rest) / f32(1u << bits));
  }
  let bits = shift - wanted;
  let range = vec3i(0x3fffffffi >> bits);
  let kept = clamp(place.whole, -range, range);
  return Place(kept << vec3u(bits), (vec3f(place.whole - kept) + place.rest) * f32(1u << bits));
}

fn offsetTo(position: vec3i) -> vec3f {
  return (vec3f(position - here.whole) - here.rest) * scale;
}

fn mayMatter(node: Node, ofGrains: bool) -> bool {
  let gap = max(max(offsetTo(node.low), -offsetTo(node.high)), vec3f(0));
  let reach = (horizon() + select(0.0, node.reach, ofGrains)) * SLACK;
  return node.reach >= 0.0 && dot(gap, gap) <= reach * reach;
}

fn walkTree(start: u32, end: u32, ofGrains: bool) {
  // The samples are the searcher's neighbours in the order, or else spread over the stretch.
  let isHome = own >= start && own < end;
  let stride = select((end - start) / SAMPLES, 1u, isHome);
  let firstSample = select(start, min(max(own, start + SAMPLES / 2u) - SAMPLES / 2u, end - SAMPLES), isHome);
  var samples = select(0u, SAMPLES, end - start >= 8u * SAMPLES);
  var next = start;
  while (next < end && !finished) {
    var slot = next;
    var level = 0u;
    if (samples > 0u) {
      samples--;
      slot = firstSample + samples * stride;
    } else {
      // The largest node that starts here and fits, and then its first children, until one can be skipped.
      level = min(firstTrailingBit(next), firstLeadingBit(end - next)) / 3u;
      while (level > 0u && mayMatter(tree[nodeAt(next, level)], ofGrains)) {
        level--;
      }
      next += 1u << (3u * level);
    }
    if (level == 0u) {
      meet(slot);
    }
  }
}

// Step k of: from the middle up to the last, and then from below the middle down to the first.
fn outwards(k: i32, middle: i32, last: i32) -> i32 {
  return select(middle + k, last - k, middle + k > last);
}

// Searches about the box from `place`, which is in quanta of 2^shift, to `place + extent`. Under `ofGrains` the horizon
// is that of the grains' surfaces, and otherwise that of the germs.
fn walk(region: u32, place: Place, shift: u32, extent: vec3f, ofGrains: bool) {
  here = requantise(place, shift, regions[region].shift);
  scale = f32(1u << regions[region].shift);
  let bound = select(0.0, regions[region].bound, ofGrains);
  let bins = regions[region].bins;
  let binShift = regions[region].binShift;
  let binBase = regions[region].binBase;
  let corner = regions[region].pointsMin;

  // Floats count from the corner of the nearest bin, where they are precise enough.
  let home = (clamp(here.whole, corner, regions[region].pointsMax - 1) - corner) >> binShift;
  let side = vec3f(vec3u(1) << binShift) * scale;
  let low = -offsetTo(corner + (home << binShift));
  let high = low + extent;
  let lowest = vec3f(-home);
  let highest = vec3f(bins - 1 - home);
  let widest = (horizon() + bound) * SLACK + 4.0 * scale;
  let first = vec3i(clamp(floor((low - widest) / side), lowest, highest));
  let last = vec3i(clamp(floor((high + widest) / side), lowest, highest));
  let middle = clamp(vec3i(0), first, last);

  for (var kz = 0; kz <= last.z - first.z && !finished; kz++) {
    for (var ky = 0; ky <= last.y - first.y && !finished; ky++) {
      let row = vec2i(outwards(ky, middle.y, last.y), outwards(kz, middle.z, last.z));
      let near = vec2f(row) * side.yz;
      let gap = max(max(near - high.yz, low.yz - near - side.yz), vec2f(0));
      let reach = (horizon() + bound) * SLACK + 4.0 * scale;
      let room = reach * reach - dot(gap, gap);
      if (room > 0.0) {
        let ends = vec2f(low.x - sqrt(room), high.x + sqrt(room));
        let columns = vec2i(clamp(floor(ends / side.x), lowest.xx, highest.xx));
        let rowBase = i32(binBase) + home.x + bins.x * (home.y + row.x + bins.y * (home.z + row.y));
        let start = binStarts[rowBase + columns.x];
        let end = binStarts[rowBase + columns.y + 1];
        if (CROWDED) {
          walkTree(start, end, ofGrains);
        } else {
          for (var slot = start; (slot < end) & !finished; slot++) {
            meet(slot);
          }
        }
      }
    }
  }
}
