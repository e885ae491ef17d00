import { LIMITS } from '../../support/limits.ts';

/** Tcl tells integers from reals: 5 / 2 is 2. A word is compared as text. */
interface Operand {
  readonly value: number;
  readonly isReal: boolean;
  readonly word?: string;
}

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|"[^"]*"|\w+|\*\*|[<>=!]=|&&|\|\||\S/gi;
/** From the loosest. */
const LEVELS = [
  ['||'],
  ['&&'],
  ['==', '!=', 'eq', 'ne'],
  ['<', '>', '<=', '>='],
  ['+', '-'],
  ['*', '/', '%'],
  ['**'],
];

const integer = (value: number | boolean): Operand => ({ value: Math.floor(Number(value)), isReal: false });
const real = (value: number): Operand => ({ value, isReal: true });

const FUNCTIONS = new Map<string, (first: Operand, ...others: Operand[]) => Operand>([
  ['abs', (a) => ({ ...a, value: Math.abs(a.value) })],
  ['double', (a) => real(a.value)],
  ['int', (a) => integer(Math.trunc(a.value))],
  ['round', (a) => integer(Math.sign(a.value) * Math.round(Math.abs(a.value)))],
  ['ceil', (a) => real(Math.ceil(a.value))],
  ['floor', (a) => real(Math.floor(a.value))],
  ['sqrt', (a) => real(Math.sqrt(a.value))],
  ['pow', (a, b) => real(a.value ** b?.value)],
  ['min', (...all) => all.reduce((a, b) => (b.value < a.value ? b : a))],
  ['max', (...all) => all.reduce((a, b) => (b.value > a.value ? b : a))],
]);

function apply(operator: string, left: Operand, right: Operand): Operand {
  const [a, b] = [left.value, right.value];
  const isEqual = a === b || (left.word !== undefined && left.word === right.word);
  const truths: Record<string, boolean> = {
    '||': Boolean(a || b),
    '&&': Boolean(a && b),
    '==': isEqual,
    eq: isEqual,
    '!=': !isEqual,
    ne: !isEqual,
    '<': a < b,
    '>': a > b,
    '<=': a <= b,
    '>=': a >= b,
  };
  const numbers: Record<string, number> = {
    '+': a + b,
    '-': a - b,
    '*': a * b,
    '/': a / b,
    '%': a - b * Math.floor(a / b),
    '**': a ** b,
  };
  if (operator in truths) return integer(truths[operator]);
  return (left.isReal || right.isReal ? real : integer)(numbers[operator]);
}

/** The value of an `expr` whose variables have been put in. */
export function evaluateArithmetic(text: string, refuse: (message: string) => never): string {
  const tokens = text.match(TOKEN) ?? [];
  let at = 0;
  const take = (...symbols: string[]): boolean => symbols.includes(tokens[at]) && ++at > 0;
  const need = (wanted: string): never =>
    refuse(`this expression has ${tokens[at] ?? 'nothing'} where it needs ${wanted}.`);

  const operand = (depth: number): Operand => {
    if (depth > LIMITS.nesting) need(`no more than ${LIMITS.nesting} levels of nesting`);
    if (take('+')) return operand(depth + 1);
    if (take('-')) return apply('-', integer(0), operand(depth + 1));
    if (take('!')) return integer(!operand(depth + 1).value);
    const call = FUNCTIONS.get(tokens[at]);
    if (call) at++;
    if (take('(')) {
      const given: [Operand, ...Operand[]] = [choice(depth + 1)];
      while (call && given.length < LIMITS.nesting && take(',')) given.push(choice(depth + 1));
      return take(')') ? (call?.(...given) ?? given[0]) : need('a closing parenthesis');
    }
    if (call || !/^(\w|\.\d|".*")/s.test(tokens[at] ?? '')) need('a number');
    const word = tokens[at++].replaceAll('"', '');
    const value = word === 'true' ? 1 : word === 'false' ? 0 : word === '' ? Number.NaN : Number(word);
    return { value, isReal: !/^(\d+|0x\w+|true|false)$/.test(word), word };
  };
  const binary = (level: number, depth: number): Operand => {
    if (level === LEVELS.length) return operand(depth);
    let value = binary(level + 1, depth);
    while (take(...LEVELS[level])) value = apply(tokens[at - 1], value, binary(level + 1, depth));
    return value;
  };
  const choice = (depth: number): Operand => {
    const condition = binary(0, depth);
    if (!take('?')) return condition;
    const ifTrue = choice(depth + 1);
    const ifFalse = take(':') ? choice(depth + 1) : need('a colon');
    return condition.value ? ifTrue : ifFalse;
  };

  const { value, isReal } = choice(0);
  if (at < tokens.length) need('an operator');
  if (!Number.isFinite(value))
    refuse(`the expression "${text.trim().slice(0, 60)}" is not a finite number. Check its terms.`);
  return isReal && Number.isInteger(value) ? value.toFixed(1) : String(value);
}
