import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, folderWith, json, output, refusal, rnsgate } from '../support/cli.ts';

test('the JSON of report and describe keeps its keys', () => {
  const number = expect.any(Number);
  expect(json('report reverse/majd:n=2')).toMatchObject({
    schema: 1,
    design: 'reverse/majd:n=2,k=0,adder=sklansky',
    library: 'unit-gate',
    verification: { status: 'proved', vectors: '1860' },
    area: { total: number, unit: 'gates', cells: { FA: number } },
    timing: { delay: number, unit: 'gate delays', slack: null, path: expect.any(Array) },
    power: { toggles: number, glitchToggles: number, energy: number, unit: 'gate switchings' },
  });
  expect(json('describe adder/modular:m=2^64+13')).toMatchObject({
    moduli: ['18446744073709551629'],
    inputs: [
      { name: 'a', width: 65 },
      { name: 'b', width: 65 },
    ],
    outputs: [{ name: 'y', width: 65 }],
    latency: 0,
  });
});

test('a wrong circuit exits 1 with its counterexample', () => {
  const { status, stdout } = rnsgate('verify reverse/akama:n=2,printed=true --format json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout).verification.counterexample).toMatchObject({
    expected: { x: '3' },
    actual: { x: '39171' },
  });
});

test('sim gives rows, a summary of the same vectors, and the same waveform results', () => {
  const cwd = folderWith();
  const command = 'sim adder/binary:width=2 --random 300 --seed 5';
  const rows = output(`${command} --format csv`);
  const sums = rows.trim().split('\n').slice(1).map(Number);
  expect(json(`${command} --summary`)).toEqual({
    schema: 1,
    vectors: '300',
    ones: { y: [1, 2, 4].map((bit) => sums.filter((y) => y & bit).length) },
  });
  expect(output(`${command} --format csv --vcd w.vcd`, { cwd })).toBe(rows);
  expect(readFileSync(join(cwd, 'w.vcd'), 'utf8')).toMatch(/\$scope module pg \$end/);
});

test.each([
  ['report reverse/mjad', /Did you mean reverse\/majd\?/],
  ['report reverse/majd:addr=ripple', /no parameter addr.*Did you mean adder\?/],
  ['report reverse/majd:n=1000000000', /n=1000000000 is out of range. Use 2 to 512/],
  ['report reverse/crt:moduli=7,15,9', /15 and 9 share the factor 3/],
  ['reprot adder/eac', /Did you mean report\?/],
  ['verify adder/eac --exhaustiv', /Did you mean --exhaustive\?/],
  ['verify reverse/majd:n=32 --exhaustive', /too many to try/],
  ['area', /<design> is missing/],
  ['area missing.v', /missing.v: no such file/],
  ['sim adder/eac --set a=1', /no value for b/],
])('%s is refused', (line, message) => {
  expect(refusal(line)).toMatch(message);
});

test("an error in a user's module is told at its line", () => {
  const head =
    "import { defineCircuit, specs } from 'rnsgate';\nexport default defineCircuit({ id: 'x', spec: () => specs.add(1),\n";
  const cwd = folderWith({
    'typo.mjs': `${head}build: (c) => c.adn() });`,
    'syntax.mjs': `${head}build: ) });`,
  });
  expect(refusal('report ./typo.mjs', { cwd })).toMatch(/typo.mjs:3: c.adn is not a function/);
  expect(refusal('report ./syntax.mjs', { cwd })).toMatch(/syntax.mjs:3: it cannot be loaded/);
});

test('a failed command leaves an earlier output whole, and no input is overwritten', () => {
  const cwd = folderWith({ 'out.csv': 'kept', 'v.csv': `a,b\n${'1,2\n'.repeat(50_000)}oops,1\n` });
  expect(refusal('sim adder/eac --vectors v.csv -o out.csv', { cwd })).toMatch(/v.csv:50002/);
  expect(refusal('sim adder/eac --vectors v.csv -o ./v.csv', { cwd })).toMatch(/also reads that file/);
  expect([readdirSync(cwd).sort(), readFileSync(join(cwd, 'out.csv'), 'utf8')]).toEqual([
    ['out.csv', 'v.csv'],
    'kept',
  ]);
});

test('sim warns once of a value in a vector file that is no residue', () => {
  const cwd = folderWith({ 'v.csv': 'a,b\n1,2\n13,1\n14,1\n' });
  const { status, stderr } = rnsgate('sim adder/modular:m=13 --vectors v.csv', { cwd });
  expect(status).toBe(0);
  expect(stderr).toMatch(/^[^\n]*in vector 2, a=13 is not a valid input \(0 to 12\)[^\n]*\n$/);
});

test('a closed pipe ends quietly', () => {
  const line = `set -o pipefail; "$0" "$1" sim adder/eac --random 1e9 | head -n 1`;
  expect(spawnSync('bash', ['-c', line, process.execPath, CLI], { encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test('a closed pipe changes neither the verdict nor the files', () => {
  const cwd = folderWith();
  const piped = (args) =>
    spawnSync('bash', ['-c', `set -o pipefail; "$0" "$1" ${args} | true`, process.execPath, CLI], { cwd })
      .status;
  expect(piped('report reverse/akama:n=2,printed=true --format json')).toBe(1);
  expect(piped('sim adder/eac:n=4 --random 9000 --vcd piped.vcd')).toBe(0);
  expect(readFileSync(join(cwd, 'piped.vcd'), 'utf8')).toBe(
    output('sim adder/eac:n=4 --random 9000 --vcd - -o rows.csv', { cwd }),
  );
});

test('Ctrl-C ends quietly and leaves no file', async () => {
  const cwd = folderWith();
  const child = spawn(process.execPath, [CLI, ...'sim adder/eac --random 1e9 -o out.csv'.split(' ')], {
    cwd,
  });
  const stderr = child.stderr.toArray();
  await expect.poll(() => readdirSync(cwd), { timeout: 30_000 }).toHaveLength(1);
  child.kill('SIGINT');
  expect([await once(child, 'exit'), await stderr, readdirSync(cwd)]).toEqual([[null, 'SIGINT'], [], []]);
});
