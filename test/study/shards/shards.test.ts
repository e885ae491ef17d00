import { spawnSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jobsOf } from '../../../src/study/compare/job.ts';
import { planComparison } from '../../../src/study/compare/plan.ts';
import { jobRunner } from '../../../src/study/shards/jobs.ts';
import { Journal } from '../../../src/study/shards/journal.ts';
import { mergeShards, shardText, shareOf } from '../../../src/study/shards/shard-file.ts';
import { slurmScript } from '../../../src/study/shards/slurm.ts';
import { contextOf } from '../../../src/study/shards/study.ts';
import { folderWith, rnsgate } from '../../support/cli.ts';

test.each([
  ['compare adder/eac:n=2..4 reverse/akama:n=2,printed=true --format json', 1],
  ['verify reverse/akama:n=2,printed=true --exhaustive --format json', 1],
  ['verify reverse/akama:n=2 --exhaustive --format text', 0],
])('the shards of "%s" merge to the bytes of a plain run', (line, status) => {
  const cwd = folderWith();
  for (const i of [1, 2]) rnsgate(`${line} --shard ${i}/2 -o ${i}.json`, { cwd });
  const merged = rnsgate(`merge 2.json 1.json --format ${line.split(' ').at(-1)}`, { cwd });
  expect(merged).toMatchObject({ status, stdout: rnsgate(line).stdout, stderr: '' });
  expect(readdirSync(cwd)).toEqual(['1.json', '2.json']);
});

const plan = await planComparison(['adder/eac:n=2..4']);
const outcomes = await jobRunner()(jobsOf(plan), '');

function shardFile(index, count, changes = {}) {
  const shard = { index, count };
  return shardText({
    shard,
    context: '',
    command: '',
    study: { kind: 'compare', plan },
    outcomes: shareOf(outcomes, shard),
    ...changes,
  });
}

test.each([
  ['missing shards', [shardFile(2, 4)], /the shards 1\/4, 3\/4, 4\/4 are missing/],
  ['a shard given twice', [shardFile(1, 2), shardFile(1, 2)], /this is shard 1\/2, as .* is/],
  [
    'other files behind the same names',
    [shardFile(1, 2), shardFile(2, 2, { context: 'x' })],
    /another study/,
  ],
  [
    'another seed',
    [
      shardFile(1, 2),
      shardFile(2, 2, { study: { kind: 'compare', plan: { ...plan, conditions: { seed: 2 } } } }),
    ],
    /another study/,
  ],
  ['an edited shard', [shardFile(1, 1).replace('"proved"', '"tested"')], /was changed/],
  ['a shard cut short', [shardFile(1, 1).slice(0, 500)], /not a whole shard file/],
  ['a later version', [shardFile(1, 1).replace('"version":1', '"version":2')], /Upgrade rnsgate/],
  ['a plain result', ['{"schema": 1}'], /not a shard file/],
])('merge refuses %s', (_, texts, message) => {
  const folder = folderWith({ ...texts });
  expect(() => mergeShards(texts.map((_, i) => join(folder, String(i))))).toThrow(message);
});

test('a journal gives back finished jobs, but not one cut short or one whose files have changed', async () => {
  const folder = folderWith({ 'h.csv': '1\n' });
  const [file, jobs] = [join(folder, 'journal'), jobsOf(plan)];
  const open = () => new Journal(file, contextOf([`datapath/fir:h=@${join(folder, 'h.csv')}`]));
  await jobRunner({ journal: open() })(jobs.slice(0, 2), '');
  writeFileSync(file, readFileSync(file, 'utf8').slice(0, -10));
  const journal = open();
  expect(await jobRunner({ journal })(jobs, '')).toEqual(outcomes);
  expect(journal.recalled).toBe(1);
  expect(jobs.filter((job) => open().recall(job))).toHaveLength(3);
  appendFileSync(join(folder, 'h.csv'), '2\n');
  expect(jobs.filter((job) => open().recall(job))).toEqual([]);
});

test("a user's words reach a Slurm task as they are", () => {
  const args = ["it's $(touch oops) `touch oops`", 'a\n#SBATCH b', '*', '=1+1;'];
  const cwd = folderWith();
  const program = ['printf', '%s\\0'];
  writeFileSync(
    join(cwd, 'job.sh'),
    slurmScript({ program, args, mergeArgs: [], shards: 3, workingFolder: cwd, shardFolder: './s' }),
  );
  const env = {
    ...process.env,
    SLURM_ARRAY_TASK_ID: '2',
    SLURM_ARRAY_TASK_MIN: '1',
    SLURM_CPUS_PER_TASK: '',
  };
  const { stdout } = spawnSync('bash', ['job.sh'], { cwd, env, encoding: 'utf8' });
  expect(stdout.split('\0')).toEqual([
    ...args,
    '--threads',
    '1',
    '--shard',
    '2/3',
    '--output=./s/2-of-3.json',
    '',
  ]);
  expect(readdirSync(cwd)).toEqual(['job.sh', 's']);
});
