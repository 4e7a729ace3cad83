/** The legend. Plot's own are HTML, which a standalone SVG cannot hold. */

import { type Drawing, FONT_SIZE } from "./axes.ts";
import { BAND_OPACITY, DOT_RADIUS, RING_RADIUS, strokeOf } from "./chart.ts";
import type { Panel, Series, Style } from "./figure.ts";
import { element, escaped, shortened, textWidth } from "./markup.ts";

const SWATCH = 28;
const ROW = 18;

type Key = Style & Pick<Series, "band">;

function swatchOf(key: Key): string {
  const { colour: fill, line, dots, rings, band } = key;
  const { stroke, strokeWidth, strokeDasharray } = strokeOf(key);
  const isArea = !dots && !rings && (band || !line);
  return [
    isArea && element("rect", { y: -5, width: SWATCH, height: 10, fill, "fill-opacity": band && BAND_OPACITY }),
    line && element("line", { x2: SWATCH, stroke, "stroke-width": strokeWidth, "stroke-dasharray": strokeDasharray }),
    dots && element("circle", { cx: SWATCH / 2, r: DOT_RADIUS, fill }),
    rings && element("circle", { cx: SWATCH / 2, r: RING_RADIUS, fill: "none", stroke }),
  ]
    .filter(Boolean)
    .join("");
}

/** One key for each label in the panels, in rows that fill `width`. */
export function drawLegend(panels: Panel[], width: number): Drawing {
  const keys = new Map<string, Key>();
  for (const key of panels.flatMap((panel): Key[] =>
    "series" in panel ? panel.series : (panel.raster?.shades ?? []),
  )) {
    if (!key.label) continue;
    const first = keys.get(key.label) ?? key;
    keys.set(key.label, { ...first, line: first.line ?? key.line, dots: first.dots || key.dots });
  }
  let [x, row] = [0, 0];
  const items = [...keys].map(([label, key]) => {
    const text = shortened(label, Math.floor((width - SWATCH) / textWidth("x", FONT_SIZE)));
    const length = SWATCH + 6 + textWidth(text, FONT_SIZE);
    if (x > 0 && x + length > width) [x, row] = [0, row + 1];
    const transform = `translate(${Math.round(x)} ${ROW * (row + 0.5)})`;
    x += length + 18;
    return element("g", { transform }, swatchOf(key) + element("text", { x: SWATCH + 6, y: 4 }, escaped(text)));
  });
  return {
    markup: element("g", { "aria-label": "legend" }, items.join("")),
    height: keys.size > 0 ? ROW * (row + 1) + 2 : 0,
  };
}
