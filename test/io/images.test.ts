import { readdirSync, readFileSync } from "node:fs";
import { encode } from "fast-png";
import { describe, expect, it } from "vitest";
import { estimate } from "../../src/index.ts";
import { load } from "../../src/inference/data/load.ts";
import { readData } from "../../src/io/data-file.ts";
import { encodeRaster } from "../../src/io/images/encode.ts";

const FILES = "test/data/files";
const read = (path: string, options = {}) => readData(readFileSync(`${FILES}/${path}`), path, options);
const maskOf = (data, options = {}) => [...load(data, options, 1).specimen.mask()];

describe("images", () => {
  it.each(readdirSync(`${FILES}/image`))("finds the same set in %s", async (name) => {
    const data = await read(`image/${name}`);
    const { results, notes } = estimate(data, { stat: ["volumeFraction", "covariance"], r: [5], pixelSize: 1 });
    expect(results[0].mean).toBeCloseTo(410 / 1961, 12);
    expect(results[1].mean[0]).toBeCloseTo(0.068336357, 8);
    expect(notes.join()).toMatch(/foreground is the brighter pixels.*410 of 1961/);
    expect(maskOf(data)).toEqual(maskOf(await read("image/bool.npy")));
  });

  it.each(readdirSync(`${FILES}/stack`))("reads the volume in %s", async (name) => {
    const { shape, pixels } = await read(`stack/${name}`);
    expect(shape).toEqual([3, 5, 7]);
    const expected = (i: number) => ((i % 7) + 2 * (Math.floor(i / 7) % 5) + 3 * Math.floor(i / 35)) % 5 === 0;
    expect(Array.from(pixels, Boolean)).toEqual(Array.from({ length: 105 }, (_, i) => expected(i)));
  });

  it("follows LZW through all its code widths and a fresh table", async () => {
    const { pixels } = await read("noise-lzw.tif");
    expect([...pixels]).toEqual(Array.from({ length: 10_000 }, (_, i) => Math.floor(i ** 3 / 7) % 251));
  });

  it("reads an interlaced PNG", async () => {
    const data = Uint8Array.from({ length: 11 * 6 }, (_, i) => i);
    expect(
      (await readData(encode({ width: 11, height: 6, channels: 1, data }, { interlace: "Adam7" }), "i.png")).pixels,
    ).toEqual(data);
  });

  it.each([
    ["png", [7, 5]],
    ["npy", [7]],
    ["npy", [7, 5, 3]],
    ["tif", [7, 5]],
    ["tif", [7, 5, 3]],
  ])("reads back the %s that it wrote of %j pixels", async (format, probes) => {
    const mask = Uint8Array.from({ length: probes.reduce((a, b) => a * b) }, (_, i) => +((i * i) % 11 < 4));
    const data = await readData(await encodeRaster({ probes, mask }, format), "r");
    expect(data.shape).toEqual(probes.toReversed());
    expect(maskOf(data)).toEqual([...mask]);
  });

  it("writes the top row first", async () => {
    const bytes = await encodeRaster({ probes: [2, 2], mask: Uint8Array.of(1, 0, 0, 0) }, "png");
    expect([...(await readData(bytes, "r")).pixels]).toEqual([0, 0, 255, 0]);
  });

  it("needs a threshold for more than two values, and can take the dark side", () => {
    const grey = { pixels: [0, 200, 90, 200], shape: [1, 4] };
    expect(() => estimate(grey)).toThrow(/more than two values.* 90 at row 1, column 3.*--threshold/);
    expect(maskOf(grey, { threshold: 90 })).toEqual([0, 1, 1, 1]);
    expect(maskOf(grey, { threshold: 91, invert: true })).toEqual([1, 0, 1, 0]);
    expect(() => estimate({ pixels: [0, 1, NaN, 1], shape: [2, 2] })).toThrow(/row 2, column 1 has no value/);
  });

  it.each([
    ["ccitt.tif", /CCITT compression, which is not read/],
    ["two-channels.tif", /several channels/],
    ["records.npy", /no plain numbers/],
    ["transposed.npy", /save its transpose/],
    ["colour.npy", /colour image/],
  ])("says what to do about %s", async (name, message) => {
    await expect(read(`refused/${name}`)).rejects.toThrow(message);
  });

  it("refuses an image by the size in its header, and data that outgrow their header", async () => {
    const withWord = (bytes: Uint8Array, at: number, word: number, little = false) => {
      new DataView(bytes.buffer, bytes.byteOffset).setUint32(at, word, little);
      return bytes;
    };
    const blank = (format) => encodeRaster({ probes: [100, 100], mask: new Uint8Array(10_000) }, format);
    await expect(readData(withWord(await blank("png"), 16, 2e9), "f")).rejects.toThrow(
      /2000000000 × 100 pixels, and the limit/,
    );
    await expect(readData(withWord(await blank("png"), 16, 3), "f")).rejects.toThrow(/do not make 3 × 100 pixels/);
    const directory = 10_016;
    await expect(readData(withWord(await blank("tif"), directory + 10, 2e9, true), "f")).rejects.toThrow(/the limit/);
    await expect(readData(withWord(await blank("tif"), directory + 146, directory, true), "f")).rejects.toThrow(/loop/);
  });
});
