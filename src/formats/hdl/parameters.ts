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
