/** Modules that harness/build-web.js makes. */

declare module "embedded:cpu-worker" {
  /** The bundled source of cpu-worker.ts. */
  const source: string;
  export default source;
}

declare module "embedded:examples" {
  /** The text of each file in examples/, by its name without the ending. */
  const examples: Record<string, string>;
  export default examples;
}
