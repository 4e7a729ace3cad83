/** Vitest's global setup: unpacks the software adapter once, before the test files start side by side. */

import { swiftShaderArchive, unpackOnce } from "../../src/backends/webgpu/swiftshader.ts";

export default function setup(): void {
  const archive = swiftShaderArchive();
  if (archive) unpackOnce(archive);
}
