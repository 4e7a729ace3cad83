/** Starts and stops a run, and shows its result as it grows. */

import { formatNumber } from "../../report/table.ts";
import { byId, download, make, show, startWorker } from "./dom.ts";
import type { Problem } from "./problem.ts";
import type { Report, RunNews, RunOrder } from "./run-worker.ts";

export class Results {
  private worker?: Worker;
  private report?: Report;
  private readonly onStudyProblem: (problem: Problem) => void;

  constructor(onStudyProblem: (problem: Problem) => void) {
    this.onStudyProblem = onStudyProblem;
    byId("stop").onclick = () => this.stop(`Stopped. ${this.share()}`);
    byId("save-csv").onclick = () => this.save("results", "csv", "text/csv", this.report?.csv);
    byId("save-json").onclick = () => this.save("result", "json", "application/json", this.report?.json);
  }

  run(order: Omit<RunOrder, "width">): void {
    this.clear("Running…");
    const fail = (message: string): void => this.receive({ problem: { message } });
    this.worker = startWorker<RunNews>("run-worker.js", (news) => this.receive(news), fail);
    this.worker.postMessage({ ...order, width: byId("figures").clientWidth } satisfies RunOrder);
    byId<HTMLButtonElement>("stop").disabled = false;
  }

  /** No result stays beside a study that it does not belong to. */
  clear(status: string): void {
    this.stop(status);
    byId<HTMLProgressElement>("progress").value = 0;
    show("run-error", "");
    this.present(undefined);
  }

  /** Ending the worker ends its own workers too, in the middle of any formula or tile. */
  private stop(status: string): void {
    this.worker?.terminate();
    if (this.worker) this.worker.onmessage = null;
    this.worker = undefined;
    if (document.activeElement === byId("stop")) byId("run").focus();
    byId<HTMLButtonElement>("stop").disabled = true;
    show("status", status);
  }

  private receive(news: RunNews): void {
    if ("done" in news) byId<HTMLProgressElement>("progress").value = news.done;
    else if ("report" in news) {
      const { incomplete, backend, timing, verdict } = news.report;
      this.present(news.report);
      if (incomplete !== undefined) show("status", `Running on ${backend.name}…`);
      else this.stop(`Done in ${formatNumber(timing.seconds, 2)} s on ${backend.name}. ${verdict}`);
    } else {
      this.stop(`Failed: ${news.problem.message} ${this.share()}`);
      if (news.problem.path) this.onStudyProblem(news.problem);
      else show("run-error", news.problem.message);
    }
  }

  private share(): string {
    const share = this.report?.incomplete;
    return share === undefined ? "" : `The values rest on ${formatNumber(100 * share, 2)}% of the work.`;
  }

  private present(report: Report | undefined): void {
    this.report = report;
    for (const id of ["save-csv", "save-json"]) byId<HTMLButtonElement>(id).disabled = !report;
    byId("values").hidden = !report;
    show("table", report?.table ?? "");
    byId("notes").replaceChildren(...(report?.notes ?? []).map((note) => make("li", {}, note)));
    const { name, device, threads, reason } = report?.backend ?? {};
    const machine = `Back end: ${name} (${device}, ${threads} ${threads === 1 ? "thread" : "threads"})`;
    show("ran-on", report ? `${machine}${reason ? `. Why: ${reason}` : ""}.` : "");

    // The blocks stay as the figures change, so that their buttons keep the focus.
    const [figures, blocks] = [report?.figures ?? [], byId("figures").children];
    while (blocks.length > figures.length) blocks[figures.length].remove();
    for (const [index, { name, title, svg }] of figures.entries()) {
      if (!blocks[index])
        byId("figures").append(make("figure", {}, make("div", {}), make("button", { type: "button" }, "SVG")));
      const [drawing, button] = blocks[index].children as Iterable<HTMLElement>;
      // svgOf has escaped whatever came from the study.
      drawing.innerHTML = svg;
      button.ariaLabel = `Download SVG: ${title}`;
      button.onclick = () => this.save(name, "svg", "image/svg+xml", svg);
    }
  }

  private save(name: string, ending: string, type: string, text = ""): void {
    download(`${name}${this.report?.incomplete === undefined ? "" : "-incomplete"}.${ending}`, type, text);
  }
}
