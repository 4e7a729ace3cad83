/** The flags of `estimate`, `test` and `fit`. Their names are those of the library's options. */

import { InvalidArgumentError, Option } from "commander";
import type { MeasureOptions } from "../inference/measures.ts";
import type { Body, Box } from "../model/types.ts";
import { readNumber, readPositive, seedFlag } from "./flags.ts";

function listOf<T>(read: (text: string) => T): (text: string) => T[] {
  return (text) => text.split(",").map(read);
}

/** A flag that is given again adds to its list. */
function readNames(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...listOf((name) => name.trim())(text)];
}

function readWindow(text: string): Box {
  const bounds = listOf(readNumber)(text);
  if (![2, 4, 6].includes(bounds.length))
    throw new InvalidArgumentError("It must be X0,X1,Y0,Y1, and Z0,Z1 for a volume.");
  return Array.from({ length: bounds.length / 2 }, (_, axis) => [bounds[2 * axis], bounds[2 * axis + 1]]);
}

function readR(text: string): MeasureOptions["r"] {
  if (!text.includes(":")) return listOf(readNumber)(text);
  const [from, to, count, ...rest] = text.split(":").map(readNumber);
  if (count === undefined || rest.length > 0)
    throw new InvalidArgumentError("It must be FROM:TO:COUNT, or a list such as 0.1,0.2.");
  return { from, to, count };
}

function readDirection(text: string): MeasureOptions["direction"] {
  return text === "x" || text === "y" || text === "z" ? text : listOf(readNumber)(text);
}

function readBody(text: string): Body {
  if (text === "ball" || text === "segment") return { shape: text };
  if (text.startsWith("box:")) return { shape: "box", edges: listOf(readPositive)(text.slice(4)) };
  if (text.startsWith("points:")) return { shape: "points", points: text.slice(7).split("/").map(listOf(readNumber)) };
  throw new InvalidArgumentError("It must be ball, segment, box:A,B or points:X,Y/X,Y.");
}

export const dataFlags = [
  new Option("--stat <names>", "the statistics, such as F,G,K").argParser(readNames),
  new Option("--estimator <names>", "such as minus,km").argParser(readNames),
  new Option("--r <from:to:count>", "where to evaluate curves; or a list").argParser(readR),
  new Option("--window <x0,x1,y0,y1>", "points: where they were sought (default: estimated)").argParser(readWindow),
  new Option("--probe-spacing <h>", "points: of the grid from which F is measured").argParser(listOf(readPositive)),
  new Option("--columns <x,y>", "points: names or numbers of the columns; radius=NAME for radii").argParser(readNames),
  new Option("--decimal <mark>", "points: the decimal mark, where that is in doubt").choices(["point", "comma"]),
  new Option("--pixel-size <h[,hy[,hz]]>", "images: in your unit of length (default: 1)").argParser(
    listOf(readPositive),
  ),
  new Option("--threshold <value>", "images: the least value that belongs to the set").argParser(readNumber),
  new Option("--invert", "images: the set is the darker pixels"),
  new Option("--order <k>", "of a moment").argParser(readNumber),
  new Option("--distances <kind>", "of clarkEvans and pielou").choices(["neighbour", "contact"]),
  new Option("--bandwidth <h>", "of a smoothed curve").argParser(readPositive),
  new Option("--direction <axis>", "of covariance, variogram or a segment: x, y, z or a vector").argParser(
    readDirection,
  ),
  new Option("--body <shape>", "of capacity or morphology: ball, segment, box:A,B or points:X,Y/X,Y").argParser(
    readBody,
  ),
];

export const testFlags = [
  new Option("--model <study>", "the null model (default: complete randomness, given the number of points)"),
  new Option("--simulations <n>", "of the null model (default: 999)").argParser(readNumber),
  seedFlag,
];

export const fitFlags = [
  new Option("--model <study>", "the model, with the values to start from").makeOptionMandatory(),
  new Option("--free <names>", "the parameters to fit (default: intensities and sizes)").argParser(readNames),
  new Option("--bootstrap <n>", "data sets simulated for the intervals (default: 199; 0 for none)").argParser(
    readNumber,
  ),
  seedFlag,
];
