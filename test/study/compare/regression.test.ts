import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { toJson } from '../../../src/report/writers/json.ts';
import { checkRunnable, regressionOf } from '../../../src/study/compare/regression.ts';
import { readSavedComparison } from '../../../src/study/compare/saved-comparison.ts';
import { folderWith, output, refusal, rnsgate } from '../../support/cli.ts';
import { compared } from '../../support/comparison.ts';

const adder = (sum) =>
  `module m(a, b, y); input a, b; output [1:0] y; wire t, u; and (y[1], a, b); ${sum} endmodule`;
const RIGHT = adder('xor (y[0], a, b);');
const LARGER = adder('or (t, a, b); nand (u, a, b); and (y[0], t, u);');
const WRONG = adder('or (y[0], a, b);');

test('--check passes a saved study, and exits 1 once a design turns wrong', () => {
  const cwd = folderWith({ 'mine.v': RIGHT });
  output('compare mine.v adder/binary:width=1 --spec add:width=1 --seed 7 -o saved.json', { cwd });
  expect(output('compare --check saved.json --tolerance 0', { cwd })).toMatch(/Passed/);
  const saved = readFileSync(join(cwd, 'saved.json'), 'utf8');
  expect(refusal('compare --check saved.json -o saved.json', { cwd })).toMatch(/also reads/);
  writeFileSync(join(cwd, 'mine.v'), WRONG);
  const { status, stdout } = rnsgate('compare --check saved.json', { cwd });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/mine\.v: turned wrong/)]);
  expect(readFileSync(join(cwd, 'saved.json'), 'utf8')).toBe(saved);
});

async function savedStudy() {
  const cwd = folderWith({ 'mine.v': RIGHT });
  const [design, file] = ['mine.v', 'saved.json'].map((name) => join(cwd, name));
  const measure = () => compared([design], { conditions: { spec: 'add:width=1' } });
  const text = toJson(await measure(), 2);
  const read = (content) => {
    writeFileSync(file, content);
    return readSavedComparison(file);
  };
  return { cwd, design, measure, text, read };
}

test('a cost may grow by its tolerance and no more', async () => {
  const { design, measure, text, read } = await savedStudy();
  const faultsWith = async (verilog, area) => {
    writeFileSync(design, verilog);
    return regressionOf(read(text), await measure(), { area, delay: 0, energy: 500 }).check.changes[0].faults;
  };
  // From 3 gates to 4.
  expect(await faultsWith(LARGER, 33)).toEqual(['area grew by more than 33%']);
  expect(await faultsWith(LARGER, 34)).toEqual([]);
  expect(await faultsWith('module', 99)).toEqual([expect.stringMatching(/^no longer builds/)]);
});

test('a saved study is read in any encoding, and a damaged one is refused at its line', async () => {
  const { text, read } = await savedStudy();
  expect(read(Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'))).toEqual(read(text));
  expect(() => read(text.replace('"version": 1', '"version": 2'))).toThrow(
    /saved.json:\d+: study.version is 2/,
  );
  expect(() => read(text.replace('"job": 0', '"job": 5'))).toThrow(
    /results\[0\].job must be an integer from 0 to 0/,
  );
  expect(() => read(text.slice(0, 300))).toThrow(/not valid JSON/);
  expect(() => read('{ "schema": 1 }')).toThrow(/not a saved comparison/);
});

test('a saved study runs no module that the user does not name', async () => {
  const { cwd, text, read } = await savedStudy();
  const [module, mark] = ['mine.mjs', 'ran'].map((name) => join(cwd, name));
  writeFileSync(
    module,
    `import { writeFileSync } from 'node:fs'; writeFileSync(${JSON.stringify(mark)}, '');`,
  );
  const { study } = read(text);
  const designs = (design) => [{ ...study.designs[0], text: design }];
  for (const change of [
    { designs: designs(`${module}:n=3`) },
    { designs: designs(`a.v:SPEC=${module}`) },
    { conditions: { spec: module } },
  ]) {
    await expect(checkRunnable({ ...study, ...change }, [], 'saved.json')).rejects.toThrow(
      /runs the code in/,
    );
    await checkRunnable({ ...study, ...change }, [module], 'saved.json');
  }
  expect(existsSync(mark)).toBe(false);
});
