import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { estimate } from "../../src/index.ts";
import { readData } from "../../src/io/data-file.ts";
import { InputError } from "../../src/model/errors.ts";

const FOLDER = "test/data/files/points";
const read = (text: string, options = {}) => readData(new TextEncoder().encode(text), "t.csv", options);
const POINTS = [1.5, 2.25, -3, 4.125, 0.5, 6];

describe("point tables", () => {
  it("does not take the red of a colour for a radius", async () => {
    expect((await read("x,y,r,g,b\n1,2,255,0,0")).radii).toBeUndefined();
  });

  it("tells of a first line that may be a point or a comment", async () => {
    expect((await read("#A1,1,2\nA2,3,4\nA3,5,7")).notes.join()).toMatch(/Line 1 was skipped as a comment/);
  });

  it.each(readdirSync(FOLDER))("reads %s as its program saved it", async (name) => {
    const options = { window: [10, 10], stat: "clarkEvans" };
    const result = estimate(await readData(readFileSync(`${FOLDER}/${name}`), name, options), options);
    expect(result.results[0].mean).toBeCloseTo(0.945401938, 8);
    expect(result.notes[0]).toMatch(/^Columns: x is .*, y is /);
  });

  it.each([
    ["y before x", "y,x\n2.25,1.5\n4.125,-3\n6,0.5"],
    ["two spellings of one unit", "x (um),y [µm]\n1.5,2.25\n-3,4.125\n0.5,6"],
    ["colours as labels", "#ff0000,1.5,2.25\n#00ff00,-3,4.125\nblue,0.5,6"],
    ["spaces after commas", "x, y\n1.5, 2.25\n-3, 4.125\n0.5, 6\n"],
    ["aligned columns with units", "  x (mm)   y (mm)\n  1.5   2.25\n -3    4.125\n  0.5   6\n"],
    ["decimal commas between tabs", "x\ty\n1,5\t2,25\n-3\t4,125\n0,5\t6"],
    ["decimal commas between spaces", "1,5 2,25\n-3 4,125\n0,5 6"],
    ["quoted decimal commas", 'x,y\n"1,5","2,25"\n-3,"4,125"\n"0,5",6'],
    ["a title with numbers", "Plot 7, 2019, 3\n\nx,y\n1.5,2.25\n-3,4.125\n0.5,6"],
    ["a title and no header", "Pines of plot 7\n1.5 2.25\n-3 4.125\n0.5 6"],
    ["a title that speaks of x and y", "Positions x y of pines\nx y\n1.5 2.25\n-3 4.125\n0.5 6"],
    ["a comment that speaks of x and y", "# the x and y of pines\n1.5 2.25\n-3 4.125\n0.5 6"],
    ["Excel's separator line", "sep=;\nX;Y\n1,5;2,25\n-3;4,125\n0,5;6\n;\n;"],
    ["row numbers and no header", "1,1.5,2.25\n2,-3,4.125\n3,0.5,6"],
    ["labels and no header", "oak,1.5,2.25\nash,-3,4.125\nelm,0.5,6"],
    ["pandas' numbered columns", ",0,1\n0,1.5,2.25\n1,-3,4.125\n2,0.5,6"],
    ["R's unnamed matrix", '"V1" "V2"\n"1" 1.5 2.25\n"2" -3 4.125\n"3" 0.5 6'],
    ["R's row numbers read back as X", "X,x,y\n1,1.5,2.25\n2,-3,4.125\n3,0.5,6"],
    ["a # over the row numbers", "#,x,y\n1,1.5,2.25\n2,-3,4.125\n3,0.5,6"],
    ["a comma at the end of each row", "x,y\n1.5,2.25,\n-3,4.125,\n0.5,6,"],
    ["a note over two lines", 'x,note,y\n1.5,"a, ""b""\n7,8",2.25\n-3,5" nail,4.125\n0.5,,6'],
    ["a true minus sign and Fortran's exponent", "x,y\n1.5D0,2.25\n−3,4.125\n+.5,6."],
    ["ImageJ's centre of mass", " \tArea\tXM\tYM\n1\t9\t1.5\t2.25\n2\t9\t-3\t4.125\n3\t9\t0.5\t6"],
    ["a z that never changes", "x,y,z\n1.5,2.25,0\n-3,4.125,0\n0.5,6,0"],
  ])("reads %s", async (_, text) => {
    expect([...(await read(text)).points]).toEqual(POINTS);
  });

  it("takes radii, a third axis and a line by their names", async () => {
    expect(await read("x,y,z,radius,parent\n1,2,3,4,9\n5,6,7,8,9")).toMatchObject({
      dim: 3,
      radii: Float64Array.of(4, 8),
    });
    expect(await read("x,parent\n1.5,7\n2.5,7")).toMatchObject({ dim: 1, points: Float64Array.of(1.5, 2.5) });
    expect(await read("x,y\n")).toMatchObject({ dim: 2, points: new Float64Array(0) });
  });

  it("lets columns, the window and the decimal mark settle a doubt", async () => {
    const text = "a,b,c\n1.5,2,3\n4,5,6";
    expect(await read(text, { columns: ["c", "1", "radius=b"] })).toMatchObject({
      points: Float64Array.of(3, 1.5, 6, 4),
      radii: Float64Array.of(2, 5),
    });
    expect(await read("1.5 2 3\n4 5 6", { window: [9, 9, 9] })).toMatchObject({ dim: 3 });
    expect([...(await read("1,234\t5,678", { decimal: "point" })).points]).toEqual([1234, 5678]);
    expect([...(await read("1,234\t5,678", { decimal: "comma" })).points]).toEqual([1.234, 5.678]);
    expect([...(await read("x;y\n5.000.000,5;1.234")).points]).toEqual([5_000_000.5, 1234]);
  });

  it.each([
    ["x,y\n1,2\n\n3,NA", /line 4: y is missing/],
    ["x,y\n1,2\n#N/A,4", /line 3: x is missing/],
    ["NA,2.5\n3.5,4\n5.5,6", /line 1: x is missing/],
    ["７．６\t5.4\n6.5\t3.6\n1.5\t2", /line 1: x is "７．６"/],
    ["about 7.6\t5.4\n6.5\t3.6\n1.5\t2", /line 1: x is "about 7.6"/],
    ["x,y\n1,2\n3,4 cm", /line 3: y is "4 cm", which is not a number/],
    ["x,y\n1,2\n0x10,4", /line 3: x is "0x10"/],
    ["x y area\n1 2 3\n4 6", /line 3: .* 2 cells/],
    ["x,y\n1,5,2,25\n3,5,4,5", /line 2: .* 4 cells/],
    ["x,y\n1,5,2\n3,4", /line [23]: .* cells/],
    ["x;y\n1,5;2\n3.25;4", /line 3: .* does not fit the decimal comma/],
    ["x\ty\n1,234\t5,678", /line 2: .* decimals or thousands.*--decimal/],
    ['x,y,note\n1,2,"open\n3,4,b', /line 2: a quotation mark is never closed/],
    ["Label,X,Y\na,1,2\nb,3,4\nMean,2,3", /line 4: .* summary/],
    ["Label,X,Y\na,1,2\nb,3,4\nMean,2,3\nSpread,1,1", /line 4: .* summary/],
    ["x (mm),y (mm),radius (µm)\n1,2,20", /"radius \(µm\)" are in different units/],
    ["1.5,2,3\n4,5,6", /3 unnamed columns.*--columns/],
    ["Area,Mean\n1.5,2\n3,4", /no columns are called x and y.*"Area", "Mean"/],
    ["x (px),y (px),x (mm),y (mm)\n5,2,3,4", /x could be any of/],
    ["", /empty/],
    ["Dear reader,\nthis is a letter.", /no row of numbers/],
    ["PK\x03\x04", /workbook/],
    [`x,y\n${"1,".repeat(600_000)}`, /line 2: it has over 1000000 characters/],
  ])("names the cause of fault %#", async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
    await expect(read(text)).rejects.toThrow(InputError);
  });

  it("names the line of a point outside the window, or with a negative radius", async () => {
    const data = await read("title\nx,y\n1,2\n\n3,11\n12,1");
    expect(() => estimate(data, { window: [10, 10] })).toThrow(/line 5, \(3, 11\), lies outside .* 1 more/);
    const balls = await read("x,y,r\n1,2,1\n3,4,-1");
    expect(() => estimate(balls)).toThrow(/line 3 has radius -1/);
  });
});
