/** The back ends `browser` and `gpujs`: the engine's jobs, done by a page in headless Chromium. */

import type { Lack } from "../../src/backends/contract.ts";
import type { Backend } from "../../src/engine/backend.ts";
import type { Availability } from "../../src/engine/choice.ts";
import { gpuTraits } from "../../src/engine/gpu.ts";
import { Remote, type Reply } from "../../src/engine/remote.ts";
import { RunError } from "../../src/model/errors.ts";
import type { GpuName } from "../../src/web/gpus.ts";
import { openSession, type Session } from "./session.ts";
import { decode, encode } from "./wire.ts";

const GPU_OF = { browser: "webgpu", gpujs: "gpujs" } as const satisfies Record<string, GpuName>;

export class Headless {
  private readonly name: keyof typeof GPU_OF;
  private readonly browserPath?: string;
  /** The browser that `probe` started. It is kept for a moment, since `open` follows at once if it does at all. */
  private spare?: Session;

  constructor(name: keyof typeof GPU_OF, browserPath?: string) {
    this.name = name;
    this.browserPath = browserPath;
  }

  async probe(): Promise<Availability> {
    const session = await this.start();
    if ("problem" in session) return session;
    this.spare = session;
    setImmediate(() => this.takeSpare()?.close());
    const found = session.gpus[GPU_OF[this.name]];
    return "problem" in found ? found : { ...found, description: `${found.description} in ${session.version}` };
  }

  async open(): Promise<Backend> {
    const session = this.takeSpare() ?? (await this.start());
    if ("problem" in session) throw new RunError(`The ${this.name} back end cannot run: ${session.problem}.`);
    const { page, version, close } = session;
    const adapter = await page
      .evaluate((gpu) => harness.open(gpu), GPU_OF[this.name])
      .catch(async (cause: Error) => {
        await close();
        throw new RunError(`The ${this.name} back end cannot run: ${cause.message.split("\n")[0]}`, { cause });
      });

    const remote = new Remote((order) => {
      page
        .evaluate((text) => harness.order(text), encode(order))
        .then((text) => remote.receive(decode<Reply>(text)), die);
    });
    const die = (cause: Error): void =>
      remote.fail(new RunError(`The browser died (${cause.message}). Run again, or use --backend cpu.`, { cause }));
    page.on("error", die);
    return {
      ...gpuTraits(this.name, { ...adapter, description: `${adapter.description} in ${version}` }),
      run: (task, job) => remote.run(task, job),
      close,
    };
  }

  private start(): Promise<Session | Lack> {
    return openSession(GPU_OF[this.name], this.browserPath);
  }

  private takeSpare(): Session | undefined {
    const { spare } = this;
    this.spare = undefined;
    return spare;
  }
}
