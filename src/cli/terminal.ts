/** Results go to standard output; progress, notes and errors to standard error. */

import type { Progress } from "../engine/progress.ts";

const CLEAR_LINE = "\r\x1b[K";
const isLive = Boolean(process.stderr.isTTY) && process.env.TERM !== "dumb";

/** Text from users' files must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** A line on standard error, in place of any progress bar. */
export function say(text: string): void {
  process.stderr.write(`${isLive ? CLEAR_LINE : ""}${printable(text)}\n`);
}

const noted = new Set<string>();

/** Each note is shown once, whether it came during the run or with the result. */
export function note(text: string): void {
  if (!noted.has(text)) say(`note: ${text}`);
  noted.add(text);
}

export function formatDuration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  if (seconds < 6000) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800 ? `${(seconds / 3600).toFixed(1)} h` : `${Math.round(seconds / 86_400)} days`;
}

type OnProgress = (progress: Progress) => void;

/** Shows a bar on a terminal. A log gets lines instead, ever fewer as the run goes on. */
export async function withProgress<T>(work: (onProgress: OnProgress) => Promise<T>): Promise<T> {
  const start = performance.now();
  let due = isLive ? 300 : 2000;
  try {
    return await work(({ done, secondsLeft }) => {
      const elapsed = performance.now() - start;
      if (elapsed < due || done >= 1) return;
      due = elapsed + (isLive ? 100 : Math.min(600_000, Math.max(5000, elapsed / 2)));
      const text = `${Math.floor(100 * done)}% done${secondsLeft === null ? "" : `, about ${formatDuration(secondsLeft)} left`}`;
      if (isLive) process.stderr.write(`${CLEAR_LINE}${"█".repeat(Math.floor(24 * done)).padEnd(24, "░")} ${text}`);
      else say(text);
    });
  } finally {
    if (isLive) process.stderr.write(CLEAR_LINE);
  }
}
