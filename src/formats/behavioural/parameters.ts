// The parameters of a top module. They are set and read back in its text, which works alike in every front end.

import { bitLength } from '../../rns/integers.ts';
import { parseInteger } from '../../rns/notation.ts';
import { InputError } from '../../support/errors.ts';
import { inserted, type Token, type Tokens, textOf } from '../verilog/tokens.ts';
import { type Declarator, declaratorsOf, type Outline } from './outline.ts';

export interface Parameter extends Declarator {
  readonly isSettable: boolean;
}

export function parametersOf({ items }: Outline): Parameter[] {
  const lists = items.filter(({ kind, isGenerated }) => kind === 'parameter' && !isGenerated);
  return lists.flatMap((list) => {
    let isLocal = false;
    return declaratorsOf(list.tokens).map((declarator) => {
      const keyword = declarator.head[0]?.text;
      if (keyword === 'parameter' || keyword === 'localparam') isLocal = keyword === 'localparam';
      return { ...declarator, isSettable: !isLocal };
    });
  });
}

/** The tokens that change when parameters get these values: each to what stands in its place. */
export function settingEdits(
  parameters: readonly Parameter[],
  given: ReadonlyMap<string, string>,
): Map<Token, Tokens> {
  const edits = new Map<Token, Tokens>();
  for (const parameter of parameters) {
    const { name, value, last } = parameter;
    const text = given.get(name);
    if (text === undefined) {
      if (!value)
        throw new InputError(`parameter ${name} has no value. Give one with -G ${name}=VALUE.`, last);
      continue;
    }
    for (const token of value ?? []) edits.set(token, []);
    const literal = literalOf(text, parameter);
    edits.set(last, value ? [inserted(literal, last)] : [last, inserted(`= ${literal}`, last)]);
  }
  return edits;
}

/** Only a number, a name or a plain string may enter the text. */
function literalOf(text: string, { name, value = [], token }: Parameter): string {
  const integer = parseInteger(text);
  if (integer !== undefined) {
    const size = integer < 0n ? -integer : integer;
    return `${integer < 0n ? '-' : ''}${size < 2n ** 31n ? '' : `${bitLength(size) + 1}'sd`}${size}`;
  }
  if (/^(\d*'s?[bodh][\da-f_]+|-?\d+\.\d+|"[^"\\\n]*"|\w+::\w+)$/i.test(text)) return text;
  if (value[0]?.text[0] === '"' && !/["\\\n]/.test(text)) return `"${text}"`;
  // A name is taken from the package that the default comes from.
  if (/^[a-z_]\w*$/i.test(text)) return (/^\w+::(?=\w+$)/.exec(textOf(value))?.[0] ?? '') + text;
  const mend = `Give an integer, a constant like 8'hff, a name or a "string".`;
  throw new InputError(`${name}=${text} is not a value for a parameter. ${mend}`, token);
}

/** The wire that shows a parameter's value. */
export const probeOf = (index: number): string => `rnsgate_value_${index}`;

export function isInteger({ head, value = [], isArray }: Parameter): boolean {
  const written = textOf([...head, ...value]);
  return !isArray && !/\b(type|(short)?real(time)?|string)\b|"|'\s*\{|\d\.\d/.test(written);
}
