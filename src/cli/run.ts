import parse from 'yargs-parser';
import { asInputError, OscillationError } from '../api/errors.ts';
import { flagOf, type OptionSet, readOptions, toggle } from '../api/options/kinds.ts';
import { InputError } from '../support/errors.ts';
import { watchingInputs } from '../support/inputs.ts';
import { didYouMean } from '../support/suggest.ts';
import { type Command, EXIT, type ExitCode } from './command.ts';
import { COMMANDS } from './commands/index.ts';
import { endProgress, say } from './terminal.ts';

const nameOf = (command: Command): string => command.usage.split(' ')[0];

/** Runs a command line. Every failure ends as one line on standard error and an exit code. */
export async function run(args: readonly string[]): Promise<ExitCode> {
  try {
    return await watchingInputs(() => dispatch(args));
  } catch (thrown) {
    const error = asInputError(thrown) ?? thrown;
    if (error instanceof InputError || error instanceof OscillationError) {
      say(error.message);
      return error instanceof InputError ? EXIT.badInput : EXIT.wrongCircuit;
    }
    if (process.env.RNSGATE_DEBUG) throw error;
    say(`internal error: ${String(error)}. Please report it; RNSGATE_DEBUG=1 shows where it arose.`);
    return EXIT.internalError;
  } finally {
    endProgress();
  }
}

async function dispatch(args: readonly string[]): Promise<ExitCode> {
  const [first = '--help', ...rest] = args;
  if (first === 'help') return dispatch([...rest.slice(0, 1), '--help']);
  const command = COMMANDS.find((each) => nameOf(each) === first);
  if (command) return runCommand(command, rest);

  if (args.includes('--version') && args.includes('--verbose')) {
    await (await import('./help.ts')).printSurroundings();
    return EXIT.done;
  }
  if (!['--help', '-h', '--version'].includes(first)) {
    const hint = didYouMean(first, COMMANDS.map(nameOf));
    throw new InputError(`there is no command ${first}. Run "rnsgate --help" for them all.${hint}`);
  }
  await (await import('./help.ts')).printOverview(COMMANDS, first);
  return EXIT.done;
}

/** With the parser inside yargs. The rest of yargs takes longer to load than a small job to run, so it only prints help. */
function parseOptions(args: readonly string[], options: OptionSet): parse.DetailedArguments {
  const entries = Object.entries({ ...options, help: { ...toggle(''), alias: 'h' } });
  const flagsThat = (takeValues: boolean): string[] =>
    entries.filter(([, { read }]) => Boolean(read) === takeValues).map(([name]) => flagOf(name));
  // As in simulators, these four may be joined to their values: -DWIDE, -GN=8.
  const parted = args.flatMap((arg) => (/^-[DGIy][^=]/.test(arg) ? [arg.slice(0, 2), arg.slice(2)] : arg));
  return parse.detailed(parted, {
    string: flagsThat(true),
    boolean: flagsThat(false),
    alias: Object.fromEntries(entries.map(([name, { alias = [] }]) => [flagOf(name), [alias].flat()])),
    narg: Object.fromEntries(flagsThat(true).map((flag) => [flag, Number.NaN])),
    configuration: {
      'parse-positional-numbers': false,
      'camel-case-expansion': false,
      'dot-notation': false,
    },
  });
}

async function runCommand(command: Command, args: readonly string[]): Promise<ExitCode> {
  const { argv, error } = parseOptions(args, command.options);
  const { _: operands, help, h: _alias, ...values } = argv;
  if (help) {
    await (await import('./help.ts')).printHelp(command);
    return EXIT.done;
  }
  if (error) {
    throw new InputError(
      error.message.replace(
        /^Not enough arguments following: (.*)/,
        'the option $1 needs a value. Give it one.',
      ),
    );
  }
  const given = Object.keys(command.options).map((name) => [name, values[flagOf(name)]]);
  const settings = readOptions(command.options, Object.fromEntries(given));

  const seeHelp = `See "rnsgate ${nameOf(command)} --help".`;
  const flags = Object.entries(command.options).flatMap(([name, { alias = [] }]) =>
    [flagOf(name), alias].flat(),
  );
  const unknown = Object.keys(values).find((flag) => !flags.includes(flag));
  if (unknown !== undefined) {
    const dashed = (flag: string): string => (flag.length === 1 ? `-${flag}` : `--${flag}`);
    throw new InputError(
      `${nameOf(command)} has no option ${dashed(unknown)}. ${seeHelp}${didYouMean(dashed(unknown), flags.map(dashed))}`,
    );
  }
  const slots = command.usage.split(' ').slice(1);
  const needed = slots.filter((slot) => slot.startsWith('<'));
  if (operands.length < needed.length) {
    throw new InputError(`${needed[operands.length]} is missing. Try "rnsgate ${command.examples[0][0]}".`);
  }
  if (operands.length > slots.length && !command.usage.includes('..')) {
    throw new InputError(`${operands[slots.length]} is one argument too many. ${seeHelp}`);
  }
  return command.run(operands.map(String), settings);
}
