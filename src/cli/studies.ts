import { existsSync, realpathSync, statSync } from 'node:fs';
import type { Outcome } from '../study/comparison-job.ts';
import { isWrong } from '../study/ranking.ts';
import { digest } from '../study/shards/codec.ts';
import { jobRunner, type RunJobs } from '../study/shards/jobs.ts';
import { Journal } from '../study/shards/journal.ts';
import { identityOf, readShard, type Shard, shardText, shareOf } from '../study/shards/shard-file.ts';
import { slurmScript } from '../study/shards/slurm.ts';
import { contextOf, jobsOfStudy, type Study } from '../study/shards/study.ts';
import { InputError } from '../support/errors.ts';
import { packageFile } from '../support/package-files.ts';
import { EXIT, type ExitCode, type ValuesOf } from './command.ts';
import { atMostOne } from './options/kinds.ts';
import { type runOptions, runSettings } from './options/run.ts';
import { DEFAULT_SHARDS, type sharingOptions } from './options/sharing.ts';
import { writeTo } from './output.ts';
import { PRESENTATION_FLAGS, type Presentation, present } from './presentation.ts';
import { say } from './terminal.ts';

type Values = Presentation &
  ValuesOf<typeof sharingOptions & typeof runOptions> & { readonly library?: readonly string[] };

/**
 * Runs a study whole, or one shard of it, or writes the script that runs it on Slurm. `texts` are the designs
 * that the user named. While a run with `-o FILE` lasts, FILE.journal holds what is finished.
 */
export async function conduct(
  texts: readonly string[],
  values: Values,
  plan: (run: RunJobs) => Promise<Study>,
): Promise<ExitCode> {
  atMostOne(values, 'shard', 'slurm');
  if (values.shards !== undefined && !values.slurm && !values.shard)
    throw new InputError('--shards goes with --slurm. Add that.');
  const { output, shard } = values;
  const context = contextOf(texts, values.library);
  const journal =
    isPlainFile(output) && !values.slurm ? new Journal(`${output}.journal`, context) : undefined;
  const earlier = shard && isPlainFile(output) ? finishedShard(output) : undefined;
  // A shard that was merely asked for again is known by its command line, before any planning.
  const command = digest(
    JSON.stringify([
      context,
      process.argv
        .slice(2)
        .join('\0')
        .replace(/--threads\0\d+/, ''),
    ]),
  );
  if (earlier?.command === command) {
    say(`${output} holds this shard already.`);
    return exitCodeOf(earlier.outcomes);
  }

  const run = jobRunner({ ...runSettings(values), journal });
  const study = await plan(run);
  if (values.slurm) return writeScript(identityOf({ context, study, shard: { index: 1, count: 1 } }), values);

  const jobs = jobsOfStudy(study);
  const outcomes = await run(
    shard ? shareOf(jobs, shard) : jobs,
    study.kind === 'verify' ? 'verifying' : 'measuring',
  );
  if (journal?.recalled) say(`resumed: ${journal.recalled} finished jobs came from ${output}.journal.`);
  if (shard)
    await writeTo(output, (file) => file.write(shardText({ shard, context, command, study, outcomes })));
  const exit = shard ? exitCodeOf(outcomes) : await present(study, outcomes, values);
  journal?.discard();
  return exit;
}

function isPlainFile(output?: string): output is string {
  if (output === undefined || output === '-' || output.startsWith('/dev/')) return false;
  return !existsSync(output) || statSync(output).isFile();
}

function finishedShard(file: string): Shard | undefined {
  try {
    return readShard(file);
  } catch {
    return undefined;
  }
}

function exitCodeOf(outcomes: readonly Outcome[]): ExitCode {
  return outcomes.some((outcome) => 'report' in outcome && isWrong(outcome.report))
    ? EXIT.wrongCircuit
    : EXIT.done;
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
  await writeTo(scriptFile, (file) => file.write(script));
  say(`submit the script with sbatch. The result will be ${output}.`);
  return EXIT.done;
}
