// Children are numbered through the batch: those of parent p run from starts[p] up to starts[p + 1].

@group(0) @binding(3) var<storage, read> starts: array<u32>;

// The parent of a child, among those from `earliest` up to `end`.
fn parentOf(child: u32, earliest: u32, end: u32) -> u32 {
  var low = earliest;
  // Most often it is the very next.
  var high = select(end - 1u, low, starts[low + 1u] > child);
  while (low < high) {
    let middle = (low + high + 1u) >> 1u;
    let reached = starts[middle] <= child;
    low = select(low, middle, reached);
    high = select(middle - 1u, high, reached);
  }
  return low;
}
