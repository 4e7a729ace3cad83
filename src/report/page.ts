/** A self-contained HTML page: no script, and nothing to load. */

import { element, escaped } from "./plots/markup.ts";

const STYLE = `
body { font: 16px/1.5 Helvetica, Arial, "Liberation Sans", sans-serif; color: #1a1a1a; background: white; max-width: 66rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.6rem; } h2 { font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid #ddd; }
figure { margin: 1.5rem 0; break-inside: avoid; } figure > svg { max-width: 100%; height: auto; }
pre { background: #f5f5f5; padding: 0.8rem; overflow-x: auto; font-size: 0.8rem; }
pre.wrapped { white-space: pre-wrap; }
.table { overflow-x: auto; } table { border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.1rem 1.2rem 0.1rem 0; text-align: left; white-space: nowrap; } th { border-bottom: 1px solid #555; }
tr.marked { background: #fdf0dc; }`;

export function paragraph(text: string): string {
  return element("p", {}, escaped(text));
}

export function preformatted(text: string, wrapped = false): string {
  return element("pre", { class: wrapped ? "wrapped" : undefined }, escaped(text));
}

export function bullets(items: string[]): string {
  return items.length > 0 ? element("ul", {}, items.map((item) => element("li", {}, escaped(item))).join("\n")) : "";
}

export function figureBlock(svg: string): string {
  return element("figure", {}, svg);
}

/** The first row is the header. */
export function tableBlock(rows: string[][], isMarked: (row: string[]) => boolean): string {
  const markup = rows.map((row, i) => {
    const cells = row.map((cell) => element(i === 0 ? "th" : "td", {}, escaped(cell)));
    return element("tr", { class: i > 0 && isMarked(row) ? "marked" : undefined }, cells.join(""));
  });
  return element("div", { class: "table" }, element("table", {}, markup.join("\n")));
}

/** A section with nothing in it is left out. */
export function section(heading: string, blocks: string[]): string {
  const content = blocks.filter(Boolean).join("\n");
  return content && `${element("h2", {}, escaped(heading))}\n${content}`;
}

export function page(title: string, blocks: string[]): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escaped(title)}</title>
<style>${STYLE}
</style>
</head>
<body>
<h1>${escaped(title)}</h1>
${blocks.filter(Boolean).join("\n")}
</body>
</html>
`;
}
