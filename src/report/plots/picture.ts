/** Draws points, grains and rasters to scale, within axes. */

import type { ScaleOptions } from "@observablehq/plot";
import { sidesOf } from "../../model/box.ts";
import { type Drawing, MARGIN, numberScale, plotMarkup } from "./axes.ts";
import { INK, type Outline, type Picture } from "./figure.ts";
import { element } from "./markup.ts";

const LINE_HEIGHT = 40;
const TALLEST = 620;

/** From the picture's units to pixels within the frame, whose y runs downwards. */
interface Projection {
  place(point: number[]): number[];
  scale: number;
}

function grainMarkup(outline: Outline, fill: string, { place, scale }: Projection, isLine: boolean): string {
  if ("corners" in outline) {
    const points = outline.corners.map((corner) =>
      place(corner)
        .map((value) => value.toFixed(2))
        .join(),
    );
    return element("polygon", { points: points.join(" "), fill });
  }
  const [cx, cy] = place(outline.centre);
  const r = scale * outline.radius;
  return isLine
    ? element("rect", { x: cx - r, y: cy - 9, width: 2 * r, height: 18, fill })
    : element("circle", { cx, cy, r, fill });
}

/** One path for each shade, of the runs of its pixels along the rows. */
function rasterMarkup(
  { columns, pixels, shades }: NonNullable<Picture["raster"]>,
  width: number,
  height: number,
): string {
  const rows = pixels.length / columns;
  const paths = shades.map(() => "");
  for (let start = 0, end = 1; start < pixels.length; start = end++) {
    while (end % columns !== 0 && pixels[end] === pixels[start]) end++;
    paths[pixels[start]] +=
      `M${start % columns} ${rows - 1 - Math.floor(start / columns)}h${end - start}v1h${start - end}z`;
  }
  const markup = paths.map((d, k) => element("path", { d, fill: shades[k].colour })).join("");
  return element(
    "g",
    { transform: `scale(${width / columns} ${height / rows})`, "shape-rendering": "crispEdges" },
    markup,
  );
}

/** Far from the origin, as on a map, the ticks count from the window's corner. */
function sideScale(name: string, [from, to]: [number, number], pixels: number): ScaleOptions {
  const origin = Math.abs(from) > 500 * (to - from) ? from : 0;
  const label = origin ? `${name} ${origin > 0 ? "−" : "+"} ${Math.abs(origin)}` : name;
  const ticks = Math.max(1, Math.min(5, Math.floor(pixels / 50)));
  return { ...numberScale(label, [from - origin, to - origin]), ticks };
}

export function drawPicture({ box, grains, points, raster }: Picture, fullWidth: number, document: Document): Drawing {
  const { marginLeft, marginRight, marginTop, marginBottom } = MARGIN;
  const isLine = box.length === 1;
  const sides = sidesOf(box);
  const scale = Math.min((fullWidth - marginLeft - marginRight) / sides[0], isLine ? Infinity : TALLEST / sides[1]);
  const [width, height] = [scale * sides[0], isLine ? LINE_HEIGHT : scale * sides[1]];
  const place = ([x, y]: number[]): number[] => [
    scale * (x - box[0][0]),
    isLine ? height / 2 : scale * (box[1][1] - y),
  ];
  const dotRadius = Math.max(0.5, Math.min(2.6, 0.13 * Math.sqrt((width * height) / points.length)));
  const pointMarkup = ({ at, colour }: Picture["points"][number]): string => {
    const [x, y] = place(at);
    return isLine
      ? element("rect", { x: x - 0.6, y: y - 9, width: 1.2, height: 18, fill: colour })
      : element("circle", { cx: x, cy: y, r: dotRadius, fill: colour });
  };
  const content = [
    raster ? rasterMarkup(raster, width, height) : "",
    element(
      "g",
      { stroke: INK, "stroke-width": grains.length > 5000 ? 0.15 : 0.5, "fill-opacity": 0.6 },
      grains.map(({ outline, colour }) => grainMarkup(outline, colour, { place, scale }, isLine)).join(""),
    ),
    points.map(pointMarkup).join(""),
  ];
  const fullHeight = height + marginTop + marginBottom;
  const axes = plotMarkup({
    document,
    width: width + marginLeft + marginRight,
    height: fullHeight,
    x: sideScale("x", box[0], width),
    ...(isLine ? {} : { y: sideScale("y", box[1], height) }),
  });
  // An inner svg element cuts off what reaches beyond the window.
  return {
    markup: element("svg", { x: marginLeft, y: marginTop, width, height }, content.join("")) + axes,
    height: fullHeight,
  };
}
