import { statSync } from 'node:fs';
import { InputError } from '../support/errors.ts';

/** `reverse/crt:moduli=7,8,9,adder=ripple`, taken apart. */
export interface DesignText {
  /** A catalogue id or a file. */
  readonly source: string;
  readonly parameters: ReadonlyMap<string, string>;
}

export function isFile(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** A piece between commas that has no `=` continues the value before it. */
export function parseDesignText(text: string): DesignText {
  // A colon before a slash belongs to a path, as in C:\designs.
  const colon = isFile(text) ? -1 : text.search(/:(?![\\/])/);
  if (colon < 0) return { source: text, parameters: new Map() };
  return { source: text.slice(0, colon), parameters: parseSettings(text.slice(colon + 1), text) };
}

/** `x1=r1,x=out`, or `order`. */
export function parsePortMap(text = ''): ReadonlyMap<string, string> | 'order' {
  if (text.trim().toLowerCase() === 'order') return 'order';
  return parseSettings(text, `--ports ${text}`, 'pairs like x1=r1,x=out');
}

function parseSettings(
  settings: string,
  text: string,
  example = 'parameters like n=8,k=0',
): Map<string, string> {
  const parameters = new Map<string, string>();
  let name: string | undefined;
  for (const piece of pieces(settings)) {
    const equals = piece.indexOf('=');
    if (equals >= 0) {
      name = piece.slice(0, equals).trim();
      if (parameters.has(name)) throw new InputError(`${text}: ${name} is given twice. Remove one.`);
      parameters.set(name, piece.slice(equals + 1).trim());
    } else if (piece.trim() !== '') {
      if (name === undefined) throw new InputError(`${text}: ${piece} has no name. Write ${example}.`);
      parameters.set(name, `${parameters.get(name)},${piece.trim()}`);
    }
  }
  return parameters;
}

/** Cuts text at its commas, but for those in brackets that close. */
function pieces(text: string): string[] {
  const found: string[] = [];
  let depth = 0;
  for (const part of text.split(',')) {
    found.push(depth > 0 ? `${found.pop()},${part}` : part);
    depth += part.replace(/[^({]/g, '').length - part.replace(/[^)}]/g, '').length;
  }
  return depth > 0 ? text.split(',') : found;
}

/** The items of `7,8,9` or of `{7, 8, 9}`. */
export function listItems(text: string): string[] {
  return pieces(text.trim().replace(/^\{(.*)\}$/s, '$1')).map((item) => item.trim());
}

/** Removes a parameter, in any letter case, and gives its value. */
export function take(parameters: Map<string, string>, name: string): string | undefined {
  const [key = '', value] = [...parameters].find(([each]) => each.toLowerCase() === name) ?? [];
  if (value !== undefined) parameters.delete(key);
  return value;
}

export function formatPairs(pairs: ReadonlyMap<string, string>): string {
  return [...pairs].map(([name, value]) => `${name}=${value}`).join(',');
}

export function formatDesignText({ source, parameters }: DesignText): string {
  return parameters.size === 0 ? source : `${source}:${formatPairs(parameters)}`;
}
