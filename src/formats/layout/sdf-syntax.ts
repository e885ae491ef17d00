import { InputError } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { lineAt } from '../text-file.ts';

/** What stands between two parentheses. */
export interface Form {
  /** Its first word in capitals, or nothing if it begins with a form. */
  readonly keyword: string;
  readonly items: readonly (string | Form)[];
  /** Its offset in the file. */
  readonly at: number;
}

export const formsIn = ({ items }: Form): Form[] => items.filter((item) => typeof item !== 'string');
export const wordsIn = ({ items }: Form): string[] => items.filter((item) => typeof item === 'string');

/** The entries of a `DELAYFILE`, one at a time, so that a long file is never a tree as a whole. */
export function* entriesOf(text: string, file: string): Generator<Form> {
  const words = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"[^"\n]*"|[()]|(?:\\.|[^\s()\\])+|\S/g;
  const refuse = (message: string, at: number): never => {
    throw new InputError(message, { file, line: lineAt(text, at) });
  };
  const open: { items: (string | Form)[]; at: number }[] = [];
  let isWhole = false;
  for (let match = words.exec(text); match; match = words.exec(text)) {
    const [word, at] = [match[0], match.index];
    if (word.startsWith('//') || (word.startsWith('/*') && word.length > 2)) continue;
    if (
      open.length === 0
        ? word !== '('
        : open.length === 1 && open[0].items.length === 0 && !/^delayfile$/i.test(word)
    )
      refuse('this stands outside (DELAYFILE ...). Give an SDF file.', at);
    if (word === '(') {
      if (open.push({ items: [], at }) > LIMITS.nesting)
        refuse(`forms nest deeper than the limit of ${LIMITS.nesting}. Check the file.`, at);
    } else if (word === ')') {
      const { items, at: start } = open.pop() as (typeof open)[number];
      const form = { keyword: typeof items[0] === 'string' ? items[0].toUpperCase() : '', items, at: start };
      if (open.length === 1) yield form;
      else open.at(-1)?.items.push(form);
      isWhole = open.length === 0;
    } else open[open.length - 1].items.push(word);
  }
  if (!isWhole) refuse('the file is cut short. Check that it is complete.', open.at(-1)?.at ?? 0);
}
