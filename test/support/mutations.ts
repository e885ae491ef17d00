import { expect } from 'vitest';
import { InputError } from '../../src/support/errors.ts';
import { Random } from '../../src/support/random.ts';

/** FUZZ_ROUNDS=100000 runs longer. */
export const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 500);
const ODD_TOKENS = [
  ...'0 1 -1 65536 4294967296 99999999999999999999 1e999 0.5 null [] {} "" __proto__ constructor'.split(' '),
  ...'( ) [ ] { } " \' \\ ` , ; : = # . - ~ /* (* \n \0 é'.split(' '),
];

/** A few cuts, copies, swaps and odd tokens. */
export function mutate(text, random) {
  const tokens = text.match(/"[^"\n]*"|\w+|[\s\S]/g);
  const pick = (list) => list[random.index(list.length)];
  for (let left = 1 + random.index(3); left > 0 && tokens.length > 0; left--) {
    const at = random.index(tokens.length);
    const alike = tokens.filter(
      (token) => /^\d/.test(token) === /^\d/.test(tokens[at]) && token.length > 1 === tokens[at].length > 1,
    );
    pick([
      () => tokens.splice(at, 1 + random.index(4)),
      () => tokens.splice(at, 1, pick(alike)),
      () => tokens.splice(at, 1, pick(alike)),
      () => tokens.splice(at, random.index(2), pick(ODD_TOKENS)),
      () => tokens.splice(random.index(tokens.length), 0, ...tokens.slice(at, at + random.index(30))),
      () => tokens.splice(at, 1, String.fromCharCode(random.index(256))),
      () => random.index(4) === 0 && tokens.splice(at),
    ])();
  }
  return tokens.join('');
}

/** Gives a reader seeded mutations of a sample. Some must be refused, each with its file and line, and some read. */
export function expectAnswerOrLocatedError(sample, read) {
  const random = new Random(1);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const text = mutate(sample, random);
    try {
      read(text);
    } catch (error) {
      refused++;
      if (!(error instanceof InputError && /^[\w.]+:[1-9]\d*: /.test(error.message)))
        expect.fail(`${error.stack}\non\n${text}`);
    }
  }
  expect(refused).toBeGreaterThan(0);
  expect(refused).toBeLessThan(ROUNDS);
}
