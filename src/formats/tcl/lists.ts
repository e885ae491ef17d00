import { chunks } from '../../support/lists.ts';
import { numberIn } from './expressions.ts';
import { ensemble, optionsOf, refuse, type TclCommand, truth, type Use } from './interpreter.ts';
import { globOf, regularExpression } from './patterns.ts';
import { elementsOf, textOf, type Value } from './values.ts';

/** An index such as `2`, `end` or `end-1`. */
export function indexOf(use: Use, index: Value | undefined, length: number): number {
  const text = textOf(index).trim();
  const [, base, offset = '0'] = /^(end|[-+]?\d+)([-+]\d+)?$/.exec(text) ?? [];
  if (!base) refuse(use, `has "${text.slice(0, 40)}" where it needs an index. Give a whole number or end.`);
  return (base === 'end' ? length - 1 : Number(base)) + Number(offset);
}

/** The range of a command's second and third words, as `slice` takes it. */
export function rangeOf(use: Use, length: number): [from: number, to: number] {
  const from = Math.max(0, indexOf(use, use.given[1], length));
  return [from, Math.max(from, indexOf(use, use.given[2], length) + 1)];
}

const onList =
  (command: (list: readonly Value[], use: Use) => Value): TclCommand =>
  (use) =>
    command(elementsOf(use.given[0]), use);

const variableOr = ({ tcl, given: [name], place }: Use): Value =>
  tcl.has(textOf(name)) ? tcl.get(textOf(name), place) : '';

const entriesOf = (dictionary: Value | undefined): Map<string, Value> =>
  new Map(chunks(elementsOf(dictionary), 2).map(([key, value = '']) => [textOf(key), value]));
const dictionaryOf = (entries: ReadonlyMap<string, Value>): Value => [...entries].flat();

function lookUp([dictionary, ...keys]: readonly Value[]): Value | undefined {
  return keys.reduce<Value | undefined>((inner, key) => entriesOf(inner).get(textOf(key)), dictionary);
}

function withEntry(dictionary: Value | undefined, [key, ...rest]: readonly Value[]): Value {
  const entries = entriesOf(dictionary);
  return dictionaryOf(
    entries.set(textOf(key), rest.length > 1 ? withEntry(entries.get(textOf(key)), rest) : (rest[0] ?? '')),
  );
}

export const LISTS: Readonly<Record<string, TclCommand>> = {
  list: ({ given }) => given,
  concat: ({ given }) =>
    given.every((word) => typeof word === 'string')
      ? given
          .map((word) => word.trim())
          .filter(Boolean)
          .join(' ')
      : given.flatMap(elementsOf),
  llength: onList((list) => String(list.length)),
  lreverse: onList((list) => list.toReversed()),
  lrange: onList((list, use) => list.slice(...rangeOf(use, list.length))),
  join: onList((list, { tcl, given: [, between = ' '], place }) => {
    tcl.checkLength(list.length * textOf(between).length, place);
    return list.map(textOf).join(textOf(between));
  }),
  lindex: (use) =>
    use.given
      .slice(1)
      .flatMap(elementsOf)
      .reduce<Value>((value, index) => {
        const list = elementsOf(value);
        return list[indexOf(use, index, list.length)] ?? '';
      }, use.given[0] ?? ''),
  lappend(use) {
    const list = elementsOf(variableOr(use));
    use.tcl.spend(list.length, use.place);
    return use.tcl.set(use.given[0], list.concat(use.given.slice(1)));
  },
  append(use) {
    const parts = [variableOr(use), ...use.given.slice(1)];
    return use.tcl.set(use.given[0], parts.map(textOf).join(''));
  },
  linsert: onList((list, use) => {
    const at = Math.max(0, indexOf(use, use.given[1], list.length + 1));
    return [...list.slice(0, at), ...use.given.slice(2), ...list.slice(at)];
  }),
  lreplace: onList((list, use) => {
    const [from, to] = rangeOf(use, list.length);
    return [...list.slice(0, from), ...use.given.slice(3), ...list.slice(to)];
  }),
  lassign: onList((list, { tcl, given: [, ...names] }) => {
    for (const [i, name] of names.entries()) tcl.set(name, list[i] ?? '');
    return list.slice(names.length);
  }),
  lsearch(use) {
    const [options, [given, wanted]] = optionsOf(use, 'exact glob regexp all inline not', 2);
    const [list, pattern] = [elementsOf(given), textOf(wanted)];
    const matcher = options.has('regexp') ? regularExpression(pattern) : undefined;
    // A handle is no pattern, though its name may hold brackets.
    const isExact = options.has('exact') || typeof wanted !== 'string';
    const fits = isExact ? (text: string) => text === pattern : globOf(pattern);
    const found = [...list.keys()].filter(
      (i) => (matcher ? matcher(textOf(list[i])).find() : fits(textOf(list[i]))) !== options.has('not'),
    );
    const results = found.map((i) => (options.has('inline') ? list[i] : String(i)));
    return options.has('all') ? results : (results[0] ?? (options.has('inline') ? '' : '-1'));
  },
  lsort(use) {
    const [options, [given]] = optionsOf(
      use,
      'ascii dictionary integer real increasing decreasing unique',
      1,
    );
    const keyOf = (value: Value): string | number => {
      if (options.has('integer') || options.has('real')) return numberIn(textOf(value));
      if (!options.has('dictionary')) return textOf(value);
      return textOf(value)
        .toLowerCase()
        .replace(/\d+/g, (digits) => digits.padStart(20, '0'));
    };
    const all = elementsOf(given).map((value) => [keyOf(value), value] as const);
    const sign = options.has('decreasing') ? -1 : 1;
    return (options.has('unique') ? [...new Map(all)] : all)
      .sort(([a], [b]) => sign * (Number(a > b) - Number(a < b)))
      .map(([, value]) => value);
  },

  dict: ensemble({
    create: ({ given }) => dictionaryOf(entriesOf(given)),
    get: (use) =>
      lookUp(use.given) ??
      refuse(use, `finds no key ${textOf(use.given.at(-1)).slice(0, 40)}. Set it first.`),
    exists: ({ given }) => truth(lookUp(given) !== undefined),
    set: (use) => use.tcl.set(use.given[0], withEntry(variableOr(use), use.given.slice(1, 100))),
    keys: ({ given }) => [...entriesOf(given[0]).keys()].filter(globOf(textOf(given[1] ?? '*'))),
    values: ({ given }) => [...entriesOf(given[0]).values()],
    size: ({ given }) => String(entriesOf(given[0]).size),
    for: ({ tcl, given, lines, place }) => tcl.invoke('foreach', given, lines, place),
  }),
};
