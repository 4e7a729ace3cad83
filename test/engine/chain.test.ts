import { expect, test } from "vitest";
import { createCpuDevice } from "../../src/backends/cpu/device.ts";
import { deviceBackend } from "../../src/engine/backend.ts";
import { chainOf } from "../../src/engine/choice.ts";
import { simulate } from "../../src/engine/simulate.ts";
import { InputError, RunError, run } from "../../src/index.ts";

const study = { model: { intensity: 1 }, window: [100, 100], replicates: 3, measure: ["intensity", "F"] };

/** The CPU under another name, which dies after so many jobs. */
function candidate(name, found, lifetime = Infinity) {
  return {
    name,
    probe: async () => ({ description: name, software: false, ...found }),
    async open() {
      const backend = deviceBackend(await createCpuDevice(), { info: { name, device: name, threads: 1 }, lanes: 3 });
      let left = lifetime;
      return {
        ...backend,
        run: (...job) => (left-- > 0 ? backend.run(...job) : Promise.reject(new RunError("Lost."))),
      };
    },
  };
}

const runOn = (candidates, options = {}) => simulate(study, {}, chainOf([...candidates, candidate("cpu")], 1, options));

test("auto takes the first hardware GPU, and says why it passed over the others", async () => {
  const candidates = [
    candidate("a", { problem: "no driver", remedy: "install one" }),
    candidate("b", { software: true }),
    candidate("c"),
  ];
  expect((await runOn(candidates)).backend).toMatchObject({
    name: "c",
    reason: "a: no driver; b: only a software adapter (b)",
  });
  expect((await runOn(candidates, { allowSoftware: true })).backend.name).toBe("b");
  expect((await runOn(candidates, { backend: "b" })).backend.name).toBe("b");
  await expect(runOn(candidates, { backend: "a" })).rejects.toThrow("no driver. To mend that, install one");
});

test("auto finishes on the next back end when one is lost; one asked for by name fails", async () => {
  const rescued = await runOn([candidate("a", {}, 5)]);
  expect(rescued.results).toEqual((await runOn([])).results);
  expect(rescued.notes).toEqual([
    "a failed, so cpu does the remaining tiles. Lost.",
    expect.stringContaining("Parts ran on a"),
  ]);
  await expect(runOn([candidate("a", {}, 5)], { backend: "a" })).rejects.toThrow("Lost.");
});

test.each([1, 2])("a signal stops a long run on %i threads", async (threads) => {
  const controller = new AbortController();
  const options = {
    backend: "cpu",
    threads,
    signal: controller.signal,
    onProgress: () => controller.abort(new Error("Enough.")),
  };
  await expect(run({ ...study, window: [1e5, 1e5] }, options)).rejects.toThrow("Enough.");
});

test.each([
  [{ window: [1e9, 1e9], probeSpacing: 1e3 }, /needs about .* points/],
  [
    {
      window: [
        [1e11, 1e11 + 10],
        [0, 10],
      ],
    },
    /window reaches/,
  ],
  [{ measure: [{ stat: "K", r: [1e4] }] }, /One tile has to see/],
])("work that cannot be done is refused at once (%#)", async (change, message) => {
  const refusal = await run({ ...study, ...change }).catch((error) => error);
  expect(refusal).toBeInstanceOf(InputError);
  expect(refusal.message).toMatch(message);
});
