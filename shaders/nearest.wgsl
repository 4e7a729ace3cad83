// The search for what is nearest, over all layers of a pass. It tries a short radius first and doubles it, so a large
// limit costs nothing where something is near. The stage supplies `farthest()`: the largest distance still to be
// beaten.

var<private> trial: f32;

fn horizon() -> f32 {
  return min(trial, farthest());
}

fn findNearest(firstRegion: u32, place: Place, extent: vec3f, firstTrial: f32, limit: f32, ofGrains: bool) {
  let end = firstRegion + regions[firstRegion].layers;
  trial = min(firstTrial, limit);
  loop {
    for (var region = firstRegion; region < end && !finished; region++) {
      walk(region, place, 0u, extent, ofGrains);
    }
    let found = farthest();
    if (found <= trial || trial >= limit) {
      break;
    }
    trial = min(2.0 * trial, min(found, limit));
  }
}
