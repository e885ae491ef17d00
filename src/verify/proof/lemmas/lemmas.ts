import type { Literal } from '../../../netlist/logic/logic.ts';
import { pow2 } from '../../../rns/integers.ts';
import { times } from '../../../support/lists.ts';
import { type Adder, nodeOf } from '../graph.ts';
import { magnitude } from '../integers/arithmetic.ts';
import { LEMMA_EFFORT, type Model } from '../integers/cases.ts';
import { slicesOf } from '../integers/grouping.ts';
import {
  atLeast,
  atMost,
  combined,
  difference,
  evaluate,
  type Fact,
  factorsOf,
  isZero,
  nodesOf,
  numberOf,
  type Sum,
  spanOf,
  weighted,
} from '../integers/polynomial.ts';
import type { Samples } from '../samples.ts';
import { operandsOf } from '../words/chains.ts';
import type { Layout } from '../words/layout.ts';
import type { Equation, Part } from '../words/words.ts';
import { exactValue } from './exact.ts';
import { Flags } from './flags.ts';
import type { Knowledge, Word } from './knowledge.ts';
import { readTable } from './tables.ts';

const DEPTHS = [2, 3, 5];

/** Proves what it can of each part in turn, from what is known of those before it. */
export class Lemmas {
  /** The samples. */
  readonly models: readonly Model[];
  readonly equations: Fact[] = [];
  private readonly flags: Flags;

  /** `moduli` are bounds worth trying. */
  constructor(
    private readonly layout: Layout,
    private readonly knowledge: Knowledge,
    samples: Samples,
    private readonly moduli: readonly bigint[],
  ) {
    this.flags = new Flags(layout, knowledge, samples);
    this.models = times(
      samples.count,
      (sample) => (monomial) =>
        typeof monomial === 'number'
          ? samples.bit(2 * monomial, sample) === 1
          : factorsOf(monomial).every((node) => samples.bit(2 * node, sample)),
    );
  }

  /** An input port, on which valid inputs stay below a bound. */
  addInput(bits: readonly Literal[], bound: bigint): void {
    const word = this.knowledge.add(bits);
    this.knowledge.narrow(word, { low: 0n, high: bound - 1n });
    this.flags.mind(word);
  }

  add(part: Part): void {
    const { knowledge } = this;
    const word = knowledge.add(part.bits);
    if (part.kind === 'table') readTable(part, word, this.layout.graph, knowledge);
    else if (part.kind === 'residue') {
      knowledge.narrow(word, { low: 0n, high: part.modulus - 1n });
      word.equations.push(isZero(difference(numberOf(part.bits), part.value), part.modulus));
    } else if (part.kind === 'match') this.addMatch(word, part.mismatch);
    else {
      if (part.kind === 'sum') knowledge.narrow(word, { low: 0n, high: part.most });
      const value = this.addEquation(word, part);
      if (part.kind === 'choice' || (part.kind === 'sum' && this.isSteered(part.chain)))
        this.bound(word, value);
      if (part.kind === 'sum' && (part.flags.length > 0 || (part.modulus ?? 0n) % 2n === 1n))
        this.flags.relate(word, part.chain, part.flags);
    }
    this.equations.push(...word.equations);
    if (part.kind !== 'gate') this.flags.mind(word);
  }

  private addEquation(word: Word, { bits, value, modulus }: Equation): Sum {
    const { knowledge } = this;
    const exact = !modulus
      ? value
      : modulus === pow2(bits.length)
        ? exactValue(word, value, modulus, knowledge, this.models)
        : undefined;
    word.equations.push(isZero(difference(numberOf(bits), exact ?? value), exact ? undefined : modulus));
    if (exact && !nodesOf(exact).has(nodeOf(bits[bits.length - 1])))
      knowledge.narrow(word, knowledge.rangeOf(exact));
    return exact ?? value;
  }

  /** Whether one bit enters several columns, as where a flag adds a constant. */
  private isSteered(chain: readonly Adder[]): boolean {
    const operands = operandsOf(chain)
      .flat()
      .map(nodeOf)
      .filter((node) => this.layout.adders.byCarry.has(node) || this.layout.controls.has(node));
    return new Set(operands).size < operands.length;
  }

  /** A word from which a modulus may be taken off is most often below it. So is its complement, if that is what we hold. */
  private bound(word: Word, equal: Sum): void {
    const { knowledge } = this;
    const [value, range] = [numberOf(word.bits), pow2(word.bits.length)];
    const seen = this.models.map((model) => evaluate(value, model));
    const takenOff = slicesOf([{ sum: equal }], knowledge.places).flatMap(({ members, weights }) =>
      members.size === 1 ? [magnitude(weights.get(0) as bigint)] : [],
    );
    const bounds = [...new Set([...takenOff.filter((m) => m % 2n === 1n || 2n * m > range), ...this.moduli])]
      .filter((m) => m > 1n && m < range)
      .sort((a, b) => Number(a - b));
    const upright = bounds.map((m) => ({ low: 0n, high: m - 1n }));
    const upsideDown = bounds.map((m) => ({ low: range - m, high: range - 1n }));
    const likely = (2n * seen[0] < range ? [...upright, ...upsideDown] : [...upsideDown, ...upright]).filter(
      ({ low, high }) => seen.every((each) => low <= each && each <= high),
    );
    const proved = likely
      .slice(0, 3)
      .find((span) => knowledge.refute({ sum: value, ...span }, [], DEPTHS, LEMMA_EFFORT) === 'impossible');
    if (proved) knowledge.narrow(word, proved);
  }

  /** The word's one bit is set where `mismatch` is 0. Two new bits say that it is above or below. */
  private addMatch(word: Word, mismatch: Sum): void {
    const sides = [this.knowledge.freshBit(), this.knowledge.freshBit()];
    const { low, high } = spanOf(mismatch);
    const less = (above: bigint, below: bigint): Sum =>
      combined([
        [1n, mismatch],
        [-1n, weighted(sides, (i) => (i === 0 ? above : below))],
      ]);
    word.equations.push(
      { sum: weighted([...word.bits, ...sides], () => 1n), low: 1n, high: 1n },
      atLeast(less(1n, low), 0n),
      atMost(less(high, -1n), 0n),
    );
  }
}
