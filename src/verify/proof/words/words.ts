import TinyQueue from 'tinyqueue';
import { type Literal, Op } from '../../../netlist/logic/logic.ts';
import { type Factor, type ResidueMark, type TableMark, weightedBits } from '../../../netlist/marks.ts';
import { pow2 } from '../../../rns/integers.ts';
import type { Budget } from '../budget.ts';
import { type Adder, type Node, nodeOf } from '../graph.ts';
import {
  combined,
  difference,
  multiplied,
  nodesOf,
  numberOf,
  type Sum,
  spanOf,
  weighted,
} from '../integers/polynomial.ts';
import { operandsOf } from './chains.ts';
import type { Layout } from './layout.ts';
import { Rewriting, type RewritingOptions } from './rewriting.ts';

/** The number that `bits` spell equals `value`, a polynomial in earlier nodes, up to a multiple of the modulus. */
export interface Equation {
  readonly bits: readonly Literal[];
  readonly value: Sum;
  readonly modulus?: bigint;
}

/** A part of the circuit whose outputs stay as unknowns. */
export type Part =
  | (Equation & {
      readonly kind: 'sum';
      readonly chain: readonly Adder[];
      readonly flags: Node[];
      /** What its operands can add up to, as bits. */
      readonly most: bigint;
    })
  | (Equation & { readonly kind: 'choice' | 'gate' })
  | (Equation & { readonly kind: 'residue'; readonly modulus: bigint })
  | (TableMark & { readonly kind: 'table' })
  | { readonly kind: 'match'; readonly bits: readonly Literal[]; readonly mismatch: Sum };

/** Works back from the outputs, and gives every unknown that is left the part that makes it. */
export class PartFinder {
  private readonly parts: Part[] = [];
  private readonly sums = new Map<Adder, Part & { kind: 'sum' }>();
  private readonly wanted = new Set<Node>();
  private readonly made = new Set<Node>();
  private readonly pending = new TinyQueue<Node>([], (a, b) => this.rankOf(b) - this.rankOf(a));

  constructor(
    private readonly layout: Layout,
    private readonly budget: Budget,
  ) {}

  /** A literal as a polynomial in the outputs of parts. */
  polynomialOf(literal: Literal): Sum {
    return this.want(new Rewriting(numberOf([literal]), this.layout, this.budget).sum);
  }

  /** The parts behind all that was asked for, earliest first. */
  finish(): Part[] {
    for (let node = this.pending.pop(); node !== undefined; node = this.pending.pop())
      if (!this.made.has(node)) this.make(node);
    const ranks = new Map(
      this.parts.map((part) => [
        part,
        Math.max(
          ...[...part.bits, ...(part.kind === 'table' ? part.address : [])].map((bit) =>
            this.rankOf(nodeOf(bit)),
          ),
        ) + (part.kind === 'table' ? 0.25 : 0),
      ]),
    );
    return this.parts.sort((a, b) => (ranks.get(a) as number) - (ranks.get(b) as number));
  }

  private rankOf(node: Node): number {
    const adder = this.layout.adders.byCarry.get(node);
    return adder ? nodeOf(adder.sum) + 0.5 : node;
  }

  private want(sum: Sum): Sum {
    for (const node of nodesOf(sum)) {
      if (!this.wanted.has(node) && this.layout.graph.op(node) !== Op.leaf) this.pending.push(node);
      this.wanted.add(node);
    }
    return sum;
  }

  private add<Kind extends Part>(part: Kind): Kind {
    // A bit may also just pass through.
    const own: Part = part;
    const read =
      own.kind === 'table'
        ? new Set(own.address.map(nodeOf))
        : nodesOf(own.kind === 'match' ? own.mismatch : own.value);
    for (const node of part.bits.map(nodeOf)) if (!read.has(node)) this.made.add(node);
    this.parts.push(part);
    return part;
  }

  private rewritten(start: Sum, options: RewritingOptions): Rewriting {
    return new Rewriting(start, this.layout, this.budget, {
      ...options,
      isWanted: (node) => this.wanted.has(node),
    });
  }

  private make(node: Node): void {
    const { graph, tables, choices, flags, adders } = this.layout;
    const [table, choice, flagged] = [tables.get(node), choices.get(node), flags.get(node)];
    const factors = this.layout.conjunctionAt(node);
    const residue = this.layout.residues.get(node);
    if (residue) this.addResidue(residue);
    else if (table) {
      for (const literal of table.address) this.want(numberOf([literal]));
      this.add({ kind: 'table', ...table });
    } else if (choice) {
      const modulus = pow2(choice.bits.length);
      const { sum, isExact } = this.rewritten(numberOf(choice.bits), {
        modulus,
        opened: new Set(choice.bits.map(nodeOf)),
        chosen: new Set(
          choice.bits
            .flatMap((bit) => graph.operands(nodeOf(bit)))
            .map((data) => adders.markedTops.get(nodeOf(data))),
        ),
      });
      this.add({
        kind: 'choice',
        bits: choice.bits,
        value: this.want(sum),
        modulus: isExact ? undefined : modulus,
      });
    } else if (flagged) (this.sums.get(flagged) ?? this.addSum(flagged)).flags.push(node);
    else if (adders.markedTops.has(node)) this.addSum(adders.markedTops.get(node) as Adder);
    else if (adders.belowBareSum.has(node)) this.addSum(adders.belowBareSum.get(node) as Adder, node);
    else if (adders.isResult(node)) this.addSum(adders.byCarry.get(node) ?? (adders.adderOf(node) as Adder));
    else if (factors) this.add({ kind: 'match', bits: [2 * node], mismatch: this.mismatchOf(factors) });
    else {
      const { sum } = this.rewritten(numberOf([2 * node]), { opened: new Set([node]) });
      this.add({ kind: 'gate', bits: [2 * node], value: this.want(sum) });
    }
  }

  private addResidue({ sum, modulus, bits }: ResidueMark): void {
    const one = combined([], 1n);
    const numberIn = (factor: Factor): Sum =>
      combined(weightedBits(factor).map(([weight, bit]) => [weight, this.polynomialOf(bit)]));
    const value = combined(
      sum.map(({ times, factors }) => [times, factors.map(numberIn).reduce(multiplied, one)]),
    );
    this.add({ kind: 'residue', bits, value, modulus });
  }

  /** The sums and last carry of a chain add up to its operands. Those are rewritten under the modulus that clears most carries. */
  private addSum(top: Adder, bareSum?: Node): Part & { kind: 'sum' } {
    const { layout } = this;
    const chain = layout.adders.chainTo(top);
    const columns = operandsOf(chain);
    const sums = chain.map(({ sum }) => sum);
    if (bareSum !== undefined) {
      // In the top column, where 2 weighs nothing, a XOR b is a + b.
      columns.push(layout.graph.operands(bareSum).filter((operand) => nodeOf(operand) !== nodeOf(top.carry)));
      sums.push(2 * bareSum + (top.carry & 1));
    }
    const start = combined(columns.map((operands, i) => [pow2(i), weighted(operands, () => 1n)]));
    const range = pow2(sums.length);
    const isFlagged = chain[0].inputs
      .map(nodeOf)
      .some((node) => layout.flags.get(node) === top || layout.controls.has(node));
    const hasCarry = bareSum === undefined && (isFlagged || this.wanted.has(nodeOf(top.carry)));
    const moduli = [
      hasCarry ? 2n * range : range,
      ...(bareSum === undefined && range > 2n ? [range - 1n, range + 1n] : []),
    ];

    let best: { rewriting: Rewriting; modulus: bigint; carries: number } | undefined;
    for (const modulus of moduli) {
      const rewriting = this.rewritten(start, { modulus });
      const carries = [...nodesOf(rewriting.sum)].filter((node) => layout.adders.byCarry.has(node)).length;
      if (!best || carries + (isFlagged ? 0 : 1) < best.carries) best = { rewriting, modulus, carries };
      if (best.carries === 0) break;
    }
    const { rewriting, modulus } = best as NonNullable<typeof best>;
    const keepsCarry = modulus !== range;
    const part = this.add({
      kind: 'sum',
      chain,
      flags: [] as Node[],
      most: spanOf(start).high,
      bits: keepsCarry ? [...sums, top.carry] : sums,
      value: this.want(rewriting.sum),
      modulus: keepsCarry && rewriting.isExact ? undefined : modulus,
    });
    if (bareSum === undefined) this.sums.set(top, part);
    return part;
  }

  /**
   * A sum that is 0 just where all the factors hold. Each gives a digit of -1, 0 or 1, which is 0 where it holds,
   * and the lowest digit that is not 0 cannot cancel. Two bits that must be equal give their difference.
   */
  private mismatchOf(factors: readonly Literal[]): Sum {
    const { graph, adders } = this.layout;
    const digits = factors
      .toSorted((a, b) => a - b)
      .map((factor) => {
        const node = nodeOf(factor);
        if (graph.op(node) !== Op.xor || adders.isResult(node) || this.layout.isWhole(node))
          return combined([[factor & 1 ? 1n : -1n, this.polynomialOf(factor ^ 1)]]);
        const [a, b] = graph.operands(node);
        return difference(this.polynomialOf(a), this.polynomialOf(b ^ (factor & 1) ^ 1));
      });
    return combined(digits.map((digit, i) => [pow2(i), digit]));
  }
}
