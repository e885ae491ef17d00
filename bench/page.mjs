// Puts figures into docs/speed.md, where a table is known by the first word of its head.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './tools.mjs';

const PAGE = join(ROOT, 'docs/speed.md');

export const lineOf = (cells) => `| ${cells.join(' | ')} |`;
export const headOf = (columns) => [columns, columns.map(() => '---')].map(lineOf);

function replace(pattern, write) {
  const text = readFileSync(PAGE, 'utf8');
  if (!pattern.test(text)) throw new Error(`docs/speed.md has nothing like ${pattern}`);
  writeFileSync(PAGE, text.replace(pattern, write));
}

export const writeMachine = (line) => replace(/^Measured on .*$/m, () => line);

/** Replaces a row, or adds it. The other rows stay, unless they have other columns. */
export function writeRow(table, row, figures) {
  const head = headOf([table, ...Object.keys(figures)]);
  replace(new RegExp(`^\\| ${table} \\|.*(\\n\\|.*)*`, 'm'), (old) => {
    const lines = old.startsWith(`${head[0]}\n`) ? old.split('\n') : head;
    const at = lines.findIndex((line, i) => i > 1 && line.startsWith(`| ${row} |`));
    return lines
      .toSpliced(at < 0 ? lines.length : at, 1, lineOf([row, ...Object.values(figures)]))
      .join('\n');
  });
}
