import { existsSync, realpathSync, statSync } from 'node:fs';
import type { runOptions } from '../api/options/design.ts';
import { atMostOne, type SettingsOf } from '../api/options/kinds.ts';
import { identifyStudy, runShard, runStudy, slurmScript, type Work } from '../api/studies.ts';
import { InputError } from '../support/errors.ts';
import { packageFile } from '../support/package-files.ts';
import { EXIT, type ExitCode, exitFor } from './command.ts';
import { terminalHost } from './host.ts';
import { DEFAULT_SHARDS, type sharingOptions } from './options.ts';
import { writeTo } from './output.ts';
import { checkPresentation, PRESENTATION_FLAGS, type Presentation, present } from './presentation.ts';
import { say, warn } from './terminal.ts';

type Values = Presentation & SettingsOf<typeof sharingOptions & typeof runOptions>;

/** MaxArraySize is 1001 by default, and the last index is one less. */
const MOST_TASKS_BY_DEFAULT = 1000;

/** Runs a study whole, or one shard of it, or writes the script that runs it on Slurm. */
export async function conduct(work: Work, values: Values): Promise<ExitCode> {
  checkPresentation(values);
  atMostOne(values, 'shard', 'slurm');
  if (values.shards !== undefined && !values.slurm && !values.shard)
    throw new InputError('--shards goes with --slurm. Add that.');
  const { output, shard } = values;
  const host = terminalHost(values);
  if (values.slurm) return writeScript(await identifyStudy(work, values, host), values);

  const settings = { ...values, resultFile: isPlainFile(output) ? output : undefined };
  if (!shard) return runStudy(work, settings, host, (answer) => present(answer, values));
  const commandLine = process.argv
    .slice(2)
    .join('\0')
    .replace(/--threads\0\d+/, '');
  const write = (text: string): Promise<void> => writeTo(output, (file) => file.write(text));
  return exitFor(await runShard(work, { shard, commandLine }, settings, host, write));
}

function isPlainFile(output?: string): output is string {
  if (output === undefined || output === '-' || output.startsWith('/dev/')) return false;
  return !existsSync(output) || statSync(output).isFile();
}

/** `-o` names the script if it ends like one, and otherwise the result of the merge. */
async function writeScript(identity: string, values: Values): Promise<ExitCode> {
  const scriptFile = /\.(sh|sbatch|slurm)$/i.test(values.output ?? '') ? values.output : undefined;
  const shardFolder = `./rnsgate-${identity.slice(0, 8)}`;
  const output =
    (scriptFile ? undefined : values.output) ?? `${shardFolder}/result.${values.format ?? 'txt'}`;
  const merging: Presentation = { ...values, output };
  const script = slurmScript({
    program: [process.execPath, realpathSync(packageFile('dist', 'cli.js'))],
    args: process.argv.slice(2).filter((arg) => !/^--slurm(=|$)/.test(arg)),
    mergeArgs: PRESENTATION_FLAGS.flatMap((flag) =>
      merging[flag] === undefined ? [] : [`--${flag}=${merging[flag]}`],
    ),
    shards: values.shards ?? DEFAULT_SHARDS,
    workingFolder: process.cwd(),
    shardFolder,
  });
  if ((values.shards ?? 0) > MOST_TASKS_BY_DEFAULT) {
    warn(
      `Slurm takes more than ${MOST_TASKS_BY_DEFAULT} shards only where MaxArraySize is raised. See "scontrol show config", or use fewer.`,
    );
  }
  await writeTo(scriptFile, (file) => file.write(script));
  say(`submit the script with sbatch. The result will be ${output}.`);
  return EXIT.done;
}
