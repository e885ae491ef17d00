import type { Literal } from '../../netlist/logic/logic.ts';
import { times } from '../../support/lists.ts';
import type { MajorityGraph } from './graph.ts';

/** A node as a function of up to three earlier ones, in rising order. */
interface Cut {
  readonly leaves: readonly number[];
  /** Bit r is the value when leaf i is bit i of r. */
  readonly truth: number;
}

const VARIABLES = [0xaa, 0xcc, 0xf0];
const ALWAYS = 0xff;
const PARITY = 0x96;
const MOST_CUTS = 12;

const complementIf = (inverted: number, truth: number): number => (inverted & 1 ? truth ^ ALWAYS : truth);
const majorityOf = ([a, b, c]: readonly number[]): number => (a & b) | (c & (a | b));

/** The truth table of a majority gate, by which of its operands are inverted. */
const MAJORITIES = times(8, (inverted) =>
  majorityOf(VARIABLES.map((each, i) => complementIf(inverted >> i, each))),
);

const literalsOf = ({ leaves }: Cut, inverted: number): Literal[] =>
  leaves.map((leaf, i) => 2 * leaf + ((inverted >> i) & 1));

/** Which operands are inverted, if a function of three inputs is their majority. */
export function majorityPolarity(truth: number): number | undefined {
  return MAJORITIES.includes(truth) ? MAJORITIES.indexOf(truth) : undefined;
}

/** A cut's function over more leaves. */
function widen({ leaves, truth }: Cut, wider: readonly number[]): number {
  if (leaves.length === wider.length) return truth;
  let result = 0;
  for (let row = 0; row < 2 ** leaves.length; row++) {
    if (((truth >> row) & 1) === 0) continue;
    result |= leaves.reduce(
      (term, leaf, i) => term & complementIf(~row >> i, VARIABLES[wider.indexOf(leaf)]),
      ALWAYS,
    );
  }
  return result;
}

function union(a: readonly number[], b: readonly number[]): number[] | undefined {
  const leaves = [...a];
  for (const leaf of b) if (!a.includes(leaf) && leaves.push(leaf) > 3) return undefined;
  return leaves;
}

/** Finds carries and sums by their function, whatever gates they were built from. */
export class AdderFinder {
  private readonly cuts: Cut[][] = [[{ leaves: [], truth: 0 }]];

  constructor(private readonly graph: MajorityGraph) {}

  /** One majority gate that equals a literal, where there is such a gate; else the literal. */
  asCarry(literal: Literal): Literal {
    for (const cut of this.cutsOf(literal >> 1)) {
      const inverted = majorityPolarity(complementIf(literal, cut.truth));
      if (inverted === undefined) continue;
      const [a, b, c] = literalsOf(cut, inverted);
      return this.graph.majority(a, b, c);
    }
    return literal;
  }

  /** The operands of the full adder whose sum a node is, if its carry is among the `used` nodes. */
  asSum(node: number, used: Uint8Array): { operands: Literal[]; inverted: number } | undefined {
    for (const cut of this.cutsOf(node)) {
      if (cut.truth !== PARITY && cut.truth !== (PARITY ^ ALWAYS)) continue;
      for (let polarity = 0; polarity < 4; polarity++) {
        const [a, b, c] = literalsOf(cut, polarity);
        const carry = this.graph.find(a, b, c);
        if (carry !== undefined && used[carry >> 1])
          return { operands: [a, b, c], inverted: (a ^ b ^ c ^ cut.truth) & 1 };
      }
    }
    return undefined;
  }

  private cutsOf(node: number): Cut[] {
    while (this.cuts.length <= node) this.cuts.push(this.enumerate(this.cuts.length));
    return this.cuts[node];
  }

  private enumerate(node: number): Cut[] {
    const found: Cut[] = [{ leaves: [node], truth: VARIABLES[0] }];
    if (node < this.graph.firstGate) return found;
    const operands = this.graph.operandsOf(node);
    const [first, second, third] = operands.map((operand) => this.cuts[operand >> 1]);
    for (const a of first) {
      for (const b of second) {
        const two = union(a.leaves, b.leaves);
        if (!two) continue;
        for (const c of third) {
          const leaves = union(two, c.leaves)?.sort((x, y) => x - y);
          if (!leaves || found.some((known) => known.leaves.every((leaf) => leaves.includes(leaf)))) continue;
          const truth = majorityOf([a, b, c].map((cut, i) => complementIf(operands[i], widen(cut, leaves))));
          if (found.push({ leaves, truth }) === MOST_CUTS) return found;
        }
      }
    }
    return found;
  }
}
