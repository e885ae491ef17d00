import { mod } from '../../rns/integers.ts';
import { type Candidates, candidatesOf } from '../../spec/assumptions/candidates.ts';
import type { Expression } from '../../spec/expression/tree.ts';
import { type Domain, isValid, type Values } from '../../spec/spec.ts';
import { Random } from '../../support/random.ts';
import { randomOperations } from './stimulus.ts';

const STARTS = 48;
/** An operand is moved towards the first of so many targets that takes it out of the valid inputs. */
const TARGETS = 8;

const constantsIn = (tree: Expression): bigint[] =>
  'args' in tree ? tree.args.flatMap(constantsIn) : tree.op === 'constant' ? [tree.value] : [];

/**
 * Valid operands at the edge of what the assumptions allow. From valid ones, each operand in turn is moved to the
 * assumptions' constants, and by bisection as far as it can go towards one of its own `corners`.
 */
export function cornersAtBounds(domain: Domain, corners: readonly (readonly bigint[])[]): Values[] {
  const { operands, assumptions = [] } = domain;
  const random = new Random(0, 1);
  const { count, at } = candidatesOf(domain) as Candidates;
  const near = [...new Set(assumptions.flatMap(constantsIn))]
    .slice(0, 16)
    .flatMap((c) => [c - 1n, c, c + 1n]);
  const found = [at(0n), at(count - 1n)];
  for (const [start, drawn] of [...randomOperations(domain, STARTS, 0)].entries()) {
    let values = drawn;
    for (let turn = 0; turn < operands.length; turn++) {
      const i = (start + turn) % operands.length;
      const { name, range } = operands[i];
      const moved = (value: bigint): Values => ({ ...values, [name]: value });
      if (start < 2) found.push(...near.map((value) => moved(mod(value, range))));
      const others = Array.from({ length: TARGETS }, () => corners[i][random.index(corners[i].length)]);
      const end = random.index(2) === 0 ? 0n : range - 1n;
      let inside = values[name];
      let outside = [end, ...others].find((value) => !isValid(domain, moved(value))) ?? inside;
      for (
        let middle = (inside + outside) / 2n;
        middle !== inside && middle !== outside;
        middle = (inside + outside) / 2n
      ) {
        if (isValid(domain, moved(middle))) inside = middle;
        else outside = middle;
      }
      found.push(moved(end));
      values = moved(inside);
      found.push(values);
    }
  }
  const valid = found.filter((values) => isValid(domain, values));
  return [...new Map(valid.map((values) => [Object.values(values).join(), values])).values()];
}
