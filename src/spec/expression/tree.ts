import { formatModulus } from '../../rns/notation.ts';

export const RELATIONS = ['=', '!=', '<', '<=', '>', '>='] as const;
export type Relation = (typeof RELATIONS)[number];

/** `not` has one argument, `?` three and the others two. */
export type Operator =
  Relation | '+' | '-' | '*' | '/' | 'mod' | '^' | 'inverse' | 'and' | 'or' | 'not' | '?';

/** An operand of a spec, or the unsigned value on one of its output ports. */
export interface Variable {
  readonly op: 'operand' | 'output';
  readonly name: string;
}

export interface Operation {
  readonly op: Operator;
  readonly args: readonly Expression[];
}

/**
 * A formula over unbounded integers, as plain data. A condition is 1 where it holds and 0 elsewhere.
 * `signed` takes 2^width away where bit width-1 is set. A residue is its operand `mod` its modulus.
 */
export type Expression =
  | { readonly op: 'constant'; readonly value: bigint }
  | Variable
  | { readonly op: 'bits'; readonly args: readonly [Expression]; readonly high: number; readonly low: number }
  | { readonly op: 'signed'; readonly args: readonly [Expression]; readonly width: number }
  | Operation;

export const constant = (value: bigint): Expression => ({ op: 'constant', value });
export const operand = (name: string): Expression => ({ op: 'operand', name });
export const output = (name: string): Expression => ({ op: 'output', name });
export const signed = (word: Expression, width: number): Expression => ({
  op: 'signed',
  args: [word],
  width,
});

export function bitsOf(word: Expression, high: number, low: number): Expression {
  return { op: 'bits', args: [word], high, low };
}

export function apply(op: Operator, ...args: readonly (Expression | bigint)[]): Expression {
  return { op, args: args.map((each) => (typeof each === 'bigint' ? constant(each) : each)) };
}

export const isRelation = (op: string): op is Relation => RELATIONS.includes(op as Relation);

/** Whether it says something, and is not just a number. */
export function isCondition(tree: Expression): boolean {
  if (tree.op === '?') return tree.args.slice(1).every(isCondition);
  return isRelation(tree.op) || ['and', 'or', 'not'].includes(tree.op);
}

/** The parts of `p and q and r`. */
export function conjuncts(tree: Expression): Expression[] {
  return tree.op === 'and' ? tree.args.flatMap(conjuncts) : [tree];
}

/** The operands, or the outputs, that it names. */
export function namesIn(tree: Expression, kind: Variable['op']): string[] {
  if ('args' in tree) return [...new Set(tree.args.flatMap((each) => namesIn(each, kind)))];
  return tree.op === kind ? [tree.name] : [];
}

/** The tree with each outermost part replaced for which `replace` gives something. */
export function rewritten(
  tree: Expression,
  replace: (part: Expression) => Expression | undefined,
): Expression {
  const replacement = replace(tree);
  if (replacement || !('args' in tree)) return replacement ?? tree;
  return { ...tree, args: tree.args.map((each) => rewritten(each, replace)) } as Expression;
}

/** The operators from the loosest to the tightest. */
const LEVELS = [['?'], ['or'], ['and'], ['not'], RELATIONS, ['+', '-'], ['*', '/', 'mod'], ['^']];

function levelOf(tree: Expression): number {
  const op = tree.op === 'constant' && /\D/.test(formatModulus(tree.value)) ? '-' : tree.op;
  const level = LEVELS.findIndex((ops: readonly string[]) => ops.includes(op));
  return level < 0 ? LEVELS.length : level;
}

/** As a user would write it. `shown` gives the text for a variable. */
export function formatExpression(
  tree: Expression,
  shown: (variable: Variable) => string = ({ name }) => name,
): string {
  if (tree.op === 'constant') return formatModulus(tree.value);
  if (!('args' in tree)) return shown(tree);
  const level = levelOf(tree);
  const whole = tree.args.map((each) => formatExpression(each, shown));
  const fromTheLeft = !isRelation(tree.op) && !['^', '?'].includes(tree.op);
  const [a, b, c] = tree.args.map((each, i) =>
    levelOf(each) >= (level === LEVELS.length || (i === 0 && fromTheLeft) ? level : level + 1)
      ? whole[i]
      : `(${whole[i]})`,
  );
  if (tree.op === 'bits') return `${a}[${tree.high}${tree.high === tree.low ? '' : `:${tree.low}`}]`;
  if (tree.op === 'signed' || tree.op === 'inverse') return `${tree.op}(${whole.join(', ')})`;
  if (tree.op === 'not') return `not (${whole[0]})`;
  if (tree.op === '?') return `${a} ? ${b} : ${c}`;
  return tree.op === '^' ? `${a}^${b}` : `${a} ${tree.op} ${b}`;
}
