import { InputError, type Place } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { type Piece, TclScanner } from './syntax.ts';
import { splitList } from './values.ts';

/** Operands are text, from which Tcl tells integers from reals: 5 / 2 is 2. */
export type Expression = (substitute: (pieces: readonly Piece[]) => string) => string;

const TOKEN =
  /(?:\s|\\\n)*(0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|\w+|\*\*|<<|>>|[<>=!]=|&&|\|\||\S|$)/iy;
/** From the loosest. */
const LEVELS = [
  '||',
  '&&',
  '|',
  '^',
  '&',
  '== != eq ne in ni',
  '< > <= >=',
  '<< >>',
  '+ -',
  '* / %',
  '**',
].map((level) => level.split(' '));

const BOOLEANS = new Map(Object.entries({ true: 1, yes: 1, on: 1, false: 0, no: 0, off: 0 }));

/** NaN unless the text is a number. */
export const numberIn = (text: string): number => (text.trim() === '' ? Number.NaN : Number(text));
export const truthIn = (text: string): number => BOOLEANS.get(text.toLowerCase()) ?? numberIn(text);
export const isInteger = (text: string): boolean => /^\s*[-+]?(\d+|0x[\da-f]+)\s*$/i.test(text);

/** Each with what it gives: a real, an integer, or the kind of its operands. */
const FUNCTIONS = new Map<string, readonly ['real' | 'integer' | 'same', (...given: number[]) => number]>([
  ...(['ceil', 'floor', 'sqrt', 'pow', 'exp', 'log', 'log10', 'hypot'] as const).map(
    (name) => [name, ['real', Math[name]]] as const,
  ),
  ...['int', 'wide', 'entier'].map((name) => [name, ['integer', Math.trunc]] as const),
  ...(['abs', 'min', 'max'] as const).map((name) => [name, ['same', Math[name]]] as const),
  ['double', ['real', (a) => a]],
  ['fmod', ['real', (a, b) => a % b]],
  ['round', ['integer', (a) => Math.sign(a) * Math.round(Math.abs(a))]],
]);

const bitwise =
  (operate: (a: bigint, b: bigint) => bigint) =>
  (a: number, b: number): number =>
    Number.isInteger(a) && Number.isInteger(b) ? Number(operate(BigInt(a), BigInt(b))) : Number.NaN;

const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a - b * Math.floor(a / b),
  '**': (a, b) => a ** b,
  '<<': (a, b) => a * 2 ** b,
  '>>': (a, b) => a / 2 ** b,
  '&': bitwise((a, b) => a & b),
  '|': bitwise((a, b) => a | b),
  '^': bitwise((a, b) => a ^ b),
};

/** Numbers compare as numbers, and anything else as text. */
function compare(operator: string, left: string, right: string): boolean {
  if (operator === 'eq' || operator === 'ne') return (left === right) === (operator === 'eq');
  if (operator === 'in' || operator === 'ni') return splitList(right).includes(left) === (operator === 'in');
  const numbers = [numberIn(left), numberIn(right)];
  const [a, b] = numbers.some(Number.isNaN) ? [left, right] : numbers;
  return { '==': a === b, '!=': a !== b, '<': a < b, '>': a > b, '<=': a <= b }[operator] ?? a >= b;
}

/** Parses the text of an `expr`. Its variables and commands are left until they are needed. */
export function parseExpression(text: string, place: Required<Place>): Expression {
  const scanner = new TclScanner(text, place.file, place.line);
  const peek = (): string => {
    TOKEN.lastIndex = scanner.at;
    return TOKEN.exec(text)?.[1] ?? '';
  };
  const take = (...symbols: string[]): string | undefined => {
    const token = peek();
    if (!symbols.includes(token)) return undefined;
    scanner.at = TOKEN.lastIndex;
    return token;
  };
  const need = (wanted: string): never => {
    throw new InputError(`this expression has ${peek() || 'nothing'} where it needs ${wanted}.`, place);
  };
  const finite = (value: number): number => {
    if (Number.isFinite(value)) return value;
    const shown = text.trim().slice(0, 60);
    throw new InputError(`the expression "${shown}" is not a finite number. Check its terms.`, place);
  };
  const written = (value: number, whole: boolean): string => {
    if (whole) return String(Math.floor(finite(value)));
    return Number.isInteger(finite(value)) ? value.toFixed(1) : String(value);
  };
  const holds = (operand: string): boolean => finite(truthIn(operand)) !== 0;
  const apply = (operator: string, left: string, right: () => string): string => {
    if (operator === '&&') return String(Number(holds(left) && holds(right())));
    if (operator === '||') return String(Number(holds(left) || holds(right())));
    const operands = [left, right()];
    if (!(operator in ARITHMETIC)) return String(Number(compare(operator, left, operands[1])));
    return written(ARITHMETIC[operator](numberIn(left), numberIn(operands[1])), operands.every(isInteger));
  };

  const operand = (depth: number): Expression => {
    if (depth > LIMITS.nesting) need(`no more than ${LIMITS.nesting} levels of nesting`);
    const sign = take('+', '-', '!', '~');
    if (sign) {
      const inner = operand(depth + 1);
      if (sign === '!') return (substitute) => String(Number(!holds(inner(substitute))));
      return (substitute) =>
        apply(sign === '+' ? '+' : '-', sign === '~' ? '-1' : '0', () => inner(substitute));
    }
    const token = peek();
    if (/^[{"[$]/.test(token)) {
      scanner.at = TOKEN.lastIndex - 1;
      const pieces = scanner.operand();
      return (substitute) => substitute(pieces);
    }
    const called = FUNCTIONS.get(token);
    if (called) take(token);
    if (take('(')) {
      const given = [choice(depth + 1)];
      while (called && given.length < LIMITS.nesting && take(',')) given.push(choice(depth + 1));
      if (!take(')')) need('a closing parenthesis');
      if (!called) return given[0];
      const [gives, compute] = called;
      return (substitute) => {
        const operands = given.map((each) => each(substitute));
        const value = compute(...operands.map(numberIn));
        const like = operands.find((each) => Math.abs(numberIn(each)) === Math.abs(value)) ?? '';
        return written(value, gives === 'same' ? isInteger(like) : gives === 'integer');
      };
    }
    if (called || !/^(\w|\.\d)/.test(token)) need('a number');
    take(token);
    return () => token;
  };
  const binary = (level: number, depth: number): Expression => {
    if (level === LEVELS.length) return operand(depth);
    const first = binary(level + 1, depth);
    const rest: [string, Expression][] = [];
    for (let operator = take(...LEVELS[level]); operator; operator = take(...LEVELS[level]))
      rest.push([operator, operator === '**' ? binary(level, depth + 1) : binary(level + 1, depth)]);
    if (rest.length === 0) return first;
    return (substitute) =>
      rest.reduce(
        (left, [operator, right]) => apply(operator, left, () => right(substitute)),
        first(substitute),
      );
  };
  const choice = (depth: number): Expression => {
    const condition = binary(0, depth);
    if (!take('?')) return condition;
    const ifTrue = choice(depth + 1);
    const ifFalse = take(':') ? choice(depth + 1) : need('a colon');
    return (substitute) => (holds(condition(substitute)) ? ifTrue : ifFalse)(substitute);
  };

  const whole = choice(0);
  if (peek() !== '') need('an operator');
  return (substitute) => {
    const result = whole(substitute);
    return Number.isNaN(numberIn(result)) ? result : written(numberIn(result), isInteger(result));
  };
}
