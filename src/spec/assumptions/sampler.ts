import { mod, product, widthFor } from '../../rns/integers.ts';
import { InputError } from '../../support/errors.ts';
import { cached, times } from '../../support/lists.ts';
import { Random } from '../../support/random.ts';
import { allHold, evaluator, NoValue } from '../expression/evaluate.ts';
import { type Expression, formatExpression, namesIn } from '../expression/tree.ts';
import type { Domain, Operand, Values } from '../spec.ts';
import { type Candidates, candidatesOf } from './candidates.ts';

/** A way to draw operands that often meet the assumptions. */
export interface Sampler {
  source(random: Random): () => Values;
  /** About how many draws give one that does. */
  readonly draws: number;
  /** Whether those that do are all about equally likely. */
  readonly isUniform: boolean;
  /** About what share of all operands meet the assumptions; 0 if it is very small. */
  readonly share: number;
}

/** A source is judged by this many draws, or by those that give it this many hits. */
const [MOST_DRAWS, ENOUGH_HITS] = [200_000, 16];
const SHARE_DRAWS = 512;
/** Finding a candidate by its number takes about as long as this many plain draws. */
const LOOKUP_COST = 16;

const samplerFor = cached((assumptions: readonly Expression[]) =>
  cached((operands: readonly Operand[]) => chooseSampler(operands, assumptions)),
);

/** Throws if no input is found that meets the assumptions, and quotes them as they were `said`. */
export function samplerOf({ operands, assumptions }: Domain, said?: readonly string[]): Sampler | undefined {
  const sampler = assumptions && samplerFor(assumptions)(operands);
  if (!assumptions || sampler) return sampler;
  const all = (said ?? assumptions.map((tree) => formatExpression(tree))).join(' and ');
  throw new InputError(
    candidatesOf({ operands, assumptions })?.count === 0n
      ? `no valid input meets the assumption ${all}. Mend it.`
      : `too few inputs meet the assumption ${all}, if any do. Check it, bound each input too, or solve it for one, as in b = ...`,
  );
}

export function uniformSource(operands: readonly Operand[], random: Random): () => Values {
  const draws = operands.map(({ name, range }) => ({ name, draw: random.below(range) }));
  return () => {
    const values: Record<string, bigint> = {};
    for (const { name, draw } of draws) values[name] = draw();
    return values;
  };
}

/** Each length is as likely as any other, and so is each distance from the top of the range. */
function anyLengthSource(operands: readonly Operand[], random: Random): () => Values {
  const draw = (range: bigint): bigint => {
    const value = random.bits(random.index(widthFor(range) + 1)) % range;
    return random.index(4) > 0 ? value : range - 1n - value;
  };
  return () => Object.fromEntries(operands.map(({ name, range }) => [name, draw(range)]));
}

function chooseSampler(
  operands: readonly Operand[],
  assumptions: readonly Expression[],
): Sampler | undefined {
  const candidates = candidatesOf({ operands, assumptions }) as Candidates;
  if (candidates.count === 0n) return undefined;
  const isSparse = candidates.count * BigInt(LOOKUP_COST) < product(operands.map(({ range }) => range));
  const even = (random: Random): (() => Values) => {
    if (!isSparse) return uniformSource(operands, random);
    const place = random.below(candidates.count);
    return () => candidates.at(place());
  };
  const solve = solverOf(operands, candidates.others);
  const meets = allHold(assumptions);
  const share =
    times(SHARE_DRAWS, uniformSource(operands, new Random(0))).filter((values) => meets(values)).length /
    SHARE_DRAWS;
  for (const isUniform of [true, false]) {
    const source = (random: Random): (() => Values) => {
      const draw = isUniform ? even(random) : anyLengthSource(operands, random);
      return () => solve(draw());
    };
    const cost = isUniform && isSparse ? LOOKUP_COST : 1;
    const draw = source(new Random(0));
    let [hits, draws] = [0, 0];
    for (; hits < ENOUGH_HITS && draws < MOST_DRAWS; draws += cost) if (meets(draw())) hits++;
    if (hits >= 4) return { source, draws: draws / hits, isUniform, share };
  }
  return undefined;
}

/** Makes each `x = f` and `x mod m = f` true by changing x, where f does not depend on x and x stays in its range. */
function solverOf(
  operands: readonly Operand[],
  conditions: readonly Expression[],
): (values: Values) => Values {
  const steps = conditions.flatMap((tree) => {
    if (tree.op !== '=') return [];
    const forms = [tree.args, tree.args.toReversed()].flatMap(([side, value]) => {
      const [word, modulus] = side.op === 'mod' ? side.args : [side];
      if (word.op !== 'operand') return [];
      if ([value, modulus ?? value].some((part) => namesIn(part, 'operand').includes(word.name))) return [];
      const { range } = operands.find(({ name }) => name === word.name) as Operand;
      return [{ name: word.name, range, value: evaluator(value), modulus: modulus && evaluator(modulus) }];
    });
    return forms.slice(0, 1);
  });
  return (drawn) => {
    let values = drawn;
    try {
      for (const { name, range, value, modulus } of steps) {
        const m = modulus?.(values) ?? 0n;
        const solved = value(values) + (m > 0n ? values[name] - mod(values[name], m) : 0n);
        if (solved >= 0n && solved < range) values = { ...values, [name]: solved };
      }
    } catch (error) {
      if (!(error instanceof NoValue)) throw error;
    }
    return values;
  };
}
