import { chunks, times } from '../../support/lists.ts';
import { isInteger, numberIn } from './expressions.ts';
import { ensemble, optionsOf, refuse, type TclCommand, truth, type Use } from './interpreter.ts';
import { indexOf, rangeOf } from './lists.ts';
import { globOf, regularExpression } from './patterns.ts';
import { elementsOf, textOf, Unsupported, type Value } from './values.ts';

const onText =
  (command: (texts: string[], use: Use) => Value | number): TclCommand =>
  (use) => {
    const result = command(use.given.length > 0 ? use.given.map(textOf) : [''], use);
    return typeof result === 'number' ? String(result) : result;
  };

const trim = (left: boolean, right: boolean): TclCommand =>
  onText(([text, unwanted = ' \t\n\r']) => {
    let [from, to] = [0, text.length];
    while (left && from < to && unwanted.includes(text[from])) from++;
    while (right && from < to && unwanted.includes(text[to - 1])) to--;
    return text.slice(from, to);
  });

function order(use: Use): number {
  const [options, words] = optionsOf(use, 'nocase', 2);
  const [a, b] = words.map((word) => (options.has('nocase') ? textOf(word).toLowerCase() : textOf(word)));
  return Number(a > b) - Number(a < b);
}

/** The groups of each match, the whole first, and where it lies. */
function matchesOf(use: Use, operands: number): { words: string[]; options: Set<string>; found: Found[] } {
  const [options, given] = optionsOf(use, operands === 2 ? 'nocase all inline' : 'nocase all', operands);
  const words = given.map(textOf);
  if (words.length < operands) refuse(use, 'needs more words. Add them.');
  const matcher = regularExpression(words[0], options.has('nocase'))(words[1]);
  const found: Found[] = [];
  while ((found.length === 0 || options.has('all')) && matcher.find()) {
    const groups = times(matcher.groupCount() + 1, (group) => matcher.group(group) ?? '');
    found.push({ groups, start: matcher.start() });
    use.tcl.spend(groups[0].length, use.place);
  }
  return { words, options, found };
}

interface Found {
  readonly groups: readonly string[];
  readonly start: number;
}

function formatted(use: Use, kind: string, text: string, precision?: number): string {
  if (kind === 's') return text.slice(0, precision);
  const value = numberIn(text);
  if (Number.isNaN(value)) refuse(use, `has "${text.slice(0, 40)}" where it needs a number. Give one.`);
  if (kind === 'd' || kind === 'i' || kind === 'x') return Math.trunc(value).toString(kind === 'x' ? 16 : 10);
  if (kind === 'f') return value.toFixed(precision ?? 6);
  if (kind === 'e') return value.toExponential(precision ?? 6).replace(/e(.)(\d)$/, 'e$10$2');
  if (kind === 'g') return String(Number(value.toPrecision(precision || 6)));
  throw new Unsupported(`format %${kind} is not supported`);
}

export const STRINGS: Readonly<Record<string, TclCommand>> = {
  string: ensemble({
    length: onText(([text]) => text.length),
    tolower: onText(([text]) => text.toLowerCase()),
    toupper: onText(([text]) => text.toUpperCase()),
    index: onText(([text, index], use) => text[indexOf(use, index, text.length)] ?? ''),
    range: onText(([text], use) => text.slice(...rangeOf(use, text.length))),
    first: onText(([part, text = '', from = '0'], use) =>
      text.indexOf(part, indexOf(use, from, text.length)),
    ),
    last: onText(([part, text = '', to = 'end'], use) =>
      text.slice(0, indexOf(use, to, text.length) + 1).lastIndexOf(part),
    ),
    trim: trim(true, true),
    trimleft: trim(true, false),
    trimright: trim(false, true),
    compare: (use) => String(order(use)),
    equal: (use) => truth(order(use) === 0),
    match(use) {
      const [options, [pattern, text]] = optionsOf(use, 'nocase', 2);
      return truth(globOf(textOf(pattern), options.has('nocase'))(textOf(text)));
    },
    map(use) {
      const [, [mapping, given]] = optionsOf(use, '', 2);
      const [pairs, text] = [chunks(elementsOf(mapping).map(textOf), 2), textOf(given)];
      use.tcl.spend(pairs.length * text.length, use.place);
      let result = '';
      for (let at = 0; at < text.length; ) {
        const [from, to = ''] = pairs.find(([key]) => key && text.startsWith(key, at)) ?? [
          text[at],
          text[at],
        ];
        result += to;
        at += from.length;
        use.tcl.checkLength(result.length, use.place);
      }
      return result;
    },
    is: onText(([kind, ...words]) => {
      const text = words.at(-1) ?? '';
      if (kind !== 'integer' && kind !== 'double')
        throw new Unsupported(`string is ${kind} is not supported`);
      if (text === '') return truth(words.length === 1);
      return truth(kind === 'integer' ? isInteger(text) : !Number.isNaN(numberIn(text)));
    }),
  }),

  split: onText(([text, separators = ' \t\n\r']) => {
    if (text === '' || separators === '') return [...text];
    return [...new Set(separators)].reduce(
      (parts, each) => parts.flatMap((part) => part.split(each)),
      [text],
    );
  }),
  format: onText(([template, ...values], use) =>
    template.replace(/%([-0]?)(\d{0,3})(?:\.(\d\d?))?(.?)/g, (_, flag, width, precision, kind) => {
      if (kind === '%') return '%';
      const value = values.shift() ?? refuse(use, 'has fewer values than its text needs. Add them.');
      const text = formatted(use, kind, value, precision && Number(precision));
      if (flag === '-') return text.padEnd(Number(width));
      return text.padStart(Number(width), flag || ' ').replace(/^(0+)-/, '-$1');
    }),
  ),
  regexp(use) {
    const { words, options, found } = matchesOf(use, 2);
    if (options.has('inline')) return found.flatMap(({ groups }) => groups);
    for (const [i, name] of found.length > 0 ? words.slice(2).entries() : [])
      use.tcl.set(name, found[found.length - 1].groups[i] ?? '');
    return String(found.length);
  },
  regsub(use) {
    const { words, found } = matchesOf(use, 3);
    const [, text, replacement, variable] = words;
    let [result, at] = ['', 0];
    for (const { groups, start } of found) {
      use.tcl.checkLength(result.length + replacement.length * (1 + groups[0].length), use.place);
      result += text.slice(at, start);
      result += replacement.replace(/\\([\d&\\])|&/g, (_, after = '0') =>
        /\d/.test(after) ? (groups[after] ?? '') : after,
      );
      at = start + groups[0].length;
    }
    if (variable === undefined) return result + text.slice(at);
    use.tcl.set(variable, result + text.slice(at));
    return String(found.length);
  },
};
