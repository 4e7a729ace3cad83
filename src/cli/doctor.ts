import { doctor } from "../index.ts";
import { VERSION } from "../model/result.ts";
import { formatColumns } from "../report/table.ts";
import { print, printJson } from "./terminal.ts";

export async function doctorCommand({ json, browserPath }: { json?: boolean; browserPath?: string }): Promise<void> {
  const result = await doctor({ browserPath });
  if (json) return printJson(result);
  const rows = result.backends.flatMap(({ name, available, detail, remedy }) => [
    [name, available ? "yes" : "no", detail],
    ...(remedy ? [["", "", remedy]] : []),
  ]);
  print(`germgrain ${VERSION} on Node ${process.versions.node}, ${process.platform} ${process.arch}\n`);
  print(formatColumns([["back end", "works", "detail"], ...rows]));
}
