import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/cli.ts';

/** A folder of src may import only those before it. */
const LAYERS =
  'support rns netlist blocks spec circuit library mapping sim analysis verify formats load study report api cli'.split(
    ' ',
  );

function importsUnder(folder) {
  const files = readdirSync(join(ROOT, folder), { recursive: true }).filter((name) => name.endsWith('.ts'));
  return files.flatMap((name) => {
    const file = join(folder, name);
    const found = readFileSync(join(ROOT, file), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g);
    return [...found].map(([, target]) => ({
      file,
      target: target.startsWith('.') ? relative('.', join(dirname(file), target)) : target,
    }));
  });
}

test('imports run one way between the folders of src', () => {
  const layer = (path) => LAYERS.indexOf(path.split(sep)[1]);
  const inner = importsUnder('src').filter(({ file }) => dirname(file) !== 'src');
  expect(inner.filter(({ file }) => layer(file) < 0)).toEqual([]);
  expect(inner.filter(({ file, target }) => target.startsWith('src') && layer(target) > layer(file))).toEqual(
    [],
  );
});

test('the catalogue uses only the public API', () => {
  expect(importsUnder('circuits').filter(({ target }) => target.startsWith('src'))).toEqual([]);
});

test('the command line reaches the engine only through the API', () => {
  const stray = importsUnder('src/cli').filter(
    ({ target }) =>
      /^(src|circuits)/.test(target) && !['cli', 'api', 'report', 'support'].includes(target.split(sep)[1]),
  );
  expect(stray).toEqual([]);
});

test('no folder of src has more than 16 files side by side', () => {
  const folders = readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map(dirname);
  const crowded = new Set(folders.filter((folder) => folders.filter((each) => each === folder).length > 16));
  expect([...crowded]).toEqual([]);
});
