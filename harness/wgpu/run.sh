#!/usr/bin/env bash
# Runs the conformance suite under a second WebGPU implementation: Deno's wgpu, with its own shader compiler, on lavapipe.
# An argument picks cases by a regular expression. Deno goes to npm's cache, not into the project.
set -euo pipefail
cd "$(dirname "$0")/../.."

drivers=(/usr/share/vulkan/icd.d/lvp_icd*.json)
if [ ! -e "${drivers[0]}" ]; then
  echo "lavapipe is not installed (Debian: mesa-vulkan-drivers)." >&2
  exit 1
fi

node --input-type=module -e 'await (await import("./harness/build-shaders.js")).default()'
bundle=harness/wgpu/generated/conformance.js
npx esbuild harness/wgpu/conformance.js --bundle --format=esm --log-level=warning --outfile="$bundle"

# Mesa complains if it has no runtime folder, although it needs none without a display.
export XDG_RUNTIME_DIR="${XDG_RUNTIME_DIR:-/tmp}"
export VK_ICD_FILENAMES="${drivers[0]}" DENO_WEBGPU_BACKEND=vulkan DENO_NO_UPDATE_CHECK=1
npm exec --yes --package deno@2.9.6 -- deno run --no-config --no-npm --unstable-webgpu "$bundle" "$@"
