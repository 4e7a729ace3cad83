/** Paints a view of a realisation. */

import type { Box } from "../../model/types.ts";
import { INK, type Outline, type Picture } from "../../report/plots/figure.ts";
import { FIELD_PIXELS, type View } from "./scene.ts";
import { SHADES } from "./shades.ts";

type Pen = OffscreenCanvasRenderingContext2D;

/** On a line, points and grains are bars that fill this share of the height. */
const BAR = 0.16;

function fieldImage(distances: Float32Array, reach: number): OffscreenCanvas {
  const rows = distances.length / FIELD_PIXELS;
  const image = new ImageData(FIELD_PIXELS, rows);
  const steps = SHADES.length - 1;
  image.data.fill(255);
  for (let pixel = 0; pixel < distances.length; pixel++) {
    const flipped = (rows - 1 - Math.floor(pixel / FIELD_PIXELS)) * FIELD_PIXELS + (pixel % FIELD_PIXELS);
    image.data.set(SHADES[Math.min(steps, Math.floor((steps * distances[pixel]) / reach))], 4 * flipped);
  }
  const canvas = new OffscreenCanvas(FIELD_PIXELS, rows);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

export function paint(
  { grains, points, box }: Picture,
  field: { distances: Float32Array; reach: number } | undefined,
  window: Box,
  view: View,
  pixels: number,
): ImageBitmap {
  const canvas = new OffscreenCanvas(pixels, pixels);
  const pen = canvas.getContext("2d") as Pen;
  const [scale, onLine] = [pixels / view.side, box.length === 1];
  // A canvas works in f32, so places are made relative to the view before it gets them.
  const place = ([x, y]: number[]): [number, number] => [
    pixels / 2 + (x - view.x) * scale,
    onLine ? pixels / 2 : pixels / 2 - (y - view.y) * scale,
  ];
  const trace = (outline: Outline): void => {
    pen.beginPath();
    if ("corners" in outline) for (const corner of outline.corners) pen.lineTo(...place(corner));
    else {
      const [[x, y], radius] = [place(outline.centre), outline.radius * scale];
      if (onLine) pen.rect(x - radius, y - (BAR * pixels) / 2, 2 * radius, BAR * pixels);
      else pen.arc(x, y, radius, 0, 2 * Math.PI);
    }
    pen.closePath();
  };

  if (field) pen.drawImage(fieldImage(field.distances, field.reach), 0, 0, pixels, pixels);
  for (const { outline, colour } of grains) {
    trace(outline);
    pen.fillStyle = `${colour}a0`;
    pen.strokeStyle = colour;
    pen.fill();
    pen.stroke();
  }
  const dot = view.side * Math.max(0.0015, Math.min(0.005, 0.12 / Math.sqrt(points.length)));
  for (const { at, colour } of points) {
    trace({ centre: at, radius: onLine ? dot / 2 : dot });
    pen.fillStyle = colour;
    pen.fill();
  }

  // Edges out of sight are drawn just out of sight, since a dash is made for every stretch of a line.
  const near = (ends: number[]): number[] => ends.map((end) => Math.max(-9, Math.min(pixels + 9, end)));
  const [[left, bottom], [right, top]] = [0, 1].map((end) => near(place(window.map((ends) => ends[end]))));
  pen.setLineDash([pixels / 80, pixels / 120]);
  pen.strokeStyle = INK;
  pen.lineWidth = pixels / 400;
  if (onLine) pen.strokeRect(left, -9, right - left, pixels + 18);
  else pen.strokeRect(left, top, right - left, bottom - top);
  return canvas.transferToImageBitmap();
}
