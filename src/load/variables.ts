import type { Circuit } from '../circuit/circuit.ts';
import { parseInteger } from '../rns/notation.ts';
import { parseExpression, scopeOfValues } from '../spec/expression/parse.ts';
import { listItems } from './design-text.ts';
import { withFilesRead } from './parameter-files.ts';

type Given = ReadonlyMap<string, string>;

const lowerCase = (text: string): string => text.toLowerCase();

/** The names in a value, in lower case. A file has none. */
function namesIn(value: string): string[] {
  const names = value.startsWith('@') ? null : value.replace(/\b0[xb]\w+/gi, '').match(/[a-z_]\w*/gi);
  return (names ?? []).map(lowerCase).filter((name) => !['mod', 'inverse'].includes(name));
}

/** The settings that are none of `declared`, and only give a value to a letter in another: n in `m=2^n-1,n=8`. */
export function lettersIn(given: Given, declared: readonly string[]): string[] {
  const isUsed = (letter: string): boolean =>
    [...given].some(([name, value]) => name !== letter && namesIn(value).includes(lowerCase(letter)));
  return [...given.keys()].filter(
    (name) => !declared.map(lowerCase).includes(lowerCase(name)) && isUsed(name),
  );
}

/**
 * Settings as a parameter reads them: files are read, lists lose their braces, and formulas are worked out from
 * the other settings and from `variables`. The letters are then dropped.
 */
export function withValues(
  typed: Given,
  declared: readonly string[],
  variables: ReadonlyMap<string, bigint> = new Map(),
): Map<string, string> {
  const letters = lettersIn(typed, declared);
  const settings = withFilesRead(typed);
  const values = new Map(variables);
  const isKnown = (name: string): boolean => [...values.keys()].map(lowerCase).includes(name);
  const canWorkOut = (text: string): boolean => namesIn(text).every(isKnown);
  const workedOut = (text: string): string => {
    // A word such as brent-kung is no formula.
    if (namesIn(text).length === 0 || !(canWorkOut(text) || /[\^*+(]/.test(text))) return text;
    const tree = parseExpression(text, scopeOfValues(values));
    return tree.op === 'constant' ? String(tree.value) : text;
  };
  const pending = new Set(settings.keys());
  while (pending.size > 0) {
    const names = [...pending];
    const waits = (name: string): boolean =>
      names.some(
        (other) =>
          other !== name &&
          letters.includes(other) &&
          namesIn(settings.get(name) ?? '').includes(lowerCase(other)),
      );
    const name = names.find((each) => !waits(each) && canWorkOut(settings.get(each) ?? '')) ?? names[0];
    const text = listItems(settings.get(name) ?? '')
      .map(workedOut)
      .join(',');
    const value = /^[-+(\d]/.test(text) && !text.includes(',') ? parseInteger(text) : undefined;
    if (value !== undefined && (letters.includes(name) || !isKnown(lowerCase(name)))) values.set(name, value);
    settings.set(name, text);
    pending.delete(name);
  }
  for (const letter of letters) settings.delete(letter);
  return settings;
}

export function circuitValues(
  circuit: Circuit,
  given: Given,
  variables?: ReadonlyMap<string, bigint>,
): Map<string, string> {
  return withValues(given, Object.keys(circuit.parameters), variables);
}
