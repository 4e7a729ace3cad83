/** The colours of the distance field: steps from the set outwards, pale enough for particles to stand out. */

const STEPS = 8;
const [NEAR, FAR] = [
  [255, 255, 255],
  [122, 140, 160],
];

/** Red, green and blue. The last is for all that lies beyond the field's reach. */
export const SHADES = Array.from({ length: STEPS + 1 }, (_, step) =>
  NEAR.map((near, channel) => Math.round(near + ((FAR[channel] - near) * step) / STEPS)),
);
