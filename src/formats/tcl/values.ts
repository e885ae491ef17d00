import { escaped } from './syntax.ts';

/** Something of the host's, such as a pin. As text it is its name. */
export interface Handle {
  readonly kind: string;
  readonly name: string;
}

/** To Tcl every value is text. Lists are kept as lists, so that the handles in them stay what they are. */
export type Value = string | Handle | readonly Value[];

/** Thrown where a command cannot be applied. The statement that holds it is left out, and the rest go on. */
export class Unsupported extends Error {}

export const isList = (value: Value): value is readonly Value[] => Array.isArray(value);

export function textOf(value: Value = ''): string {
  if (typeof value === 'string') return value;
  return isList(value) ? value.map((element) => quoted(textOf(element))).join(' ') : value.name;
}

export function elementsOf(value: Value = ''): readonly Value[] {
  if (typeof value === 'string') return splitList(value);
  return isList(value) ? value : [value];
}

/** Brackets stay bare, so that the name of a bit reads the same alone and as a list of one. */
function quoted(text: string): string {
  if (/^[^\s{}"\\]+$/.test(text)) return text;
  return closingBrace(`{${text}}`, 0) === text.length + 1 ? `{${text}}` : text.replace(/[\s{}"\\]/g, '\\$&');
}

/** Where the brace at `start` closes, or -1. */
function closingBrace(text: string, start: number): number {
  for (let at = start, depth = 0; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at;
  }
  return -1;
}

/** The elements of a list. A brace that never closes takes the rest. */
export function splitList(text: string): string[] {
  if (!/[{"\\]/.test(text)) return text.match(/\S+/g) ?? [];
  const elements: string[] = [];
  for (let at = 0; at < text.length; at++) {
    if (text.startsWith('\\\n', at) || /\s/.test(text[at])) continue;
    if (text[at] === '{') {
      const end = (closingBrace(text, at) + 1 || text.length + 1) - 1;
      elements.push(text.slice(at + 1, end));
      at = end;
      continue;
    }
    const isQuoted = text[at] === '"';
    const ends = (): boolean =>
      isQuoted ? text[at] === '"' : /\s/.test(text[at]) || text.startsWith('\\\n', at);
    let element = '';
    for (at += Number(isQuoted); at < text.length && !ends(); at++)
      element += text[at] === '\\' ? escaped(text[++at] ?? '\\') : text[at];
    elements.push(element);
  }
  return elements;
}
