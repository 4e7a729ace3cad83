/** Figures in Node or a web worker, where Observable Plot needs a stand-in for a page's document. */

import { parseHTML } from "linkedom";
import type { Figure } from "./figure.ts";
import { figureSvg } from "./svg.ts";

const { document } = parseHTML("<!doctype html><html></html>");

export function svgOf(figure: Figure): string {
  return figureSvg(figure, document);
}
