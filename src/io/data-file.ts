/** Reads a point table or an image. The first bytes tell the format, whatever the file is called. */

import { DATA_LIMITS } from "../inference/data/limits.ts";
import type { DataOptions, ImageData, PointData } from "../inference/data/types.ts";
import { InputError } from "../model/errors.ts";
import { readNpy } from "./npy.ts";
import { arrayTable, readTable, type TableOptions } from "./points/table.ts";
import { decodeText } from "./text.ts";

export type ReadOptions = Omit<TableOptions, "dim"> & DataOptions;

/** How other files start, and what to do about them. */
const FOREIGN = [
  ["PK\x03\x04", "a workbook, an .npz file or another zip archive. Save the table as CSV, or the array as .npy"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook. Save the sheet as CSV"],
  ["\x1f\x8b", "compressed with gzip, as R's data files are too. Unpack it, or save the table as CSV"],
  ["\xff\xd8\xff", "a JPEG image, whose compression blurs the set's edge. Save the mask as PNG or TIFF"],
  ["GIF8", "a GIF image. Save it as PNG or TIFF"],
];

/** An array with few columns is a table, unless it holds bytes or the options are those of an image. */
function readArray(bytes: Uint8Array, name: string, options: ReadOptions): PointData | ImageData {
  const { shape, values, type } = readNpy(bytes, name);
  const [rows, width = 1] = shape;
  const likeTable = type.bits > 8 && options.pixelSize === undefined && options.threshold === undefined;
  if (shape.length < 3 && (options.columns || (likeTable && width <= 4)))
    return arrayTable(values, width, name, { ...options, dim: options.window?.length });
  if (shape.length === 2 && likeTable && rows <= 3)
    throw new InputError(
      `${name} has shape (${shape.join(", ")}). If it holds points, save its transpose, with a row for each; if it is an image, give --pixel-size`,
    );
  if (shape.length === 3 && [3, 4].includes(shape[2]) && [options.pixelSize].flat().length !== 3)
    throw new InputError(
      `${name} has shape (${shape.join(", ")}). If it is a colour image, save one channel; if it is a volume, give --pixel-size for all three axes`,
    );
  return { shape, pixels: values };
}

async function readAny(bytes: Uint8Array, name: string, options: ReadOptions): Promise<PointData | ImageData> {
  const start = String.fromCharCode(...bytes.subarray(0, 10));
  if (start.startsWith("\x89PNG")) return (await import("./images/png.ts")).readPng(bytes, name);
  if (/^(?:II[*+]\0|MM\0[*+])/.test(start)) return (await import("./images/tiff.ts")).readTiff(bytes, name);
  if (start.startsWith("\x93NUMPY")) return readArray(bytes, name, options);
  const foreign = FOREIGN.find(([signature]) => start.startsWith(signature));
  if (foreign) throw new InputError(`${name} is ${foreign[1]}`);
  if (bytes.length > DATA_LIMITS.tableBytes)
    throw new InputError(
      `${name} has ${bytes.length} bytes, and a text table may have ${DATA_LIMITS.tableBytes}. Save the coordinates alone, or as .npy`,
    );
  return readTable(decodeText(bytes, name), name, { ...options, dim: options.window?.length });
}

/** `name` is for messages. */
export async function readData(
  bytes: Uint8Array,
  name: string,
  options: ReadOptions = {},
): Promise<PointData | ImageData> {
  const data = await readAny(bytes, name, options);
  if ("pixels" in data && (options.columns || options.decimal))
    throw new InputError(`${name} is an image, and --columns and --decimal are for tables`);
  return data;
}
