// The page as `germgrain serve` gives it, and the library as a user's bundler takes it, in one real Chromium.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import type { BrowserContext, Page } from "puppeteer-core";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { estimate, sample, theory } from "../../dist/index.js";
import { type Launched, launch } from "../../harness/browser/launch.ts";
import { locateBrowser } from "../../harness/browser/locate.ts";
import { type Site, serveFiles } from "../../src/io/site.ts";
import { hashOf } from "../../src/web/page/address.ts";
import { BIN, scratch } from "../cli/germgrain.ts";
import { expectSameAsCpu, LONGER, STUDY } from "./answers.ts";

const { folder, read, germgrain } = scratch();
let launched: Launched, context: BrowserContext, page: Page, complaints: string[], requests: string[];

beforeAll(async () => {
  launched = await launch(locateBrowser(), "software");
  context = await launched.browser.createBrowserContext({
    downloadBehavior: { policy: "allow", downloadPath: folder },
  });
});
afterAll(() => launched?.close());

beforeEach(async () => {
  [page, complaints, requests] = [await context.newPage(), [], []];
  page.setDefaultTimeout(100_000);
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("request", (request) => requests.push(request.url()));
});
afterEach(async () => {
  await page.close();
  expect(complaints).toEqual([]);
  expect(requests.filter((url) => !/^(data:|(blob:)?http:\/\/127\.0\.0\.1:)/.test(url))).toEqual([]);
});

describe("the page", () => {
  let server: ChildProcess, address: string;
  beforeAll(async () => {
    server = spawn(process.execPath, [BIN, "serve"]);
    address = String(await once(server.stdout, "data")).trim();
  });
  afterAll(() => server.kill());

  const open = (study, backend = "auto") => page.goto(address + hashOf({ study, backend }));
  const text = (id) => page.$eval(`#${id}`, (element) => element.textContent);
  const until = (id, words) =>
    page.waitForFunction((i, w) => document.getElementById(i)?.textContent.includes(w), {}, id, words);
  const control = (label) => page.waitForSelector(`::-p-aria([name="${label}"][role="textbox"])`);
  const picture = async () => {
    await page.waitForSelector('#view[aria-busy="false"]');
    return page.$eval("#view", (canvas) => canvas.toDataURL());
  };

  async function enter(label, value, key = "Enter") {
    const input = await control(label);
    await input.evaluate((element) => element.select());
    await input.type(value);
    await input.press(key);
  }

  async function download(selector, name) {
    await page.click(selector);
    await expect.poll(() => existsSync(join(folder, name)), { timeout: 30_000 }).toBe(true);
    return read(name);
  }

  test("a changed study runs, repeats from its link, and gives the same numbers on the command line", async () => {
    await page.goto(address);
    await until("status", "Agrees with theory");
    const first = await text("table");
    await enter("Window sides", "20, 20", "Tab");
    expect(await text("table")).toBe("");
    await page.select("#backend", "webgpu");
    await enter("Daughters", "6");
    await until("status", "Done in");
    const changed = await text("table");
    expect(changed).toMatch(/intensity +exact +[56]\.\d+ ± 0\.\d+ +6\.0+ +agrees/);
    expect(changed).not.toBe(first);
    expect(await text("ran-on")).toMatch(/^Back end: webgpu \(\w/);

    await page.reload();
    await until("status", "Done in");
    expect(await text("table")).toBe(changed);
    expect(await (await control("Daughters")).evaluate(({ value }) => value)).toBe("6");

    await download("#save-study", "study.yaml");
    const inPage = JSON.parse(await download("#save-json", "result.json"));
    const inNode = JSON.parse((await germgrain("run", "study.yaml", "--json")).stdout);
    expect(inPage.study).toEqual(inNode.study);
    expect(inPage.results[0].mean).toBe(inNode.results[0].mean);
    await expectSameAsCpu(inPage);
    expect(await download("#save-csv", "results.csv")).toContain(`,${inPage.results[1].mean[50]},`);
    expect(await download("figure button", "F.svg")).toMatch(/^<svg xmlns.*Empty-space function F/s);
  });

  test("a long run shows its estimates as they grow, leaves the page alive, and stops", async () => {
    await open({ ...STUDY, replicates: 1e8 }, "cpu");
    await until("status", "Running on cpu");
    const early = await text("table");
    await page.waitForFunction((before) => document.getElementById("table").textContent !== before, {}, early);

    const home = await picture();
    await page.focus("#view");
    for (const key of ["ArrowLeft", "ArrowDown", "-"]) await page.keyboard.press(key);
    expect(await text("caption")).toMatch(/^x from -\d.*y from -\d/);
    expect(await picture()).not.toBe(home);
    await page.keyboard.press("Home");
    expect(await picture()).toBe(home);

    await page.click("#stop");
    expect(await text("status")).toMatch(/^Stopped. The values rest on [\d.e-]+% of the work/);
    expect(await download("#save-csv", "results-incomplete.csv")).toContain("intensity,exact");
    await expect
      .poll(() => page.workers().map((worker) => worker.url()), { timeout: 30_000 })
      .toEqual([`${address}view-worker.js`]);
  });

  test("an error stands beside its field, as text, until it is mended", async () => {
    await open(STUDY);
    await enter("Radius", "<img src=x>");
    await until("field-error", "model.cluster.radius is");
    expect(await text("field-error")).toContain("<img src=x>");
    expect(await page.$eval("[aria-invalid=true][aria-describedby=field-error]", ({ id }) => id)).toBe(
      "model-cluster-radius",
    );
    await enter("Radius", "0.3");
    await until("status", "Done in");
    expect(await page.$("#field-error")).toBeNull();

    await page.goto(page.url().slice(0, -20));
    await until("status", "Was the link cut short?");
  });

  test("every choice in the menus gives a sound study and a picture, on a narrow screen too", async () => {
    await page.setViewport({ width: 340, height: 700 });
    await open({ model: { intensity: 1 }, window: [4, 4, 4], replicates: 2 });
    await until("status", "Done in");
    await page.click("#field");
    const menus = ["cluster", "hardcore", "grains", "grains-radius-law", "thinning", "intensity-law"];
    for (const menu of menus.map((name) => `#model-${name}-choice`)) {
      const options = await page.$$eval(`${menu} option`, (all) => all.map(({ value }) => value));
      // Each stage is left as it was found, but for the grains, which the later menus need.
      for (const option of [...options.slice(1), options[menu.endsWith("grains-choice") ? 1 : 0]]) {
        await page.select(menu, option);
        await page.waitForSelector('#view[aria-busy="false"]');
        expect(await text("view-error"), `${menu} ${option}`).toBe("");
      }
    }
    const unlabelled = await page.$$eval(
      "input, select, textarea",
      (all) => all.filter(({ labels }) => !labels.length).length,
    );
    expect(unlabelled).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
  });

  test("the server gives out the page's files and no others", async () => {
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect((await fetch(`${address}main.js`)).status).toBe(200);
    expect((await fetch(`${address}package.json`)).status).toBe(404);
    const second = await germgrain("serve", "--port", new URL(address).port);
    expect([second.status, second.stderr]).toEqual([1, expect.stringContaining("Name another with --port")]);
  });

  test("--out writes the same files, but not over another site", async () => {
    for (const _ of ["new", "again"]) expect((await germgrain("serve", "--out", "site")).status).toBe(0);
    expect(readdirSync(join(folder, "site"))).toEqual(readdirSync("dist/web"));
    mkdirSync(join(folder, "mine"));
    writeFileSync(join(folder, "mine/index.html"), "mine");
    expect((await germgrain("serve", "--out", "mine")).status).toBe(2);
    expect(read("mine/index.html")).toBe("mine");
  });
});

describe("the library in a browser bundle", () => {
  let site: Site;
  beforeAll(async () => {
    const contents = 'import * as germgrain from "germgrain"; globalThis.germgrain = germgrain;';
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: "." },
      bundle: true,
      minify: true,
      write: false,
    });
    const html = (head) => `<!doctype html><meta charset="utf-8">${head}<script src="app.js"></script>`;
    const noWorkers = `<meta http-equiv="Content-Security-Policy" content="worker-src 'none'">`;
    site = await serveFiles(
      new Map(
        Object.entries({ "index.html": html(""), "strict.html": html(noWorkers), "app.js": outputFiles[0].contents }),
      ),
    );
  });
  afterAll(() => site?.close());

  const runInPage = (study) => page.evaluate((one) => germgrain.run(one, { allowSoftware: true }), study);

  test("takes WebGPU, then gpu.js, then the CPU, with the same answer", async () => {
    await page.goto(site.address);
    const results = [await runInPage(STUDY)];
    await page.evaluate(() => delete Navigator.prototype.gpu);
    results.push(await runInPage(STUDY));
    await page.evaluate(() => {
      OffscreenCanvas.prototype.getContext = () => null;
    });
    results.push(await runInPage(STUDY));
    expect(results.map(({ backend }) => backend.name)).toEqual(["webgpu", "gpujs", "cpu"]);
    expect(results[2].backend.device).toContain("web workers");
    for (const result of results) await expectSameAsCpu(result);
  });

  test("finishes on the next back end when a device or a context is lost", async () => {
    await page.goto(site.address);
    const result = await page.evaluate((study) => {
      let lose: () => void;
      const { requestDevice } = GPUAdapter.prototype;
      GPUAdapter.prototype.requestDevice = async function (...given) {
        const device = await requestDevice.apply(this, given);
        lose = () => device.destroy();
        return device;
      };
      const { readPixels } = WebGL2RenderingContext.prototype;
      WebGL2RenderingContext.prototype.readPixels = function (...given) {
        lose = () => this.getExtension("WEBGL_lose_context")?.loseContext();
        return readPixels.apply(this, given);
      };
      return germgrain.run(study, { allowSoftware: true, onProgress: () => lose() });
    }, LONGER);
    expect(result.notes.join("\n")).toMatch(/webgpu failed, so gpujs .* device was lost/);
    expect(result.notes.join("\n")).toMatch(/gpujs failed, so cpu .* context was lost/);
    await expectSameAsCpu(result);
  });

  test("runs where workers are forbidden, and has theory, sample and estimate", async () => {
    await page.goto(`${site.address}strict.html`);
    const points = [...Array(50).keys()].map((k) => [(0.618 * k) % 1, k / 50]);
    const options = { stat: "G", window: [1, 1].map((side) => [0, side]) };
    const [result, exact, positions, estimated] = await page.evaluate(
      async (study, data, settings) => [
        await germgrain.run(study, { backend: "cpu" }),
        germgrain.theory(study),
        [...(await germgrain.sample(study)).particles.positions],
        await germgrain.estimate(data, settings),
      ],
      STUDY,
      points,
      options,
    );
    expect(result.backend.device).toContain("calling thread");
    await expectSameAsCpu(result);
    // Two JavaScript engines may differ in the last digit of exp.
    expect(exact.results[1].theory).toEqual(theory(STUDY).results[1].theory.map((value) => expect.closeTo(value, 12)));
    expect(positions).toEqual([...(await sample(STUDY)).particles.positions]);
    expect(estimated.results).toEqual((await estimate(points, options)).results);
  });
});
