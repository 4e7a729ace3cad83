export const figure = (value, unit = "") => (Number.isFinite(value) ? `${Number(value.toPrecision(3))}${unit}` : "");

/** Prints rows of equal keys as a Markdown table. */
export function printTable(title, rows) {
  const names = Object.keys(rows[0]);
  const widths = names.map((name) => Math.max(name.length, ...rows.map((row) => String(row[name]).length)));
  const line = (cells) => `| ${cells.map((cell, i) => String(cell).padEnd(widths[i])).join(" | ")} |`;
  const rule = widths.map((width) => "-".repeat(width));
  console.log([`\n${title}\n`, ...[names, rule, ...rows.map(Object.values)].map(line)].join("\n"));
}
