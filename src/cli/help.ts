import { readFileSync } from 'node:fs';
import yargs, { type Argv } from 'yargs';
import { flagOf } from '../api/options/kinds.ts';
import { packageFile } from '../support/package-files.ts';
import type { Command } from './command.ts';

const EPILOGUE =
  'A design is a catalogue id with parameters (reverse/majd:n=8,k=0), a netlist file, or a circuit\n' +
  'module (./mine.mjs:n=8). Exit 0: done. Exit 1: the circuit is wrong. Exit 2: bad usage or input.';

const printerFor = (flag: string): Argv =>
  yargs([flag])
    .scriptName('rnsgate')
    .locale('en')
    .wrap(100)
    .exitProcess(false)
    .alias('help', 'h')
    .epilogue(EPILOGUE);

/** Answers `--help` or `--version`, given with no command. */
export async function printOverview(commands: readonly Command[], flag: string): Promise<void> {
  const printer = printerFor(flag);
  for (const { usage, summary } of commands) printer.command(usage, summary);
  for (const { examples } of commands.slice(0, 3)) printer.example(`$0 ${examples[0][0]}`, examples[0][1]);
  await printer
    .usage('$0 <command> [options]')
    .version('version', 'Show the version; with --verbose, the engine and outside tools too', ownVersion())
    .parse();
}

const ownVersion = (): string => JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).version;

/** Answers `--version --verbose`. */
export async function printSurroundings(): Promise<void> {
  const found = await (await import('../api/version.ts')).surroundings();
  process.stdout.write(`${ownVersion()}\n${found.map(([name, text]) => `${name}: ${text}\n`).join('')}`);
}

export async function printHelp({ usage, summary, options, examples }: Command): Promise<void> {
  const printer = printerFor('--help').usage(`$0 ${usage} [options]\n\n${summary}`).version(false);
  for (const [name, { describe, alias, read }] of Object.entries(options))
    printer.option(flagOf(name), { describe, alias, type: read ? 'string' : 'boolean' });
  for (const [line, about] of examples) printer.example(`$0 ${line}`, about);
  await printer.parse();
}
