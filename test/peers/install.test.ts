import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/cli.ts';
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
