import * as z from "zod/mini";
import { studySchema } from "../model/schema.ts";
import { print } from "./terminal.ts";

export async function schemaCommand(): Promise<void> {
  // Draft 7 is the newest that editors support throughout.
  const schema = z.toJSONSchema(studySchema, { io: "input", target: "draft-7" });
  print(JSON.stringify({ title: "germgrain study", ...schema }, null, 2));
}
