import { InputError, located, type Place } from '../../support/errors.ts';
import { didYouMean } from '../../support/suggest.ts';
import { type HdlOptions, settingsOf } from './options.ts';

/** The values of -G and then of `settings`, under the names that the top declares. `names` are those that can be set. */
export function givenParameters(
  top: Place & { readonly name: string },
  names: readonly string[],
  { parameter, warn }: HdlOptions,
  settings: Iterable<readonly [string, string]> = [],
): Map<string, string> {
  const given = new Map<string, string>();
  for (const [typed, value] of [...settingsOf('-G', parameter), ...settings]) {
    const alike = names.filter((name) => name.toLowerCase() === typed.toLowerCase());
    const name = alike.length === 1 ? alike[0] : alike.find((each) => each === typed);
    if (name !== undefined) given.set(name, value);
    // In a comparison, -G goes to every design.
    else if (names.length === 0)
      warn?.(located(`${top.name} has no parameters, so -G ${typed} changes nothing.`, top));
    else {
      const mend = `Use ${names.slice(0, 12).join(', ')}.${didYouMean(typed, names)}`;
      throw new InputError(`${top.name} has no parameter ${typed} that can be set. ${mend}`, top);
    }
  }
  return given;
}

/** What these mean after a file's colon never changes. */
const RESERVED = /^(top|spec|ports|stages|adder)$/i;

/**
 * Of the names after a file's colon, those that set a parameter of its top module. `declared` are the module's and `taken`
 * the spec's. A name that both have is the spec's, unless only the module spells it just so, or the spec reads it.
 */
export function hdlNamesIn(
  given: ReadonlyMap<string, string>,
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
