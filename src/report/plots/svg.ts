/** A figure as one standalone SVG: title, legend, panels and caption. */

import { type Drawing, FONT_SIZE, MARGIN } from "./axes.ts";
import { drawChart } from "./chart.ts";
import { type Figure, INK, type Panel } from "./figure.ts";
import { drawLegend } from "./legend.ts";
import { element, escaped, shortened, textWidth, wrapped } from "./markup.ts";
import { drawPicture } from "./picture.ts";

const PADDING = 10;
/** Of one panel, by the number of columns. */
const PANEL_WIDTHS = [620, 440, 340, 300];

function moved({ markup, height }: Drawing, x: number, y = 0): Drawing {
  return { markup: element("g", { transform: `translate(${x} ${y})` }, markup), height };
}

function stacked(parts: Drawing[]): Drawing {
  let height = 0;
  const markup = parts.map((part) => {
    height += part.height;
    return moved(part, 0, Math.round(height - part.height)).markup;
  });
  return { markup: markup.join("\n"), height };
}

function drawText(lines: string[], size: number, attributes: Record<string, string>): Drawing {
  const markup = lines.map((line, i) => element("text", { y: 1.35 * size * i + size }, escaped(line)));
  return {
    markup: element("g", { "font-size": size, ...attributes }, markup.join("")),
    height: 1.35 * size * lines.length,
  };
}

function drawPanel(panel: Panel, width: number, document: Document): Drawing {
  const drawing = "series" in panel ? drawChart(panel, width, document) : drawPicture(panel, width, document);
  if (!panel.title) return drawing;
  const title = shortened(panel.title, Math.floor((width - MARGIN.marginLeft) / textWidth("x", FONT_SIZE)));
  const heading = moved(drawText([title], FONT_SIZE, { "font-weight": "bold" }), MARGIN.marginLeft, 7);
  return stacked([heading, drawing]);
}

/** `document` is the page's, or in Node a light stand-in. Nothing is added to it. */
export function figureSvg(figure: Figure, document: Document): string {
  const { title, caption = "", panels, columns: most = 2 } = figure;
  const columns = Math.min(most, panels.length, PANEL_WIDTHS.length);
  const panelWidth = figure.panelWidth ?? PANEL_WIDTHS[columns - 1];
  const inner = columns * panelWidth;
  const rows = Array.from({ length: Math.ceil(panels.length / columns) }, (_, row): Drawing => {
    const cells = panels
      .slice(row * columns, (row + 1) * columns)
      .map((panel, column) => moved(drawPanel(panel, panelWidth, document), column * panelWidth));
    return {
      markup: cells.map(({ markup }) => markup).join("\n"),
      height: 4 + Math.max(...cells.map(({ height }) => height)),
    };
  });
  const heading = drawText(wrapped(title, inner, 16), 15, { "font-weight": "bold" });
  const body = stacked([
    { ...heading, height: heading.height + 4 },
    moved(drawLegend(panels, inner - MARGIN.marginLeft), MARGIN.marginLeft),
    ...rows,
    drawText(wrapped(caption, inner, 11), FONT_SIZE, { fill: "#555" }),
  ]);
  const [width, height] = [inner + 2 * PADDING, Math.ceil(body.height) + 2 * PADDING];
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    color: INK,
    fill: "currentColor",
    "font-family": "Helvetica, Arial, 'Liberation Sans', sans-serif",
    "font-size": FONT_SIZE,
  };
  const background = element("rect", { width, height, fill: "white" });
  return `${element("svg", attributes, element("title", {}, escaped(title)) + background + moved(body, PADDING, PADDING).markup)}\n`;
}
