import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { prepareFolder, writeAtomically } from "../io/files.ts";
import { builtFiles, type Site, type SiteFiles, serveFiles } from "../io/site.ts";
import { InputError, RunError } from "../model/errors.ts";
import { print, say } from "./terminal.ts";

const USUAL_PORT = 8314;

async function writeSite(files: SiteFiles, out: string): Promise<void> {
  await prepareFolder(out);
  const index = join(out, "index.html");
  const isOurs = existsSync(index) && (await readFile(index, "utf8")).includes("<title>germgrain</title>");
  const taken = !isOurs && [...files.keys()].find((name) => existsSync(join(out, name)));
  if (taken) throw new InputError(`${out} has its own ${taken}, which was left as it is. Name another folder`);
  for (const [name, contents] of files) await writeAtomically(join(out, name), contents);
  say(`Wrote the page to ${out}. Any static web server can host it.`);
}

/** Where no port is asked for and the usual one is taken, any other will do. */
async function listen(files: SiteFiles, port?: number): Promise<Site> {
  try {
    return await serveFiles(files, port ?? USUAL_PORT);
  } catch (cause) {
    if (port === undefined) return serveFiles(files);
    throw new RunError(`cannot serve on port ${port} (${(cause as Error).message}). Name another with --port`, {
      cause,
    });
  }
}

export async function serveCommand({ port, out }: { port?: number; out?: string }): Promise<void> {
  const files = await builtFiles("web");
  if (out !== undefined) return writeSite(files, out);
  print((await listen(files, port)).address);
  say("Open that address in a browser on this machine. Ctrl-C ends the server.");
}
