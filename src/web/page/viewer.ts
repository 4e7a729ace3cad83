/** The view of the realisation. A worker paints it, and meanwhile the last picture follows the hand. */

import { LIMITS } from "../../model/limits.ts";
import { formatNumber } from "../../report/table.ts";
import { byId, show, startWorker } from "./dom.ts";
import { listenForGestures, type Movable, ZOOM_STEP } from "./gestures.ts";
import type { Problem } from "./problem.ts";
import type { Outlook, View } from "./scene.ts";
import { SHADES } from "./shades.ts";
import type { ViewNews, ViewOrder } from "./view-worker.ts";

const MOST_MAGNIFICATION = 1000;
const MOST_PIXELS = 1400;

function captionOf({ dim, depth, clustered, widest }: Outlook, { x, y, z, side }: View): string {
  const digits = Math.max(0, 2 - Math.floor(Math.log10(side)));
  const at = (value: number): string => formatNumber(Number(value.toFixed(Math.min(digits, 100))), 15);
  const range = (name: string, centre: number, width: number): string =>
    `${name} from ${at(centre - width / 2)} to ${at(centre + width / 2)}`;
  const ranges = [range("x", x, side), range("y", y, side), depth > 0 ? range("z", z, depth) : `z = ${at(z)}`];
  const remarks = [
    `${ranges.slice(0, dim).join(", ")}.`,
    side >= widest && "This is the widest view.",
    "Dashes mark the window.",
    dim === 3 && "Distances are measured in space.",
    clustered && "Daughters of one parent share a colour.",
  ];
  return remarks.filter(Boolean).join(" ");
}

export class Viewer implements Movable {
  private readonly canvas = byId<HTMLCanvasElement>("view");
  private readonly onChecked: (problem?: Problem) => void;
  private worker?: Worker;
  /** The worker has one order at a time. If the view moves meanwhile, it is `stale`, and only its last place is painted. */
  private state: "idle" | "busy" | "stale" = "idle";
  /** Undefined while the study is being checked, or is wrong. */
  private outlook?: Outlook;
  private lastHome = "";
  private view: View = { x: 0, y: 0, z: 0, side: 1 };
  private painted?: { bitmap: ImageBitmap; view: View };

  constructor(onChecked: (problem?: Problem) => void) {
    this.onChecked = onChecked;
    listenForGestures(this.canvas, this);
    byId("zoom-in").onclick = () => this.zoom(ZOOM_STEP);
    byId("zoom-out").onclick = () => this.zoom(1 / ZOOM_STEP);
    byId("home").onclick = () => this.home();
    byId("replicate").onchange = byId("field").onchange = () => this.move({});
    const slice = byId<HTMLInputElement>("slice");
    slice.onchange = () => this.move({ z: slice.valueAsNumber || 0 });
    byId("ramp").style.background = `linear-gradient(to right, ${SHADES.map((shade) => `rgb(${shade})`)})`;
    new ResizeObserver(() => this.move({})).observe(this.canvas);
  }

  /** Has the study checked, and shows it if it is sound. */
  show(study: unknown): void {
    this.outlook = undefined;
    // The last study may be one that takes very long to paint.
    if (this.worker && this.state !== "idle") {
      this.worker.onmessage = null;
      this.worker.terminate();
      this.worker = undefined;
    }
    this.order({ study });
  }

  pan(right: number, up: number): void {
    const { x, y, side } = this.view;
    this.move({ x: x - right * side, y: y - up * side });
  }

  zoom(factor: number, [right, up] = [0, 0]): void {
    if (!this.outlook) return;
    const { x, y, side: before } = this.view;
    const side = Math.max(this.outlook.home.side / MOST_MAGNIFICATION, Math.min(this.outlook.widest, before / factor));
    this.move({ x: x + right * (before - side), y: y + up * (before - side), side });
  }

  home(): void {
    this.move(this.outlook?.home ?? {});
  }

  private move(change: Partial<View>): void {
    const { outlook, canvas } = this;
    if (!outlook) return;
    this.view = { ...this.view, ...change, ...(outlook.dim === 1 && { y: 0 }) };
    const [counter, withField] = [byId<HTMLInputElement>("replicate"), byId<HTMLInputElement>("field").checked];
    counter.valueAsNumber = Math.max(1, Math.min(LIMITS.replicates, Math.round(counter.valueAsNumber) || 1));
    byId<HTMLInputElement>("slice").valueAsNumber = this.view.z;
    byId("legend").hidden = !withField;
    show("caption", captionOf(outlook, this.view));
    this.draw();
    if (this.state !== "idle") this.state = "stale";
    else this.order({ view: this.view, replicate: counter.valueAsNumber, withField, pixels: canvas.width });
  }

  private order(order: ViewOrder): void {
    const fail = (message: string): void => show("view-error", message);
    this.worker ??= startWorker<ViewNews>("view-worker.js", (news) => this.receive(news), fail);
    this.worker.postMessage(order);
    this.state = "busy";
    this.canvas.ariaBusy = "true";
  }

  private receive(news: ViewNews): void {
    const isStale = this.state === "stale";
    this.state = "idle";
    this.canvas.ariaBusy = "false";
    if ("outlook" in news) this.adopt(news.outlook);
    else this.present(news);
    if (isStale) this.move({});
  }

  private present(news: Exclude<ViewNews, { outlook: Outlook }>): void {
    this.painted?.bitmap.close();
    this.painted = "bitmap" in news ? news : undefined;
    this.draw();
    const problem = "problem" in news ? news.problem : undefined;
    show("view-error", problem ? `There is no picture: ${problem.message}` : "");
    if (this.outlook) return;
    show("caption", "");
    this.onChecked(problem);
  }

  /** The view stays where it is, unless the scale of the model or its window has changed. */
  private adopt(outlook: Outlook): void {
    this.outlook = outlook;
    this.onChecked();
    byId("slice-label").hidden = outlook.dim < 3;
    show("reach", `${formatNumber(outlook.reach)} or more`);
    const home = JSON.stringify(outlook.home);
    this.move(home === this.lastHome ? {} : outlook.home);
    this.lastHome = home;
  }

  private draw(): void {
    const { canvas, painted, view } = this;
    const pixels = Math.max(1, Math.min(MOST_PIXELS, Math.round(canvas.clientWidth * devicePixelRatio)));
    // Setting the size also clears it.
    canvas.width = canvas.height = pixels;
    if (!painted) return;
    const scale = pixels / view.side;
    const width = painted.view.side * scale;
    const height = this.outlook?.dim === 1 ? pixels : width;
    const [right, up] = [(painted.view.x - view.x) * scale, (painted.view.y - view.y) * scale];
    canvas
      .getContext("2d")
      ?.drawImage(painted.bitmap, (pixels - width) / 2 + right, (pixels - height) / 2 - up, width, height);
  }
}
