import TinyQueue from 'tinyqueue';
import { type Literal, Op } from '../../../netlist/logic/logic.ts';
import { type Budget, Stopped } from '../budget.ts';
import { type Adder, type Node, nodeOf } from '../graph.ts';
import {
  CONSTANT,
  combined,
  factorsOf,
  type Monomial,
  monomialOf,
  multiplied,
  numberOf,
  type Polynomial,
  productOf,
  type Sum,
  weighted,
} from '../integers/polynomial.ts';
import type { Layout } from './layout.ts';

const WORK_FOR_A_TERM = 25;
/** A polynomial that outgrows its circuit by this much has met a carry network that was not recognised. */
const MOST_TERMS = { beside: 5000, forANode: 8 };

export interface RewritingOptions {
  /** Multiples of this are dropped. */
  readonly modulus?: bigint;
  /** Nodes to take apart although the layout keeps them whole. */
  readonly opened?: ReadonlySet<Node>;
  /** The tops of the marked adders that a row of multiplexers chooses from. Any other one's sum stays a word. */
  readonly chosen?: ReadonlySet<Adder | undefined>;
  /** Sums that are known as bits of a word already. */
  readonly isWanted?: (node: Node) => boolean;
}

/**
 * Rewrites a polynomial over earlier nodes, latest node first. Every step adds a multiple of something that is always
 * 0: a gate less its polynomial, or an adder's inputs less its outputs. So the value never changes, but for multiples
 * of the modulus. An adder is crossed only where its carry weighs twice its sum, and both then vanish.
 */
export class Rewriting {
  readonly sum: Polynomial = new Map();
  /** Whether no multiple of the modulus was dropped. */
  isExact = true;
  private readonly uses = new Map<Node, Monomial[]>();
  private readonly pending = new TinyQueue<Node>([], (a, b) => b - a);
  private turn = Infinity;

  constructor(
    start: Sum,
    private readonly layout: Layout,
    private readonly budget: Budget,
    private readonly options: RewritingOptions = {},
  ) {
    this.add(1n, CONSTANT, start);
    for (let node = this.pending.pop(); node !== undefined; node = this.pending.pop()) {
      this.turn = node;
      if (!options.opened?.has(node) && (layout.adders.byCarry.has(node) || layout.isWhole(node))) continue;
      for (const monomial of new Set(this.uses.get(node))) this.rewrite(node, monomial);
      if (this.sum.size > MOST_TERMS.beside + MOST_TERMS.forANode * layout.graph.size)
        throw new Stopped('it met logic that it cannot read as adders, products or tables');
    }
  }

  private rewrite(node: Node, monomial: Monomial): void {
    const { layout, options } = this;
    const weight = this.sum.get(monomial);
    if (weight === undefined) return;
    const rest = monomialOf(factorsOf(monomial).filter((factor) => factor !== node));
    const candidates = layout.adders.bySum.get(node) ?? [];
    if (rest === CONSTANT && !options.opened?.has(node) && layout.adders.isResult(node)) {
      const adder = candidates[0] ?? layout.adders.belowBareSum.get(node) ?? layout.adders.adderOf(node);
      if (options.isWanted?.(node) || layout.isShared(adder)) return;
    }
    const marked = layout.adders.markedTops.get(node);
    if (marked && !options.opened?.has(node) && (layout.choosesWords || !options.chosen?.has(marked))) return;
    if (this.crossAdders(candidates, rest, weight)) return;
    const isTopColumn = layout.graph.op(node) === Op.xor && this.vanishes(2n * weight);
    const isPlain = !layout.adders.isResult(node) || layout.isStrayHalfSum(node);
    if (isTopColumn || options.opened?.has(node) || isPlain) {
      this.sum.delete(monomial);
      this.add(weight, rest, this.polynomialOf(node));
    }
  }

  /** One XOR may be the sum of several adders. Their carries then share its weight. */
  private crossAdders(adders: readonly Adder[], rest: Monomial, weight: bigint): boolean {
    const signed = (literal: Literal, value: bigint): bigint => (literal & 1 ? -value : value);
    const claims = adders
      .map((adder) => ({
        adder,
        twice: signed(adder.sum ^ adder.carry, this.sum.get(productOf(rest, nodeOf(adder.carry))) ?? 0n),
      }))
      .filter(({ twice }) => twice !== 0n);
    const alone = claims.find(({ twice }) => this.vanishes(twice - 2n * weight));
    const crossed = alone ? [alone] : claims;
    if (
      crossed.length === 0 ||
      !this.vanishes(crossed.reduce((left, { twice }) => left - twice, 2n * weight))
    )
      return false;
    let left = weight;
    for (const [i, { adder, twice }] of crossed.entries()) {
      const share =
        i === crossed.length - 1 ? left : (twice + (twice & 1n) * (this.options.modulus ?? 0n)) / 2n;
      left -= share;
      const nothing = weighted([adder.sum, adder.carry, ...adder.inputs], (place) => [-1n, -2n][place] ?? 1n);
      this.add(signed(adder.sum, share), rest, nothing);
    }
    return true;
  }

  private polynomialOf(node: Node): Sum {
    const { graph } = this.layout;
    const [a, b, c] = graph.operands(node).map((operand) => numberOf([operand]));
    const both = multiplied(a, b);
    if (graph.op(node) === Op.and) return both;
    if (graph.op(node) === Op.xor)
      return combined([
        [1n, a],
        [1n, b],
        [-2n, both],
      ]);
    return combined([
      [1n, both],
      [1n, c],
      [-1n, multiplied(a, c)],
    ]);
  }

  private vanishes(weight: bigint): boolean {
    const { modulus } = this.options;
    return weight === 0n || (modulus !== undefined && weight % modulus === 0n);
  }

  /** Adds factor * rest * terms. */
  private add(factor: bigint, rest: Monomial, terms: Sum): void {
    for (const [each, weight] of terms) {
      const monomial = productOf(rest, each);
      const before = this.sum.get(monomial);
      const total = (before ?? 0n) + factor * weight;
      if (total === 0n || (monomial !== CONSTANT && this.vanishes(total))) {
        this.isExact &&= total === 0n;
        this.sum.delete(monomial);
        continue;
      }
      this.sum.set(monomial, total);
      if (before === undefined)
        for (const node of factorsOf(monomial)) if (node < this.turn) this.note(node, monomial);
    }
    this.budget.spend(WORK_FOR_A_TERM * terms.size * (rest === CONSTANT ? 1 : 4));
  }

  private note(node: Node, monomial: Monomial): void {
    const uses = this.uses.get(node);
    if (uses) uses.push(monomial);
    else {
      this.uses.set(node, [monomial]);
      this.pending.push(node);
    }
  }
}
