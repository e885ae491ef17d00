import { oneLine } from '../../support/text.ts';

export const FONT = 'Helvetica, Arial, sans-serif';
const INK = '#1f2328';

/** Any text as the content of an HTML or SVG element or attribute. */
export function markupText(text: string): string {
  const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
  return oneLine(text).replace(/[&<>"]/g, (character) => entities[character]);
}

/** A picture as a file of its own: dark ink on white, whatever it is shown on. */
export function svgFile(svg: string): string {
  const [x, y, width, height] = (/viewBox="([^"]*)"/.exec(svg)?.[1] ?? '').split(' ');
  const paper = `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="#fff"/>`;
  return `${svg.replace(/<svg([^>]*)>/, `<svg$1 color="${INK}">${paper}`).trim()}\n`;
}
