// The conformance suite as a Deno program; run.sh bundles and starts it.
import { openAdapter } from "../../src/backends/webgpu/adapter.ts";
import { deviceBackend } from "../../src/engine/backend.ts";
import { simulate } from "../../src/engine/simulate.ts";
import { CASES } from "../../test/conformance/cases.ts";
import { checkCase } from "../../test/conformance/check.ts";
import { GPU_CASES } from "../../test/webgpu/cases.ts";

const { device, description, close } = await openAdapter(navigator.gpu);
console.log(`Deno ${Deno.version.deno} on ${description}`);
const cases = [...CASES, ...GPU_CASES].filter(({ name }) => new RegExp(Deno.args[0] ?? "").test(name));
let failures = 0;
for (const testCase of cases) {
  try {
    await checkCase(device, testCase);
  } catch (error) {
    failures++;
    console.error(`FAILED ${testCase.name}: ${error.message}`);
  }
}

// On the line a sphere is two places, so these probes each meet 100,000 points that are equally near.
const endless = {
  model: { dim: 1, intensity: 0.2, cluster: { shape: "sphere", count: "fixed", n: 200_000, radius: 0.1 } },
  window: [5],
  probeSpacing: 0.5,
  replicates: 2,
  measure: [{ stat: "F", r: [3] }],
};
const refusal = await simulate(endless, {}, async function* () {
  yield deviceBackend(device, { info: { name: "webgpu" }, lanes: 1 });
}).catch((error) => error);
const noticed = /ended a long loop early/.test(refusal.message);
console.log(noticed ? "A loop that lavapipe cuts short is noticed." : `FAILED to notice a loop cut short: ${refusal}`);

await close();
console.log(`${cases.length - failures} of ${cases.length} cases agree with brute force.`);
Deno.exit(failures > 0 || !noticed || cases.length === 0 ? 1 : 0);
