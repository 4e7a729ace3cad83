export interface Adapter {
  description: string;
  /** It runs on the CPU, and more slowly than the `cpu` back end. */
  software: boolean;
}

type AdapterNames = Pick<GPUAdapterInfo, "vendor" | "architecture" | "device" | "description" | "isFallbackAdapter">;

export const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|basic render/i;

/** Browsers leave some of the names empty, and not every software adapter says that it is one. */
export function describeAdapter(info: AdapterNames): Adapter {
  const names = [info.vendor, info.architecture, info.device, info.description].filter(Boolean);
  return {
    description: info.description || names.join(" ") || "an unnamed adapter",
    software: Boolean(info.isFallbackAdapter) || SOFTWARE_NAMES.test(names.join(" ")),
  };
}
