import { afterAll } from "vitest";
import { openWebGpu } from "../../src/backends/webgpu/node.ts";
import { conformance } from "../conformance/suite.ts";

const opened = openWebGpu();
afterAll(async () => (await opened).close());

conformance("webgpu", async () => (await opened).device);
