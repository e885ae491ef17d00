import { auto, param, type Word } from 'rnsgate';

/** The parameters that steer the search for a converter. */
export const searchParameters = {
  goal: param.choice(auto.GOALS, { about: 'what the search keeps least, in unit gates' }),
  effort: {
    ...param.integer({
      about: 'thousands of cells that trial circuits may take',
      min: 0,
      max: 100_000,
      default: 100,
    }),
    quiet: true,
  },
  adder: param.adder('auto'),
  finalist: {
    ...param.integer({
      about: 'which of the finalists to build; with a library, the best in it',
      min: 1,
      max: auto.FINALIST_COUNT,
      default: 1,
    }),
    quiet: true,
  },
};

/** The number that a code in 0..range-1 stands for when the upper half of the range is negative. */
export const signedValue = (code: bigint, range: bigint): bigint =>
  2n * code >= range ? code - range : code;

/** Words as the ports `x1`, `x2`... */
export const numbered = (letter: string, words: readonly Word[]): Record<string, Word> =>
  Object.fromEntries(words.map((word, i) => [`${letter}${i + 1}`, word]));
