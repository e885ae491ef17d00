import { bitLength, exactLog2, larger, mod, pow2, widthFor } from '../../rns/integers.ts';
import { randomOperations } from '../../sim/stimulus/stimulus.ts';
import { allHold, evaluator, magnitude } from '../../spec/expression/evaluate.ts';
import { apply, bitsOf, type Expression, operand, output, signed } from '../../spec/expression/tree.ts';
import type { Spec } from '../../spec/spec.ts';
import { definitionIn, inputScope, statementOf } from '../../spec/statement.ts';
import { times } from '../../support/lists.ts';
import type { Mismatch } from '../../verify/checker.ts';

/** Something that is true of every failing input at hand, and the assumption that rules those out. */
export interface InputPattern {
  readonly term: Expression;
  readonly relation: '=' | '>=' | '<=';
  readonly value: bigint;
  readonly otherwise: Expression;
}

const OPPOSITES = { '=': '!=', '>=': '<', '<=': '>' } as const;
const BACKGROUND = 512;
const MOST_OPERANDS = 8;

/** The numbers whose values may explain failures, the plainest first. */
function termsOf(spec: Spec): Expression[] {
  const operands = spec.operands.slice(0, MOST_OPERANDS);
  const words = operands.map(({ name }) => operand(name));
  const residues = [...inputScope({ operands }).values()]
    .map(({ tree }) => tree)
    .filter(({ op }) => op === 'mod');
  const pairs = words.length === 2 ? (['+', '-', '*'] as const).map((op) => apply(op, ...words)) : [];
  const moduli = spec.moduli?.length === 1 ? spec.moduli : [];
  const rests = moduli.flatMap((m) =>
    (words.length === 1 ? words : pairs).map((term) => apply('mod', term, m)),
  );
  const bits = operands.flatMap(({ name, range, ports }) =>
    ports.length > 1 || range <= 2n
      ? []
      : times(Math.min(widthFor(range), 256), (bit) => bitsOf(operand(name), bit, bit)),
  );
  return [...words, ...residues, ...pairs, ...rests, ...bits];
}

/**
 * What the failing inputs share that most others do not, the most telling first. `share` of all inputs fail.
 * Failures always have some least value, so a bound counts only if many would be expected beyond it.
 */
export function inputPatterns(spec: Spec, failures: readonly Mismatch[], share: number): InputPattern[] {
  const background = [...randomOperations(spec, BACKGROUND, 0)];
  const rated = termsOf(spec).flatMap((term, place) => {
    const evaluate = evaluator(term);
    const values = failures
      .map(({ operands }) => evaluate(operands))
      .sort((a, b) => (a < b ? -1 : Number(a > b)));
    const [least, most] = [values[0], values[values.length - 1]];
    const bounds = least === most ? [['=', least] as const] : [['>=', least] as const, ['<=', most] as const];
    return bounds.flatMap(([relation, value]) => {
      const covered =
        background.filter((each) => allHold([apply(relation, term, value)])(each)).length / BACKGROUND;
      const isOnset =
        spec.operands.length === 1 &&
        term.op === 'operand' &&
        relation === '>=' &&
        Number(value) * Math.max(share, 1 / failures.length) >= 256;
      if (covered > 0.75 && !isOnset) return [];
      const pattern = { term, relation, value, otherwise: apply(OPPOSITES[relation], term, value) };
      // Of two that say about as much, the plainer is the better.
      return [{ pattern, cost: isOnset ? -1 : (covered + 1 / BACKGROUND) * (1 + Math.min(place, 16) / 16) }];
    });
  });
  return rated.sort((a, b) => a.cost - b.cost).map(({ pattern }) => pattern);
}

/** How the wrong results differ from the right ones. */
export type ResultPattern = { readonly output: string } & (
  | { readonly kind: 'value'; readonly actual: bigint; readonly expected: bigint }
  | { readonly kind: 'unreduced'; readonly modulus: bigint }
  | { readonly kind: 'cut' }
  | { readonly kind: 'bit'; readonly bit: number }
  | { readonly kind: 'offset'; readonly by: bigint }
  | { readonly kind: 'alone' }
);

/** The one output that is wrong in all the failures, with its right and its wrong values. */
function wrongOutput({ outputs }: Spec, failures: readonly Mismatch[]) {
  const differs = (name: string, width: number, { expected, actual }: Mismatch): boolean =>
    name in expected &&
    expected[name] !== actual[name] &&
    !(outputs.length > 1 && BigInt.asIntN(width, actual[name]) === expected[name]);
  const wrong = outputs.filter(({ name, width }) =>
    failures.some((failure) => differs(name, width, failure)),
  );
  if (wrong.length !== 1 || !failures.every((failure) => differs(wrong[0].name, wrong[0].width, failure)))
    return undefined;
  const { name, width } = wrong[0];
  return { name, width, pairs: failures.map(({ expected, actual }) => [expected[name], actual[name]]) };
}

/** Where the spec says `name = value mod m`, or holds the number with some residues: that m. */
function modulusOf(spec: Spec, name: string): { value: Expression; modulus?: bigint } | undefined {
  const value = statementOf(spec)
    ?.map(definitionIn)
    .find((each) => each?.name === name)?.value;
  if (value?.op === 'mod' && value.args[1].op === 'constant')
    return { value: value.args[0], modulus: value.args[1].value };
  const number = value?.op === 'operand' && spec.operands.find((each) => each.name === value.name);
  return value && { value, modulus: number && number.ports.length > 1 ? number.range : undefined };
}

export function resultPattern(spec: Spec, failures: readonly Mismatch[]): ResultPattern | undefined {
  const wrong = wrongOutput(spec, failures);
  if (!wrong) return undefined;
  const { name: output, width, pairs } = wrong;
  const [[expected, actual]] = pairs;
  const { modulus } = modulusOf(spec, output) ?? {};
  const always = (measure: (right: bigint, got: bigint) => bigint): boolean =>
    pairs.every(([right, got]) => measure(right, got) === measure(expected, actual));
  if (width > 1 && always((right) => right) && always((_, got) => got))
    return { output, kind: 'value', actual, expected };
  if (modulus && pairs.every(([right, got]) => mod(got, modulus) === right))
    return { output, kind: 'unreduced', modulus };
  if (pairs.every(([right, got]) => BigInt.asUintN(width, right) === got)) return { output, kind: 'cut' };
  const bit = exactLog2(magnitude(expected ^ actual));
  if (width > 1 && bit !== undefined && always((right, got) => right ^ got))
    return { output, kind: 'bit', bit };
  if (width > 1 && always((right, got) => got - right))
    return { output, kind: 'offset', by: actual - expected };
  return spec.outputs.length > 1 ? { output, kind: 'alone' } : undefined;
}

/** Looser statements that the wrong results would meet, the strictest first. */
export function looserStatements(spec: Spec, failures: readonly Mismatch[]): Expression[][] {
  const wrong = wrongOutput(spec, failures);
  const defined = wrong && modulusOf(spec, wrong.name);
  if (!wrong || !defined) return [];
  const { name, width, pairs } = wrong;
  const { value, modulus: m } = defined;
  const y = output(name);
  const others = (statementOf(spec) ?? []).filter((tree) => definitionIn(tree)?.name !== name);
  const exact = m ? apply('mod', value, m) : value;
  const candidates: Expression[][] = [];
  if (pairs.every(([right, got]) => BigInt.asIntN(width, got) === right))
    candidates.push([apply('=', signed(y, width), exact)]);
  if (pairs.every(([right, got]) => BigInt.asUintN(width, right) === got))
    candidates.push([apply('=', y, apply('mod', exact, pow2(width)))]);
  if (m && pairs.every(([right, got]) => mod(got, m) === right)) {
    const congruent = apply('=', apply('mod', y, m), exact);
    const most = pairs.map(([, got]) => got).reduce(larger);
    const bound = most === m ? m + 1n : (most / m + 1n) * m;
    if (bitLength(bound) <= width) candidates.push([congruent, apply('<', y, bound)]);
    candidates.push([congruent]);
  }
  return candidates.map((conditions) => [...conditions, ...others]);
}
