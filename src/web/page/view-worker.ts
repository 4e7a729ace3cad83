/** The worker that checks a study, and then paints views of its realisations. */

import { createCpuDevice } from "../../backends/cpu/device.ts";
import { parseStudy } from "../../model/parse.ts";
import type { Study } from "../../model/types.ts";
import { paint } from "./paint.ts";
import { type Problem, problemOf } from "./problem.ts";
import { distancesIn, type Outlook, outlookOf, pictureIn, type View } from "./scene.ts";

interface Shot {
  view: View;
  replicate: number;
  withField: boolean;
  pixels: number;
}

export type ViewOrder = { study: unknown } | Shot;
export type ViewNews = { outlook: Outlook } | { bitmap: ImageBitmap; view: View } | { problem: Problem };

const device = createCpuDevice();
/** Of a sweep, its first point. */
let study: Study;

async function answer(order: ViewOrder): Promise<ViewNews> {
  if ("study" in order) {
    study = parseStudy(order.study).variants[0].study;
    return { outlook: outlookOf(study) };
  }
  const { view, replicate, withField, pixels } = order;
  const { reach } = outlookOf(study);
  const picture = await pictureIn(await device, study, view, replicate);
  const field = withField
    ? { distances: await distancesIn(await device, study, view, replicate, reach), reach }
    : undefined;
  return { bitmap: paint(picture, field, study.window, view, pixels), view };
}

addEventListener("message", async ({ data }) => {
  const news = await answer(data).catch((error): ViewNews => ({ problem: problemOf(error) }));
  postMessage(news, { transfer: "bitmap" in news ? [news.bitmap] : [] });
});
