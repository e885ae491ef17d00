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
import { folderWith, refusal, rnsgate } from '../../support/cli.ts';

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
  const recalled = async () =>
    (await Promise.all(jobs.map((job) => open().recall(job, () => true)))).filter(Boolean);
  expect(await recalled()).toHaveLength(3);
  appendFileSync(join(folder, 'h.csv'), '2\n');
  expect(await recalled()).toEqual([]);
});

test('a journal forgets a job whose constraints have changed', async () => {
  const folder = folderWith({ 'c.sdc': 'create_clock -name c -period 50' });
  const sdc = join(folder, 'c.sdc');
  const jobs = jobsOf(await planComparison(['adder/eac:n=2'], { conditions: { sdc } }));
  const run = async () => {
    const journal = new Journal(join(folder, 'journal'), '');
    await jobRunner({ journal })(jobs, '');
    return journal.recalled;
  };
  expect([await run(), await run()]).toEqual([0, 1]);
  writeFileSync(sdc, 'create_clock -name c -period 5');
  expect(await run()).toBe(0);
});

const INCLUDED = {
  'top.v': '`include "core.v"\nmodule top (input a, b, output [1:0] y); core u (a, b, y); endmodule',
  'core.v': 'module core (input a, b, output [1:0] y); xor (y[0], a, b); and (y[1], a, b); endmodule',
};
const IMPORTED = {
  'top.mjs': `import { cat, defineCircuit, specs } from 'rnsgate'; import { gate } from './between.cjs';
    export default defineCircuit({ id: 'mine', title: 'Mine', parameters: {}, spec: () => specs.add(1),
      build: (c, { a, b }) => ({ y: cat(c[gate](a[0], b[0]), c.xor(a[0], b[0])) }) });`,
  'between.cjs': "exports.gate = require('./core.cjs');",
  'core.cjs': "module.exports = 'and';",
};

test.each([
  ['top.v --spec add:width=1', 'core.v', INCLUDED],
  ['top.mjs', 'core.cjs', IMPORTED],
])('%s: %s is an input too', (design, core, files) => {
  const cwd = folderWith(files);
  const shard = (i) => rnsgate(`verify ${design} --exhaustive --shard ${i}/2 -o ${i}.json`, { cwd });
  expect([shard(1).status, shard(2).status]).toEqual([0, 0]);
  expect(shard(1).stderr).toMatch('holds this shard already');
  expect(rnsgate(`area ${design} -o ${core}`, { cwd }).stderr).toMatch('also reads');
  writeFileSync(join(cwd, core), files[core].replace('and', 'nor'));
  expect(refusal('merge 1.json 2.json', { cwd })).toMatch(`${core}: it has changed`);
  expect(shard(1).status).toBe(1);
  expect(refusal('merge 1.json 2.json', { cwd })).toMatch(`${core} changed between`);
});

test("the merge job gets the array's account and partition, and a refusal stops no shard", () => {
  const cwd = folderWith();
  writeFileSync(join(cwd, 'sbatch'), '#!/bin/sh\necho "$@"; exit 1\n', { mode: 0o755 });
  const batch = { program: ['echo'], args: ['ran'], mergeArgs: [], shards: 2 };
  writeFileSync(join(cwd, 'job.sh'), slurmScript({ ...batch, workingFolder: cwd, shardFolder: './s' }));
  const task = { SLURM_ARRAY_TASK_ID: '1', SLURM_ARRAY_TASK_MIN: '1', SLURM_ARRAY_JOB_ID: '7' };
  const env = {
    PATH: `${cwd}:${process.env.PATH}`,
    SLURM_JOB_ACCOUNT: 'lab',
    SLURM_JOB_PARTITION: 'short',
    ...task,
  };
  const { stdout } = spawnSync('bash', ['job.sh'], { cwd, env, encoding: 'utf8' });
  expect(stdout).toMatch(/--account=lab --partition=short \S+ merge\nran /);
  expect(rnsgate('compare adder/eac --slurm --shards 1001').stderr).toMatch('MaxArraySize');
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
