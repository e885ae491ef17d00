import { conjuncts, type Expression } from '../expression/tree.ts';
import type { Domain } from '../spec.ts';
import { samplerOf } from './sampler.ts';

type Narrowed = Pick<Domain, 'operands' | 'assumptions' | 'corners'>;

/**
 * The valid inputs that also meet some conditions. An upper bound on a binary operand becomes its range, which
 * every engine keeps to at no cost. Throws if no input is left, and quotes what the user `said`.
 */
export function assuming(
  domain: Domain,
  conditions: readonly Expression[],
  said?: readonly string[],
): Narrowed {
  let { operands } = domain;
  const others = [...(domain.assumptions ?? [])];
  for (const condition of conditions.flatMap(conjuncts)) {
    const bound = upperBoundIn(condition);
    const at = operands.findIndex(({ name, ports }) => name === bound?.name && ports.length === 1);
    if (!bound || bound.range <= 0n || at < 0 || operands[at].ports[0].modulus !== operands[at].range) {
      others.push(condition);
      continue;
    }
    const { range } = bound;
    const { name, ports } = operands[at];
    if (range < operands[at].range)
      operands = operands.with(at, { name, range, ports: [{ ...ports[0], modulus: range }] });
  }
  const corners = domain.corners?.filter((values) =>
    operands.every(({ name, range }) => values[name] < range),
  );
  const narrowed = { operands, corners, assumptions: others.length > 0 ? others : undefined };
  samplerOf(narrowed, said);
  return narrowed;
}

/** Where a condition keeps an operand below a constant. */
function upperBoundIn(condition: Expression): { name: string; range: bigint } | undefined {
  if (!('args' in condition) || !/^[<>]/.test(condition.op)) return undefined;
  const [less, more] = condition.op.startsWith('<') ? condition.args : condition.args.toReversed();
  if (less.op !== 'operand' || more?.op !== 'constant') return undefined;
  return { name: less.name, range: more.value + (condition.op.endsWith('=') ? 1n : 0n) };
}
