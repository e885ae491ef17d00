import { describe, expect, test } from 'vitest';
import { logicOf } from '../../src/netlist/logic/logic.ts';
import { RowTable, someRows } from '../../src/sim/kernel/row-table.ts';
import { readValues, writeValues } from '../../src/sim/kernel/transpose.ts';
import { evaluator, NoValue } from '../../src/spec/expression/evaluate.ts';
import { expressionLogic } from '../../src/spec/expression/logic.ts';
import { parseClaim, parseExpression } from '../../src/spec/expression/parse.ts';
import { sizer } from '../../src/spec/expression/size.ts';
import { constant, formatExpression, operand, output } from '../../src/spec/expression/tree.ts';
import { PlainLogic } from '../../src/spec/plain-logic.ts';
import { InputError } from '../../src/support/errors.ts';
import { Random } from '../../src/support/random.ts';

const scope = new Map([
  ['a', { tree: operand('a'), width: 5 }],
  ['b', { tree: operand('b'), width: 3 }],
  ['c', { tree: operand('c'), width: 2 }],
  ['up', { tree: operand('a'), width: 5, range: { msb: 1, lsb: 5 } }],
  ['y', { tree: output('y'), width: 8 }],
  ['z', { tree: output('z'), width: 8 }],
  ['N', { tree: constant(4n) }],
]);

test.each([
  ['-7 / 2', -4n],
  ['7 / -2', -4n],
  ['-7 / -2', 3n],
  ['-7 mod 3', 2n],
  ['-7 % -3', 2n],
  ['2 + 3 * 4 mod 5', 4n],
  ['20 / 3 * 3', 18n],
  ['2^3^2', 512n],
  ['-2**2', -4n],
  ['inverse(-2, 7)', 3n],
  ['2^(2n) + 2^{N+1} \u2212 1', 287n],
  ["12'd3329 - 0xd_00 - 0b1", 0n],
  ['1 < 2 < 2', 0n],
  ['not 1 = 2 && (0 || 3)', 1n],
  ['!0 + 1', 2n],
  ['0 ? 1 : 0 ? 2 : 3', 3n],
])('%s is %d', (text, value) => {
  expect(parseExpression(text, scope)).toEqual(constant(value));
});

test.each([
  ['y = a * b mod 7', 'y = a * b mod 7'],
  ['y = a > b', 'y = (a > b)'],
  ['y == a == b', 'y = (a = b)'],
  ['y = a < b ? a[3:1] : b and z = 0', 'y = (a < b ? a[3:1] : b) and z = 0'],
  ['y = c ? a : b ? 1 : 2', 'y = (c ? a : (b ? 1 : 2))'],
  ['c = 1 ? y = a : y = b', 'c = 1 ? y = a : y = b'],
  ['y = 0 ? z = a : z = b', 'y = 0 ? z = a : z = b'],
  ['0 <= signed(Y[N:0]) < up[1:2]', '0 <= signed(y[4:0]) and signed(y[4:0]) < a[4:3]'],
])('%s is read as %s', (text, read) => {
  expect(parseClaim(text, scope).conditions.map((tree) => formatExpression(tree))).toEqual([read]);
});

describe('a mistake has a caret under it', () => {
  test.each([
    ['y = a + @', 8, 'a name or a number is needed here'],
    ['y = (a + b', 10, '")" is needed at the end'],
    ['y = a b', 6, 'an operator is needed here'],
    ['y = a >> 1', 6, 'Write x / 2^k'],
    ['y = q', 4, 'there is no port or parameter q'],
    ['y = constructor', 4, 'there is no port or parameter constructor'],
    ['y = eval(1)', 4, 'there is no function eval'],
    ['y = a[5]', 6, 'outside a[4:0]'],
    ['y = a[0:3]', 5, 'wrong way round'],
    ['y = a[b]', 6, 'must be a constant'],
    ['y = a mod (N - 4)', 6, 'divides by 0'],
    ['y = a * 2^-4', 9, 'inverse(2^k, m)'],
    ['y = inverse(2, 4)', 4, 'there is none'],
    ['y = 2^2N', 6, 'unclear'],
    ['y = 9^9^9', 5, 'past the limit'],
    ["y = 4'd16", 4, 'do not suit'],
    ['y + a', 0, 'this is a number'],
    ['a = b = c', 6, 'compares a comparison'],
    ['y = a where z < 3', 12, 'z is an output'],
  ])('%s', (text, column, problem) => {
    expect(() => parseClaim(text, scope)).toThrow(problem);
    expect(() => parseClaim(text, scope)).toThrow(`\n  ${text}\n  ${' '.repeat(column)}^`);
  });

  test('past the limits too', () => {
    expect(() => parseClaim(`y = ${'('.repeat(300)}a${')'.repeat(300)}`, scope)).toThrow('nested past');
    expect(() => parseClaim(`y = ${'-'.repeat(300)}a`, scope)).toThrow('nested past');
    expect(() => parseClaim(`y = a${' + a'.repeat(1000)}`, scope)).toThrow('2000 symbols');
    expect(parseClaim(`y = ${'('.repeat(250)}a${')'.repeat(250)}${' + a'.repeat(700)}`, scope)).toBeDefined();
  });
});

const floor = (a, b) => (a - (((a % b) + b) % b)) / b;
const OPERATORS = {
  '+': (a, b) => a() + b(),
  '-': (a, b) => a() - b(),
  '*': (a, b) => a() * b(),
  '/': (a, b) => floor(a(), b()),
  mod: (a, b) => {
    const [x, m] = [a(), b()];
    return x - (m < 0n ? -m * floor(x, -m) : m * floor(x, m));
  },
  '=': (a, b) => BigInt(a() === b()),
  '!=': (a, b) => BigInt(a() !== b()),
  '<': (a, b) => BigInt(a() < b()),
  '<=': (a, b) => BigInt(a() <= b()),
  '>': (a, b) => BigInt(a() > b()),
  '>=': (a, b) => BigInt(a() >= b()),
  and: (a, b) => BigInt(Boolean(a() && b())),
  or: (a, b) => BigInt(Boolean(a() || b())),
};

/** A random text, with a function that computes it by JavaScript's own operators. */
function randomFormula(random, depth) {
  const pick = (items) => items[random.index(items.length)];
  if (depth === 0) {
    const value = pick([1n, 2n, 3n, 7n, 8n, 9n, 11n, 2n ** 40n + 1n]) * pick([1n, 1n, -1n]);
    return pick([
      [`(${value})`, () => value],
      [`(${value})`, () => value],
      ['a', (v) => v.a],
      ['b', (v) => v.b],
      ['c', (v) => v.c],
      ['signed(a)', (v) => BigInt.asIntN(5, v.a)],
      ['signed(b)', (v) => BigInt.asIntN(3, v.b)],
      ['signed(a[3:1])', (v) => BigInt.asIntN(3, v.a >> 1n)],
    ]);
  }
  const [[p, f], [q, g], [r, h]] = [0, 1, 2].map(() => randomFormula(random, random.index(depth)));
  const op = pick([...Object.keys(OPERATORS), ...'+ - * / / / mod mod mod ? ^ not minus'.split(' ')]);
  if (op === '?') return [`(${p} ? ${q} : ${r})`, (v) => (f(v) ? g(v) : h(v))];
  if (op === 'not') return [`(not ${p})`, (v) => BigInt(!f(v))];
  if (op === 'minus') return [`(-${p})`, (v) => -f(v)];
  if (op === '^')
    return pick([
      [`(${p}^2)`, (v) => f(v) ** 2n],
      ['(signed(b)^c)', (v) => BigInt.asIntN(3, v.b) ** v.c],
      ['((-2)^signed(b))', (v) => (-2n) ** BigInt.asIntN(3, v.b)],
    ]);
  return [
    `(${p} ${op} ${q})`,
    (v) =>
      OPERATORS[op](
        () => f(v),
        () => g(v),
      ),
  ];
}

function valueOr(compute, Kind) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Kind) return 'none';
    throw error;
  }
}

test('logic, evaluator and bigint agree on random expressions, for every input', () => {
  const random = new Random(14);
  const ranges = { a: 23n, b: 8n, c: 3n };
  const inputs = [...Array(23 * 8 * 3).keys()]
    .map(BigInt)
    .map((i) => ({ a: i % 23n, b: (i / 23n) % 8n, c: i / 184n }));
  const seen = { negative: 0, none: 0, formulas: 0 };
  while (seen.formulas < 400) {
    const [text, compute] = randomFormula(random, 4);
    const tree = valueOr(() => parseExpression(text, scope), InputError);
    if (tree === 'none') {
      expect(() => parseExpression(text, scope)).toThrow('divides by 0');
      continue;
    }
    const { bits, work } = sizer(({ name }) => scope.get(name).width)(tree);
    if (work > 5000) continue;
    let offset = 0n;
    const table = new RowTable(
      logicOf(10, (logic, all) => {
        const words = { a: all.slice(0, 5), b: all.slice(5, 8), c: all.slice(8) };
        const wordOf = ({ name }) => ({ bits: words[name], range: ranges[name] });
        const { term, defined } = expressionLogic(new PlainLogic(logic), tree, wordOf);
        offset = term.offset;
        return [defined, ...term.bits];
      }),
    );
    writeValues(
      table.inputs,
      inputs.map(({ a, b, c }) => a | (b << 5n) | (c << 8n)),
    );
    table.run(inputs.length);
    const byLogic = readValues(someRows(table.outputs, 0), inputs.length).map((word) =>
      word & 1n ? (word >> 1n) + offset : 'none',
    );
    const due = inputs.map((values) => valueOr(() => compute(values), RangeError));
    const evaluate = evaluator(tree);
    expect(byLogic.join(), text).toBe(due.join());
    expect(inputs.map((values) => valueOr(() => evaluate(values), NoValue)).join(), text).toBe(due.join());
    expect(
      due.filter((value) => value >= 2n ** BigInt(bits) || -(2n ** BigInt(bits)) >= value),
      text,
    ).toEqual([]);
    seen.formulas++;
    if (due.some((value) => value < 0n)) seen.negative++;
    if (due.includes('none')) seen.none++;
  }
  expect(Math.min(seen.negative, seen.none)).toBeGreaterThan(50);
});
