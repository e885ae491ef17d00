import { openNetlist, type ReadOptions } from '../formats/netlist-file.ts';

type Given = ReadonlyMap<string, string>;

/** What these mean after a file's colon never changes. */
const RESERVED = /^(top|spec|ports|stages|adder)$/i;

/**
 * Of the names after a file's colon, those that set a parameter of its top module. `declared` are the module's and `taken`
 * the spec's. A name that both have is the spec's, unless only the module spells it just so, or the spec reads it.
 */
export function hdlNamesIn(
  given: Given,
  declared: readonly string[],
  taken: readonly string[] = [],
  spec = '',
): string[] {
  const has = (names: readonly string[], name: string): boolean =>
    names.some((each) => each.toLowerCase() === name.toLowerCase());
  const variables = spec.replace(/^\w+:|\w+\s*=(?!=)/g, ' ').match(/[a-z_]\w*/gi) ?? [];
  return [...given.keys()].filter(
    (name) =>
      !RESERVED.test(name) &&
      has(declared, name) &&
      (!has(taken, name) || has(variables, name) || (declared.includes(name) && !taken.includes(name))),
  );
}

/** The names after a file's colon that its top module declares, and that can therefore be swept. */
export async function sweptNamesOf(file: string, given: Given, options: ReadOptions): Promise<string[]> {
  if ([...given.keys()].every((name) => RESERVED.test(name) || name === 'moduli')) return [];
  const top = [...given].find(([name]) => name.toLowerCase() === 'top')?.[1] ?? options.top;
  return hdlNamesIn(given, (await openNetlist(file, { ...options, top })).parameterNames);
}
