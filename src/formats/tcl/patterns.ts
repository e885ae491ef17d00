import { createRequire } from 'node:module';
import type { Matcher } from 're2js';
import { Unsupported } from './values.ts';

/** A regular expression. RE2 takes linear time, so no file can make a match run for ever. */
export function regularExpression(source: string, ignoresCase = false): (text: string) => Matcher {
  const { RE2JS }: typeof import('re2js') = createRequire(import.meta.url)('re2js');
  try {
    const compiled = RE2JS.compile(source, RE2JS.DOTALL | (ignoresCase ? RE2JS.CASE_INSENSITIVE : 0));
    return (text) => compiled.matcher(text);
  } catch {
    throw new Unsupported(`the regular expression ${source.slice(0, 40)} is not supported`);
  }
}

/** In a name, stands for a `/` that no wildcard matches. */
export const BARRIER = '\0';

/** `*` and `?` as in a shell; brackets stand for themselves. */
export function matchesPattern(pattern: string, name: string): boolean {
  let [p, n, star, resume] = [0, 0, -1, 0];
  while (n < name.length) {
    const wanted = pattern[p];
    if (wanted === '*') {
      star = p++;
      resume = n;
    } else if (name[n] === BARRIER ? wanted === '/' : wanted === '?' || wanted === name[n]) {
      p++;
      n++;
    } else if (star < 0 || name[resume] === BARRIER) return false;
    else {
      p = star + 1;
      n = ++resume;
    }
  }
  while (pattern[p] === '*') p++;
  return p === pattern.length;
}

/** The patterns of `string match`, which also have `[a-c]` and backslashes. */
export function globOf(pattern: string, ignoresCase = false): (text: string) => boolean {
  if (!ignoresCase && !/[[\\]/.test(pattern)) return (text) => matchesPattern(pattern, text);
  const plain = (text: string): string => text.replace(/[!-,./:-@[-^`{-~]/g, '\\$&');
  const source = pattern.replace(/\\(.)|\[([^\]]+)\]|./gs, (part, literal, range) => {
    if (range) return `[${plain(range)}]`;
    return { '*': '.*', '?': '.' }[part] ?? plain(literal ?? part);
  });
  const matcher = regularExpression(source, ignoresCase);
  return (text) => matcher(text).matches();
}
