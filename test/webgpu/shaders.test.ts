import { afterAll, expect, test } from "vitest";
import { SHADERS } from "../../src/backends/webgpu/generated/shaders.ts";
import { startDawn } from "../../src/backends/webgpu/node.ts";
import { KNOWN_ANSWERS } from "../conformance/suite.ts";

const device = await (await (await startDawn()).requestAdapter()).requestDevice();
afterAll(() => device.destroy());

/** The value of the expression for each `i`, where `data` holds the words in fours. */
async function evaluate(expression, words) {
  const code = `const DIM = 3; ${SHADERS.random} ${SHADERS.functions}
    @group(0) @binding(0) var<storage, read> data: array<vec4u>;
    @group(0) @binding(1) var<storage, read_write> values: array<vec4u>;
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
      let i = id.x;
      values[i] = bitcast<vec4u>(${expression});
    }`;
  const pipeline = device.createComputePipeline({
    layout: "auto",
    compute: { module: device.createShaderModule({ code }) },
  });
  const [storage, copySource, copyTarget, mapRead] = [128, 4, 8, 1];
  const [data, values, staging] = [storage | copyTarget, storage | copySource, mapRead | copyTarget].map((usage) =>
    device.createBuffer({ size: words.byteLength, usage }),
  );
  device.queue.writeBuffer(data, 0, words);
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  const entries = [data, values].map((buffer, binding) => ({ binding, resource: { buffer } }));
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(words.length / 4);
  pass.end();
  encoder.copyBufferToBuffer(values, 0, staging, 0, words.byteLength);
  device.queue.submit([encoder.finish()]);
  await staging.mapAsync(mapRead);
  return staging.getMappedRange().slice(0);
}

test("Threefry in WGSL gives Random123's known answers", async () => {
  const input = Uint32Array.from(KNOWN_ANSWERS.flatMap(({ key, counter }) => [...key, ...counter]));
  const output = new Uint32Array(await evaluate("threefry(data[2u * i], data[2u * i + 1u])", input));
  const expected = KNOWN_ANSWERS.flatMap(({ words }) => words);
  expect([...output.subarray(0, expected.length)]).toEqual(expected);
});

test("sine, cosine, logarithm and cube root are good to the last bits of an f32, into the tails", async () => {
  const tails = Array.from({ length: 32 }, (_, k) => [2 ** k - 1, 2 ** 32 - 2 ** k]).flat();
  const words = [...tails, ...Array.from({ length: 4000 }, (_, k) => Math.imul(k, 0x9e3779b9) >>> 0)];
  const expression =
    "vec4f(circle(uniformOf(data[i].x)), logarithm(tailUniformOf(data[i].x)), cubeRoot(uniformOf(data[i].x)))";
  const output = new Float32Array(
    await evaluate(expression, Uint32Array.from(words.flatMap((word) => [word, 0, 0, 0]))),
  );
  const errors = words.flatMap((word, i) => {
    const u = ((word >>> 9) + 0.5) / 2 ** 23;
    const v = word < 2 ** 23 ? (word + 0.5) / 2 ** 32 : u;
    const [cosine, sine, logarithm, root] = output.subarray(4 * i);
    const angle = 2 * Math.PI * u;
    return [cosine - Math.cos(angle), sine - Math.sin(angle), logarithm / Math.log(v) - 1, root / Math.cbrt(u) - 1];
  });
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(2 ** -22);
});
