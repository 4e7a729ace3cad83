/** A reproduction for the terminal, for a spreadsheet and for the report. */

import { csvLine } from "../csv.ts";
import { paragraph, section, tableBlock } from "../page.ts";
import { formatColumns, formatEstimate, formatNumber } from "../table.ts";
import type { Reproduction } from "./reproduce.ts";
import type { Cell, Table } from "./tables.ts";

function remarkOf({ printAgrees, verdict }: Cell): string {
  return [printAgrees === false && "print is off", verdict === "disagrees" && "SIMULATION DISAGREES"]
    .filter(Boolean)
    .join("; ");
}

function rowsOf({ cells }: Table): string[][] {
  const rows = cells.map((cell) => [
    ...Object.values(cell.at).map((value) => String(value ?? "")),
    cell.printed ?? "",
    formatNumber(cell.exact, 7),
    // A quantity that is the same in every realisation has an se of mere rounding.
    cell.mean === null ? "" : formatEstimate(cell.mean, Number(cell.se) > 1e-7 * Math.abs(cell.mean) ? cell.se : null),
    remarkOf(cell),
  ]);
  return [[...Object.keys(cells[0].at), "printed", "exact", "simulated ± se", ""], ...rows];
}

function summaryOf({ tables, check }: Reproduction): string[] {
  const compared = tables.flatMap(({ cells }) => cells).filter(({ printAgrees }) => printAgrees !== null);
  const held = compared.filter(({ printAgrees }) => printAgrees).length;
  const family = `${check.tests} values tested, at a ${formatNumber(100 * check.falseAlarmRate, 2)}% false-alarm rate for them all`;
  const verdict =
    check.disagreements.length > 0
      ? `DISAGREES with the exact values in ${check.disagreements.join(", ")}`
      : "agrees with the exact values";
  return [
    compared.length > 0 ? `The print in our copy holds to its last digit in ${held} of ${compared.length} cells.` : "",
    check.tests > 0 ? `Simulation ${verdict}: ${family}.` : "",
  ].filter(Boolean);
}

export function formatReproduction(result: Reproduction): string {
  return [
    result.title,
    ...result.tables.map((table) => `${table.title}\n${formatColumns(rowsOf(table))}`),
    result.figures.map(({ name, title }) => `${name}.svg: ${title}`).join("\n"),
    summaryOf(result).join("\n"),
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function reproductionBlocks(result: Reproduction): string[] {
  const tables = result.tables.map((table) =>
    section(table.title, [tableBlock(rowsOf(table), (row) => row.at(-1) !== "")]),
  );
  return [...summaryOf(result).map(paragraph), ...tables];
}

/** One file for each table, numbered in the order shown. */
export function tableFiles({ tables }: Reproduction): Record<string, string> {
  const fields = ["printed", "printAgrees", "exact", "mean", "se", "verdict"] as const;
  return Object.fromEntries(
    tables.map(({ cells }, i) => {
      const rows = cells.map((cell) => [...Object.values(cell.at), ...fields.map((field) => cell[field])]);
      return [
        tables.length > 1 ? `table-${i + 1}.csv` : "table.csv",
        [[...Object.keys(cells[0].at), ...fields], ...rows].map(csvLine).join(""),
      ];
    }),
  );
}
