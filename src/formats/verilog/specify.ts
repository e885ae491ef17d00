import { InputError } from '../../support/errors.ts';
import { declaratorsOf, type Outline } from '../behavioural/outline.ts';
import type { PathDelay } from '../modules/path-delays.ts';
import { scaled, type Timescale } from './lexer.ts';
import { after, delayAt, find, inside, isName, nameOf, split, type Tokens, textOf } from './tokens.ts';

/** The module path delays of a module's specify blocks. Conditions and edges are not told apart. */
export function pathDelaysOf({ items }: Outline, timescale?: Timescale): PathDelay[] {
  const blocks = items
    .filter(({ kind }) => kind === 'specify')
    .flatMap(({ tokens }) => split(tokens.slice(1, -1), ';'));
  const constants = new Map<string, Tokens | undefined>();
  for (const tokens of [...items.map((item) => item.tokens), ...blocks]) {
    if (tokens[0]?.text !== 'specparam' && tokens[0]?.text !== 'localparam') continue;
    for (const { name, value } of declaratorsOf(tokens)) constants.set(name, value);
  }
  const amountsOf = (tokens: Tokens): Tokens[] =>
    delayAt(
      tokens[0]?.text === '('
        ? tokens
        : [{ ...tokens[0], text: '(' }, ...tokens, { ...tokens[0], text: ')' }],
      0,
    ).amounts;
  const numberOf = (tokens: Tokens, depth = 0): number => {
    const named = depth < constants.size ? constants.get(textOf(tokens)) : undefined;
    const value = named
      ? numberOf(amountsOf(named)[0], depth + 1)
      : Number(textOf(tokens).replaceAll('_', ''));
    if (value >= 0) return value;
    throw new InputError(
      `the path delay ${textOf(tokens)} is no number or specparam. Write its value.`,
      tokens[0],
    );
  };
  return blocks.flatMap((statement) => {
    const at = statement[0]?.text === 'if' ? after(statement, 1) : statement[0]?.text === 'ifnone' ? 1 : 0;
    if (statement[at]?.text !== '(') return [];
    const path = inside(statement, at);
    const arrow = find(path, '>');
    const amounts = amountsOf(statement.slice(after(statement, at) + 1));
    const [rise, fall = rise] = amounts.map((amount) => scaled(numberOf(amount), timescale));
    const target = path[arrow + 1]?.text === '(' ? inside(path, arrow + 1) : path.slice(arrow + 1);
    let end = 0;
    while (end < target.length && !target[end].text.endsWith(':')) end = after(target, end);
    const isParallel = path[arrow - 1]?.text.endsWith('=');
    return {
      from: terminalsOf(path.slice(0, arrow)),
      to: terminalsOf(target.slice(0, end)),
      isParallel,
      rise,
      fall,
      place: statement[0],
    };
  });
}

function terminalsOf(tokens: Tokens): PathDelay['from'] {
  return split(tokens).flatMap((terminal) => {
    const at = terminal.findIndex((token) => isName(token) && !/^(pos|neg)?edge$/.test(token.text));
    if (at < 0) return [];
    const indices =
      terminal[at + 1]?.text === '['
        ? split(inside(terminal, at + 1), ':').map((index) => Number(textOf(index)))
        : [];
    return {
      port: nameOf(terminal[at]),
      range: indices.length > 0 ? { msb: indices[0], lsb: indices.at(-1) as number } : undefined,
    };
  });
}
