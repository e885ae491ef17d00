import type { OptionSet, SettingsOf } from '../api/options/kinds.ts';

export const EXIT = { done: 0, wrongCircuit: 1, badInput: 2, internalError: 3, undecided: 4 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export const exitFor = (failed?: boolean, undecided?: boolean): ExitCode =>
  failed ? EXIT.wrongCircuit : undecided ? EXIT.undecided : EXIT.done;

/** One command of the command line. */
export interface Command<O extends OptionSet = OptionSet> {
  /** The name, then its operands: `<one>`, `[optional]` or `<several..>`. */
  readonly usage: string;
  readonly summary: string;
  readonly options: O;
  readonly examples: readonly (readonly [line: string, about: string])[];
  run(operands: readonly string[], settings: SettingsOf<O>): Promise<ExitCode>;
}

/** Declares a command. The types of the values that `run` gets follow from `options`. */
export function defineCommand<const O extends OptionSet>(command: Command<O>): Command {
  return command as unknown as Command;
}
