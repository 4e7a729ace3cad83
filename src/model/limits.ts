/** What a study may ask for. Each limit lies well above real use, and is refused before any work is done. */
export const LIMITS = {
  /** The size of a study file, in bytes. */
  fileBytes: 2_000_000,
  /** The size of a result that is given in place of one. */
  resultBytes: 500_000_000,
  /** Uses of YAML aliases, counted as they multiply. */
  aliases: 1000,
  /** Lists and mappings within each other. */
  nesting: 32,
  /** No number is larger, and no positive one smaller than its inverse, so that products of them stay finite. */
  magnitude: 1e50,
  /** For formulas; simulation stops at 3. */
  dim: 64,
  replicates: 1e9,
  shards: 100_000,
  /** Entries of `measure`. */
  measures: 200,
  /** Values of r in one curve. */
  rValues: 10_000,
  /** Points of a sweep. */
  sweepPoints: 10_000,
  /** Numbers that a study holds once its sweep, ranges of r and estimators are multiplied out. */
  values: 5_000_000,
  /** The mean or exact number of points in a cluster. */
  daughters: 10_000_000,
  /** Points of a regular cluster that is a polygon, a cube or a box. */
  figurePoints: 2 ** 17,
  /** Points listed one by one, in a cluster or a test body. */
  listedPoints: 2000,
  /** Vertices of a grain. */
  vertices: 256,
  /** Components of a mixture. */
  components: 100,
  /** Entries of a discrete or tabulated law. */
  lawEntries: 20_000,
  /** The order of a moment, and the size of the power in a thinning weight. */
  exponent: 50,
  /** Of a raster that `sample` writes. */
  pixels: 2 ** 30,
} as const;
