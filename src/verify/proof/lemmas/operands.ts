import type { Literal } from '../../../netlist/logic/logic.ts';
import { type Graph, nodeOf } from '../graph.ts';
import type { Effort, Model } from '../integers/cases.ts';
import { slicesOf } from '../integers/grouping.ts';
import {
  difference,
  type Fact,
  factorsOf,
  isZero,
  type Monomial,
  numberOf,
  type Sum,
} from '../integers/polynomial.ts';
import { provedFit } from './fitting.ts';
import type { Knowledge } from './knowledge.ts';

const EFFORT: Effort = { cases: 100, branches: 2000, work: Infinity };
const [OWN, OTHER] = [1, 2];

/** An operand that comes as residues, and so is nowhere in the circuit. */
export interface HiddenOperand {
  readonly bits: readonly Literal[];
  readonly portBits: readonly Literal[];
  readonly definitions: readonly Fact[];
  /** The samples, with the operand's value on its bits. */
  readonly samples: readonly Model[];
}

/**
 * A comparator first turns each operand into digits. Proving once what number those make spares the last proof from
 * going through the cases of one operand for each case of the other.
 */
export function operandFromDigits(
  operand: HiddenOperand,
  equations: readonly Fact[],
  graph: Graph,
  knowledge: Knowledge,
): Fact | undefined {
  const reads = new Uint8Array(graph.size);
  for (const input of graph.inputs) reads[nodeOf(input)] = OTHER;
  for (const input of operand.portBits) reads[nodeOf(input)] = OWN;
  for (let node = 1; node < graph.size; node++)
    for (const each of graph.operands(node)) reads[node] |= reads[nodeOf(each)];
  const readBy = (monomial: Monomial): number =>
    factorsOf(monomial).reduce((all, node) => all | reads[node], 0);

  const meetings = equations
    .filter(({ sum }) => [...sum.keys()].some((monomial) => readBy(monomial) & OTHER))
    .map(({ sum, modulus }) => ({
      sum: new Map([...sum].filter(([monomial]) => readBy(monomial) === OWN)),
      modulus,
    }));
  // Digits that stand side by side in a word are slices of different words.
  const features = slicesOf(meetings, knowledge.places).map(({ members }) => members);
  if (features.length === 0) return undefined;
  const target = numberOf(operand.bits);
  const claimFor = (guess: Sum): Fact => isZero(difference(target, guess));
  const refute = (guess: Sum) => knowledge.refute(claimFor(guess), operand.definitions, [Infinity], EFFORT);
  const value = provedFit({ target, unit: 1n, features }, operand.samples, [refute], knowledge.budget);
  return value && claimFor(value);
}
