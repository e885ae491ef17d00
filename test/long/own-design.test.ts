import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, output, ROOT } from '../support/cli.ts';

test("the docs' one command proves their converter at 13 sizes, and writes the table", () => {
  const page = readFileSync(join(ROOT, 'docs/your-own-design.md'), 'utf8');
  const [, source] = /```verilog file=conv\.v\n(.*?)```/s.exec(page);
  const [, command] = /^rnsgate (compare conv\.v:N=4\.\.16 .*)$/m.exec(page);
  const rows = output(command, { cwd: folderWith({ 'conv.v': source }) }).match(/^ *conv\.v:N=\d+ &.*/gm);
  expect(rows.filter((row) => row.includes('proved'))).toHaveLength(13);
});
