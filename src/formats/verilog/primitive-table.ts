import type { CellType } from '../../netlist/cells.ts';
import { InputError, type Place } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';
import { declaratorsOf } from '../behavioural/outline.ts';
import { coverCell } from '../blif/covers.ts';
import { find, inside, split, type Tokens } from './tokens.ts';

const LEVELS: Readonly<Record<string, string>> = { 0: '0', 1: '1', '?': '-', b: '-', x: 'x' };

/** The cell that a combinational user-defined primitive describes. Its table must give 0 or 1 for all inputs of 0 and 1. */
export function primitiveOf(name: string, tokens: Tokens): CellType {
  const refuse = (cause: string, place: Place = tokens[0]): never => {
    throw new InputError(`primitive ${name} ${cause}`, place);
  };
  const [start, end] = [find(tokens, 'table'), find(tokens, 'endtable')];
  if (tokens.slice(0, start).some(({ text }) => text === 'reg'))
    refuse(
      'is sequential, and only combinational ones are read. Write an always block, or give its cell with -l.',
    );
  const [, ...inputs] = declaratorsOf(inside(tokens, 2)).map((port) => port.name);
  if (inputs.length === 0 || end === tokens.length) refuse('has no inputs or no table. Give it both.');
  checkLimit(inputs.length, LIMITS.tableAddressBits, 'address bits of a table', tokens[0]);

  const rows = split(tokens.slice(start + 1, end), ';')
    .filter(({ length }) => length > 0)
    .map((row) => {
      const text = row
        .map((token) => token.text)
        .join('')
        .toLowerCase();
      const [, levels, value] = /^([01x?b]*):([01x])$/.exec(text) ?? [];
      if (levels?.length !== inputs.length)
        refuse(`has ${inputs.length} inputs, and this row does not fit. Mend it.`, row[0]);
      return { pattern: [...levels].map((level) => LEVELS[level]).join(''), value };
    });
  for (let code = 0; code < 2 ** inputs.length; code++) {
    const levels = times(inputs.length, (i) => String((code >> i) & 1));
    const hits = rows.filter(({ pattern }) =>
      levels.every((level, i) => pattern[i] === '-' || pattern[i] === level),
    );
    const values = new Set(hits.map(({ value }) => value));
    if (values.size === 1 && !values.has('x')) continue;
    const where = inputs.map((input, i) => `${input}=${levels[i]}`).join(' ');
    refuse(`gives ${values.size > 1 ? 'two values' : 'x'} for ${where}. Give it one row of 0 or 1 for that.`);
  }
  const ones = rows.filter(({ pattern, value }) => value === '1' && !pattern.includes('x'));
  const cell = coverCell(
    inputs.length,
    ones.map(({ pattern }) => pattern),
    true,
  );
  return cell.name.startsWith('COVER') ? { ...cell, name } : cell;
}
