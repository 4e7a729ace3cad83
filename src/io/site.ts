/** Serves one of the built folders in dist/, and nothing else, on loopback. */

import { once } from "node:events";
import { readdir, readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { fileError } from "./files.ts";
import { packageFile } from "./package.ts";

const HOST = "127.0.0.1";
const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

export type SiteFiles = Map<string, Uint8Array>;

export interface Site {
  address: string;
  close(): void;
}

/** The files of dist/NAME, which has no folders. */
export async function builtFiles(name: "web" | "headless"): Promise<SiteFiles> {
  const folder = fileURLToPath(packageFile(`dist/${name}`));
  try {
    const names = await readdir(folder);
    return new Map(await Promise.all(names.map(async (file) => [file, await readFile(join(folder, file))] as const)));
  } catch (error) {
    throw fileError(error, `read ${folder}, which \`npm run build\` makes`);
  }
}

/** Requests are looked up among `files`, so none can reach the disk. Port 0 takes any that is free. */
export async function serveFiles(files: SiteFiles, port = 0): Promise<Site> {
  const server = createServer(({ url = "/", method }, response) => {
    const name = url.split("?")[0].slice(1) || "index.html";
    const body = files.get(name);
    if (method !== "GET" && method !== "HEAD") response.writeHead(405, { allow: "GET, HEAD" }).end();
    else if (!body) response.writeHead(404).end("Not found\n");
    else
      response.writeHead(200, { "content-type": `${TYPES[extname(name)] ?? "text/plain"}; charset=utf-8` }).end(body);
  });
  await once(server.listen(port, HOST), "listening");
  return {
    address: `http://${HOST}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}
