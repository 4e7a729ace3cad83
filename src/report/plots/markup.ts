/** Text within SVG and HTML. */

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** XML has no way to write control characters or lone surrogates, and no name for the no-break space. */
export function legible(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, "\ufffd").replaceAll("\u00a0", " ");
}

export function escaped(text: string): string {
  return legible(text).replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

/** `content` is markup already; the attributes are escaped here. */
export function element(name: string, attributes: Record<string, string | number | undefined>, content = ""): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === "number" ? +value.toFixed(2) : escaped(String(value))}"`);
  return `<${name}${written.join("")}>${content}</${name}>`;
}

/** Roughly, for a sans-serif font: there is no layout engine to ask. */
export function textWidth(text: string, fontSize: number): number {
  return 0.51 * fontSize * text.length;
}

export function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}

/** Breaks text into lines at its spaces. */
export function wrapped(text: string, width: number, fontSize: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(joined, fontSize) <= width) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}
