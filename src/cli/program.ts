/** What bin/ starts. Both are in one bundle, so that they share its bytecode; each evaluates only what it imports. */

export async function commandLine(): Promise<void> {
  await import("./main.ts");
}

export async function worker(): Promise<void> {
  await import("../engine/node/worker.ts");
}
