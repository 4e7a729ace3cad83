/** A WebGL2 context, in a page or a worker. It does not load gpu.js, so looking for one is cheap. */

import type { Adapter } from "../webgpu/description.ts";
import { SOFTWARE_NAMES } from "../webgpu/description.ts";

interface WebGl extends Adapter {
  context: WebGL2RenderingContext;
  close(): Promise<void>;
}

/** Undefined where there is no WebGL2, or none that can write floats. */
export function openWebGl(): WebGl | undefined {
  if (typeof OffscreenCanvas === "undefined") return undefined;
  const settings = { alpha: false, depth: false, antialias: false, powerPreference: "high-performance" } as const;
  const context = new OffscreenCanvas(1, 1).getContext("webgl2", settings);
  if (!context?.getExtension("EXT_color_buffer_float")) return undefined;
  const names = context.getExtension("WEBGL_debug_renderer_info");
  const description = String(context.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? context.RENDERER));
  return {
    context,
    description,
    software: SOFTWARE_NAMES.test(description),
    close: async () => context.getExtension("WEBGL_lose_context")?.loseContext(),
  };
}
