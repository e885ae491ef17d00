import type { InferredOptionTypes, Options } from 'yargs';

export const EXIT = { done: 0, wrongCircuit: 1, badInput: 2, internalError: 3 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export type OptionSet = Readonly<Record<string, Options>>;
export type ValuesOf<O extends OptionSet> = InferredOptionTypes<{ -readonly [Name in keyof O]: O[Name] }>;

/** One command of the command line. */
export interface Command<O extends OptionSet = OptionSet> {
  /** The name, then its operands: `<one>`, `[optional]` or `<several..>`. */
  readonly usage: string;
  readonly summary: string;
  readonly options: O;
  readonly examples: readonly (readonly [line: string, about: string])[];
  run(operands: readonly string[], options: ValuesOf<O>): Promise<ExitCode>;
}

/** Declares a command. The types of the values that `run` gets follow from `options`. */
export function defineCommand<const O extends OptionSet>(command: Command<O>): Command {
  return command as unknown as Command;
}
