import { readFileSync } from 'node:fs';
import yargs from 'yargs';
import { blameUserModule } from '../design/user-module.ts';
import { OscillationError } from '../sim/event-driven.ts';
import { InputError } from '../support/errors.ts';
import { packageFile } from '../support/package-files.ts';
import { didYouMean } from '../support/suggest.ts';
import { type Command, EXIT, type ExitCode } from './command.ts';
import { COMMANDS } from './commands/index.ts';
import { endProgress, say } from './terminal.ts';

const EPILOGUE =
  'A design is a catalogue id with parameters (reverse/majd:n=8,k=0), a netlist file, or a circuit\n' +
  'module (./mine.mjs:n=8). Exit 0: done. Exit 1: the circuit is wrong. Exit 2: bad usage or input.';

const nameOf = (command: Command): string => command.usage.split(' ')[0];

/** Runs a command line. Every failure ends as one line on standard error and an exit code. */
export async function run(args: readonly string[]): Promise<ExitCode> {
  try {
    return await dispatch(args);
  } catch (thrown) {
    const error = (thrown instanceof InputError ? undefined : blameUserModule(thrown)) ?? thrown;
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
  const parser = yargs(command ? rest : [first])
    .scriptName('rnsgate')
    .locale('en')
    .wrap(100)
    .exitProcess(false)
    .alias('help', 'h')
    .parserConfiguration({
      'parse-positional-numbers': false,
      'camel-case-expansion': false,
      'dot-notation': false,
    })
    .fail((message) => {
      throw new InputError(
        message.replace(/^Not enough arguments following: (.*)/, 'the option $1 needs a value. Give it one.'),
      );
    });
  if (command) return runCommand(command, parser);

  if (!['--help', '-h', '--version'].includes(first)) {
    const hint = didYouMean(first, COMMANDS.map(nameOf));
    throw new InputError(`there is no command ${first}. Run "rnsgate --help" for them all.${hint}`);
  }
  for (const { usage, summary } of COMMANDS) parser.command(usage, summary);
  for (const { examples } of COMMANDS.slice(0, 3)) parser.example(`$0 ${examples[0][0]}`, examples[0][1]);
  const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8'));
  await parser.usage('$0 <command> [options]').version(version).epilogue(EPILOGUE).parse();
  return EXIT.done;
}

async function runCommand(command: Command, parser: ReturnType<typeof yargs>): Promise<ExitCode> {
  parser.usage(`$0 ${command.usage} [options]\n\n${command.summary}`).version(false).options(command.options);
  for (const [line, about] of command.examples) parser.example(`$0 ${line}`, about);
  const { _: operands, $0: _program, ...values } = await parser.epilogue(EPILOGUE).parse();
  if (values.help) return EXIT.done;

  const seeHelp = `See "rnsgate ${nameOf(command)} --help".`;
  const flags = Object.entries(command.options).flatMap(([flag, { alias = [] }]) => [flag, alias].flat());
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
  return command.run(operands.map(String), values);
}
