import { evaluator } from '../../spec/expression/evaluate.ts';
import { apply, type Expression, namesIn } from '../../spec/expression/tree.ts';
import type { Values } from '../../spec/spec.ts';

const MOST_QUOTIENTS = 4;

/**
 * Where the modulus is an input, `y = e mod m` has no rule and its logic is a divider. But if the samples show only a
 * few quotients q, this asks for more, in sums alone: that 0 <= y < m, and that e = y + q m for one of those q.
 */
export function withFewQuotients(condition: Expression, samples: readonly Values[]): Expression[] {
  if (condition.op !== '=') return [condition];
  for (const [y, rest] of [condition.args, condition.args.toReversed()]) {
    if (rest.op !== 'mod' || rest.args[1].op === 'constant' || namesIn(rest, 'output').length > 0) continue;
    const [e, m] = rest.args;
    const quotientAt = evaluator(apply('?', apply('>', m, 0n), apply('/', e, m), 0n));
    const quotients = [...new Set([0n, ...samples.map((operands) => quotientAt(operands))])];
    if (quotients.length > MOST_QUOTIENTS) continue;
    const ways = quotients.map((q) => apply('=', e, apply('+', y, apply('*', m, q))));
    return [apply('>=', y, 0n), apply('<', y, m), ways.reduce((a, b) => apply('or', a, b))];
  }
  return [condition];
}
