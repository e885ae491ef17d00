import type { Document } from '../document.ts';
import { renderCsv } from './csv.ts';
import { toJson } from './json.ts';
import { renderText } from './text.ts';

/** The result of a command: its record, and how to tell it to a reader. */
export interface Result {
  readonly record: object;
  document(): Document;
}

const RENDERERS = {
  text: (result) => renderText(result.document()),
  json: (result) => `${toJson(result.record, 2)}\n`,
  csv: (result) => renderCsv(result.document()),
  md: async (result) => (await import('./markdown.ts')).renderMarkdown(result.document()),
  latex: async (result) => (await import('./latex.ts')).renderLatex(result.document()),
  html: async (result) => (await import('./html.ts')).renderHtml(result.document()),
} satisfies Record<string, (result: Result) => string | Promise<string>>;

export type Format = keyof typeof RENDERERS;
export const FORMATS = Object.keys(RENDERERS) as readonly Format[];

export async function render(result: Result, format: Format): Promise<string> {
  return RENDERERS[format](result);
}
