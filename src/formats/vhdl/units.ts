// VHDL as far as we must read it ourselves: its design units, what they use, and an entity's generics.

import { located } from '../../support/errors.ts';
import { lineAt } from '../text-file.ts';

export interface VhdlUnit {
  readonly kind: 'entity' | 'architecture' | 'package' | 'body' | 'configuration' | 'context';
  /** As it is written. An architecture or a body has that of its entity or package. */
  readonly name: string;
  readonly file: string;
  /** The line on which its text starts. */
  readonly line: number;
  /** With the clauses before it, and no comments. */
  readonly text: string;
  readonly caveats: readonly string[];
}

const COMMENT = /'.'|"[^"\n]*"|\\[^\\\n]*\\|--.*|\/\*[\s\S]*?\*\//g;
const pragma = (state: string): string =>
  String.raw`--\s*(?:pragma|synopsys|synthesis)\s+(?:translate|synthesis)[_ ]${state}\b`;
const HIDDEN = new RegExp(String.raw`${pragma('off')}[\s\S]*?(?:${pragma('on')}.*|$)`, 'gi');
const START =
  /(?<=^|;)\s*((?:(?:library|use)\s[^;]*;\s*|context\s+\w+\.[^;]*;\s*)*)(?:(entity|package|context)\s+(\w+)\s+is|package\s+(body)\s+(\w+)\s+is|(architecture)\s+\w+\s+of\s+(\w+)\s+is|(configuration)\s+(\w+)\s+of\s+\w+\s+is)\b/gi;

const blank = (text: string): string => text.replace(/.+/g, (line) => ' '.repeat(line.length));
const withoutComments = (text: string): string =>
  text.replace(COMMENT, (found) => (/^[-/]/.test(found) ? blank(found) : found));

export function unitsIn(whole: string, file: string): VhdlUnit[] {
  const hidden = [...whole.matchAll(HIDDEN)].filter(([text]) =>
    /<=|:=/.test(withoutComments(text).replace(/\bassert\b[^;]*;/gi, '')),
  );
  const text = withoutComments(whole.replace(HIDDEN, blank));
  const starts = [...text.matchAll(START)];
  return starts.map((start, i) => {
    const [kind, name] = start.slice(2).filter(Boolean);
    const [from, end] = [start.index + start[0].search(/\S/), starts[i + 1]?.index ?? text.length];
    const cause =
      'the text up to translate_on is left out, as in synthesis, so what simulators run there goes unchecked.';
    const caveats = hidden
      .filter(({ index }) => from < index && index < end)
      .map(({ index }) => located(cause, { file, line: lineAt(text, index) }));
    return {
      kind: kind.toLowerCase() as VhdlUnit['kind'],
      name,
      file,
      line: lineAt(text, from),
      text: text.slice(from, end),
      caveats,
    };
  });
}

/** The libraries that a unit names, other than the standard ones. We take them all for `work`. */
export function librariesOf(text: string): string[] {
  const names = [...text.matchAll(/\blibrary\s([\w\s,]*);/gi)].flatMap(
    ([, list]) => list.toLowerCase().match(/\w+/g) ?? [],
  );
  return names.filter((name) => name !== 'ieee' && name !== 'std');
}

/** The units that a unit names in `libraries`, and the components that it instantiates; each with its line. */
export function usesOf(
  { text, line }: VhdlUnit,
  libraries: readonly string[],
): { name: string; line: number; isComponent: boolean }[] {
  const use = new RegExp(
    String.raw`\b(?:${['work', ...libraries].join('|')})\s*\.\s*(\w+)|:\s*(?:component\s+|(entity)\s+)?(\w+)\s+(?:generic|port)\s+map\b`,
    'gi',
  );
  const first = new Map(
    [...text.matchAll(use)].reverse().map((found) => [(found[1] ?? found[3]).toLowerCase(), found]),
  );
  first.delete('all');
  return [...first].reverse().map(([name, found]) => ({
    name,
    line: line + lineAt(text, found.index) - 1,
    isComponent: !found[1] && !found[2],
  }));
}

/** The names in the `generic` or `port` clause of an entity, each with what follows its colon. */
export function interfaceOf(
  { text }: VhdlUnit,
  clause: 'generic' | 'port',
): { name: string; type: string }[] {
  const opening = new RegExp(String.raw`\b${clause}\s*\(`, 'i').exec(text);
  if (!opening) return [];
  const start = opening.index + opening[0].length;
  const rest = text.slice(start).replace(/'.'|"[^"]*"/g, blank);
  let [end, depth] = [0, 1];
  for (; end < rest.length && depth > 0; end++) depth += rest[end] === '(' ? 1 : rest[end] === ')' ? -1 : 0;
  return rest
    .slice(0, end - 1)
    .split(';')
    .flatMap((declaration) => {
      const [, names = '', type] =
        /^\s*(?:(?:constant|signal)\s)?([\w\s,]+):\s*(.*)/is.exec(declaration) ?? [];
      return (names.match(/\w+/g) ?? []).map((name) => ({ name, type }));
    });
}

/** A caveat for each process of logic that reads a signal which its sensitivity list lacks. */
export function deafProcessesOf({ text, file, line }: VhdlUnit, ports: readonly string[]): string[] {
  const namesIn = (part: string): string[] =>
    part
      .toLowerCase()
      .match(/(?<![.'\w])[a-z]\w*\b(?!\s*'\s*(?:length|range|left|right|high|low|reverse_range)\b)/g) ?? [];
  const signals = new Set(
    [...ports, ...[...text.matchAll(/\bsignal\s([\w\s,]+):/gi)].map(([, names]) => names)].flatMap(namesIn),
  );
  return [...text.matchAll(/\bprocess\s*\(((?:[^()]|\([^()]*\))*)\)([\s\S]*?)\bend\s+process\b/gi)].flatMap(
    (found) => {
      const [listed, body] = [
        namesIn(found[1]),
        found[2].replace(/\b(assert|report)\b[^;]*;|"[^"]*"/gi, ';'),
      ];
      if (listed.includes('all')) return [];
      // Behind a clock edge nothing need be listed.
      const edge = /\b(?:rising|falling)_edge\s*\(\s*(\w+)|(\w+)\s*'\s*(?:event|stable)/i.exec(body);
      const heard = edge ? `${body.slice(0, edge.index)} ${edge[1] ?? edge[2]}` : body;
      const reads = heard.replace(
        /(?<=(?:;|\b(?:begin|then|else|loop)\b|=>)\s*)\w+(?=\s*(?:\((?:[^()]|\([^()]*\))*\)\s*|\.\w+\s*)*(?:<=|:=))/gi,
        '',
      );
      const local = new Set(
        [...body.matchAll(/\b(?:variable|constant|for)\s+(\w+(?:\s*,\s*\w+)*)/gi)].flatMap(([, names]) =>
          namesIn(names),
        ),
      );
      const missing = [...new Set(namesIn(reads))].filter(
        (name) => signals.has(name) && !listed.includes(name) && !local.has(name),
      );
      if (missing.length === 0) return [];
      const cause = `the sensitivity list lacks ${missing.slice(0, 6).join(', ')}, so simulators keep an old value where the gates follow`;
      return located(`${cause}. Add to it, or write process (all).`, {
        file,
        line: line + lineAt(text, found.index) - 1,
      });
    },
  );
}
