import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, output, ROOT } from '../support/cli.ts';
import { peer } from './peer.ts';

const USER_CODE = `
import { add, cat, defineCircuit, param, specs } from 'rnsgate';
import { area } from 'rnsgate/analysis';
import { assertCircuit } from 'rnsgate/testing';

const circuit = defineCircuit({
  id: 'mine', title: 'Mine',
  parameters: { width: param.integer({ about: 'bits', min: 1, max: 8, default: 4 }), adder: param.adder() },
  spec: ({ width }) => specs.add(width),
  build(c, { a, b }, { adder }) {
    // @ts-expect-error: the types know the adder styles
    void (() => add(c, a, b, { adder: 'quick' }));
    const { sum, carry } = add(c, a, b, { adder });
    return { y: cat(carry, sum) };
  },
});
console.log((await assertCircuit(circuit)).verification?.status);
const total: number = (await area(circuit, { library: 'cmos130' })).area.total;
// @ts-expect-error: area has no period
void (() => area(circuit, { period: total }));
`;

const [, SWEEP, SWEPT] = /file=sweep.mjs\n(.*?)```.*?\$ node sweep.mjs\n(.*?)```/s.exec(
  readFileSync(join(ROOT, 'docs/scripts.md'), 'utf8'),
);

/** Packing rebuilds dist, so it is done in a clone of the last commit. */
function packed() {
  const cwd = folderWith();
  peer('git', ['clone', '--quiet', ROOT, '.'], { cwd });
  peer('npm', ['ci', '--ignore-scripts', '--no-audit'], { cwd });
  return join(cwd, peer('npm', ['pack', '--silent'], { cwd }).trim().split('\n').at(-1));
}

test.each([
  ['npm pack', packed],
  ['a git URL', () => `git+${pathToFileURL(ROOT)}`],
])('installed from %s, it runs the main job and its types import', (_, source) => {
  const cwd = folderWith({
    'package.json': '{ "type": "module" }',
    'mine.ts': USER_CODE,
    'sweep.mjs': SWEEP,
  });
  peer('npm', ['install', '--no-audit', source()], { cwd });
  expect(peer(join(cwd, 'node_modules/.bin/rnsgate'), ['report', 'reverse/majd:n=2'], { cwd })).toMatch(
    /proved on all 1,860/,
  );
  peer(
    join(ROOT, 'node_modules/.bin/tsc'),
    ['--strict', '--module', 'nodenext', '--target', 'es2023', 'mine.ts'],
    { cwd },
  );
  expect(peer(process.execPath, ['mine.js'], { cwd })).toBe('proved\n');
  expect(peer(process.execPath, ['sweep.mjs'], { cwd })).toBe(SWEPT);
});

/** Each runs long enough to be compiled, and uses another kind of kernel. */
const LONG_COMMANDS = [
  'sim reverse/majd:n=13 --random 1e8 --summary',
  'sim reverse/majd:n=8,stages=2 --random 3e7 --summary --threads 2',
  'verify reverse/majd:n=5 --exhaustive',
  'power reverse/majd:n=8 --random 1e6',
  'power datapath/mac-binary:width=8 --random 1e5',
  'power multiplier/modular:m=17 --random 1e6 -l cmos130 --delay-mode transport',
  'compare reverse/majd:n=4..6 --operations 3e5',
];

test('installed without optional packages, it runs in WebAssembly and gives the same bytes', () => {
  const cwd = folderWith({ 'package.json': '{}' });
  peer('npm', ['install', '--no-audit', '--omit=optional', packed()], { cwd });
  const plain = (line) => peer(join(cwd, 'node_modules/.bin/rnsgate'), line.split(' '), { cwd });
  const env = { ...process.env, RNSGATE_DEBUG: '1' };
  expect(existsSync(join(cwd, 'node_modules/koffi'))).toBe(false);
  expect(plain('--version --verbose')).toContain('WebAssembly');
  expect(output('--version --verbose', { env })).toContain('native');
  for (const line of LONG_COMMANDS)
    expect(plain(`${line} --format json`)).toBe(output(`${line} --format json`, { env }));
});
