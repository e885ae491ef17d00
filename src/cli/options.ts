import type { DesignOptions } from '../design/design.ts';
import { BUNDLED_LIBRARIES, DEFAULT_LIBRARY } from '../design/libraries.ts';
import { FORMATS } from '../report/render.ts';
import { parseInteger } from '../rns/notation.ts';
import { InputError } from '../support/errors.ts';
import { didYouMean } from '../support/suggest.ts';
import type { ValuesOf } from './command.ts';
import { warn } from './terminal.ts';

interface ValueOption<T> {
  readonly type: 'string';
  readonly requiresArg: true;
  readonly describe: string;
  readonly coerce: (given: string | string[]) => T;
}

/** An option with one value. Every value is taken as text, since yargs would round a large integer. */
function single<T>(describe: string, parse: (text: string) => T): ValueOption<T> {
  return {
    type: 'string',
    requiresArg: true,
    describe,
    coerce: (given) => parse([given].flat().at(-1) as string),
  };
}

export const text = (describe: string): ValueOption<string> => single(describe, String);

export function repeatable(describe: string): ValueOption<string[]> {
  return { type: 'string', requiresArg: true, describe, coerce: (given) => [given].flat() };
}

export function wholeNumber(flag: string, describe: string, min: number, max = 2 ** 48): ValueOption<number> {
  return single(describe, (given) => {
    const value = /^\d+e\d+$/i.test(given) ? Number(given) : Number(parseInteger(given));
    if (value >= min && value <= max) return value;
    throw new InputError(`--${flag} ${given} is not allowed. Give an integer from ${min} to ${max}.`);
  });
}

export function positiveNumber(flag: string, describe: string): ValueOption<number> {
  return single(describe, (given) => {
    if (Number.isFinite(Number(given)) && Number(given) > 0) return Number(given);
    throw new InputError(`--${flag} ${given} is not allowed. Give a number above 0, such as 2.5.`);
  });
}

export function oneOf<const T extends string>(
  flag: string,
  describe: string,
  choices: readonly T[],
): ValueOption<T> {
  return single(`${describe}: ${choices.join(', ')}`, (given) => {
    const match = choices.find((choice) => choice === given.toLowerCase());
    if (match) return match;
    throw new InputError(
      `--${flag} ${given} is not one of ${choices.join(', ')}.${didYouMean(given, choices)}`,
    );
  });
}

export const outputOptions = {
  format: oneOf('format', 'Output format', FORMATS),
  output: { ...text('Write to this file; its name implies the format'), alias: 'o' },
} as const;

export const designOptions = {
  library: {
    ...repeatable(`${BUNDLED_LIBRARIES.join(', ')} or a file (default ${DEFAULT_LIBRARY})`),
    alias: 'l',
  },
  top: text('The top module of a netlist file'),
  fold: { type: 'boolean', describe: 'Fold constants while building; --no-fold keeps every cell' },
  'file-delays': { type: 'boolean', describe: "Use a Verilog file's # delays in place of the library's" },
} as const;

export const runOptions = {
  seed: wholeNumber('seed', 'Seed of the random stimulus (default 1)', 0, 2 ** 32 - 1),
} as const;

export const verifyOptions = {
  exhaustive: { type: 'boolean', describe: 'Try every valid input, however long that takes' },
} as const;

export const timingOptions = {
  period: positiveNumber('period', 'The time by which outputs and register inputs are required'),
  paths: wholeNumber('paths', 'How many of the worst paths to give (default 1)', 1, 10_000),
} as const;

export const switchingOptions = {
  vectors: text('Simulate the vectors in this CSV file'),
  'delay-mode': oneOf('delay-mode', 'Whether cells swallow short pulses', ['inertial', 'transport']),
} as const;

export const depthOption = {
  depth: wholeNumber('depth', 'How many levels of blocks to show (default 2)', 1, 256),
} as const;

export function designSettings(values: ValuesOf<typeof designOptions>): DesignOptions {
  return { top: values.top, fold: values.fold, fileDelays: values['file-delays'], warn };
}

/** Throws if more than one of some options was given. */
export function atMostOne(values: Readonly<Record<string, unknown>>, ...flags: string[]): void {
  const given = flags.filter((flag) => values[flag] !== undefined && values[flag] !== false);
  if (given.length > 1) throw new InputError(`--${given[0]} and --${given[1]} exclude each other. Give one.`);
}
