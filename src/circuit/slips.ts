import { choice, type Parameter } from './parameters.ts';

/** Which of a paper's slips to build: none, all, or the one of this name. */
export type Printed<Slip extends string> = boolean | Slip;

/** The `printed` parameter of a circuit with several errata, since one of them can hide the others. */
export function printedSlips<const Slip extends string>(slips: readonly Slip[]): Parameter<Printed<Slip>> {
  const about = 'build the circuit as published: with all its errata, or with the one named';
  const words = choice(['false', 'true', ...slips], { about });
  return {
    ...words,
    quiet: true,
    initial: () => false,
    parse(text, name, earlier) {
      const word = text === '0' ? 'false' : text === '1' ? 'true' : words.parse(text, name, earlier);
      return word === 'false' || word === 'true' ? word === 'true' : word;
    },
    format: String,
  };
}

export function hasSlip<Slip extends string>(printed: Printed<Slip>, slip: NoInfer<Slip>): boolean {
  return printed === true || printed === slip;
}
