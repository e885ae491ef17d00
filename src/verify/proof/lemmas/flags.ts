import { invert, type Literal } from '../../../netlist/logic/logic.ts';
import { pow2 } from '../../../rns/integers.ts';
import { constantBits, PlainLogic } from '../../../spec/plain-logic.ts';
import { type Adder, type Node, nodeOf } from '../graph.ts';
import { greatest, least } from '../integers/arithmetic.ts';
import { atLeast, atMost, difference, isZero, numberOf, weighted } from '../integers/polynomial.ts';
import type { Samples } from '../samples.ts';
import { Window } from '../sat/window.ts';
import { operandsOf } from '../words/chains.ts';
import type { Layout } from '../words/layout.ts';
import type { Knowledge, Word } from './knowledge.ts';

const MOST_CONFLICTS = { inAdder: 50_000, inCircuit: 60 };
const MOST_FLAGS = 6;

/** Values of some literals that may occur together, and the bounds that the sums then keep. */
interface Case {
  readonly literals: readonly Literal[];
  readonly low: bigint;
  readonly high: bigint;
}

/**
 * Ties the flags of an adder to its last carry and to its sums. This is what makes an end-around carry equal the carry
 * out, and shows that only one of the two zeros occurs. A case is left out only if the solver finds it impossible.
 */
export class Flags {
  private readonly circuit: Window;
  /** What the window on the whole circuit has yet to be told. */
  private readonly untold: Word[] = [];
  private readonly toldAdders = new Set<Adder>();

  constructor(
    private readonly layout: Layout,
    private readonly knowledge: Knowledge,
    private readonly samples: Samples,
  ) {
    this.circuit = new Window(layout.graph, knowledge.budget);
  }

  /** Lets later questions use the bounds of a word. */
  mind(word: Word): void {
    this.untold.push(word);
  }

  relate(word: Word, chain: readonly Adder[], flags: readonly Node[]): void {
    const { layout, knowledge } = this;
    const { graph } = layout;
    const sums = chain.map(({ sum }) => sum);
    const steering = chain[0].inputs.map(nodeOf).filter((node) => layout.controls.has(node));
    const nodes = [nodeOf(chain[chain.length - 1].carry), ...steering, ...flags].slice(0, MOST_FLAGS);
    const operands = new Set(
      operandsOf(chain)
        .flat()
        .map(nodeOf)
        .filter((node) => !flags.includes(node)),
    );
    const adder = new Window(graph, knowledge.budget, (node) => !operands.has(node));
    const mayOccur = (literals: readonly Literal[]): boolean =>
      adder.ask(literals, MOST_CONFLICTS.inAdder) !== 'impossible';

    let settings: Literal[][] = [[]];
    for (const node of nodes)
      settings = settings
        .flatMap((known) => [0, 1].map((not) => [...known, 2 * node + not]))
        .filter(mayOccur);
    const [zero, full] = [sums.map(invert), sums].map((bits) => graph.tree('and', bits));
    const most = pow2(sums.length) - 1n;
    const cases = settings.flatMap((literals): Case[] => {
      const [isZeroed, isFilled] = [sums.map(invert), sums].map(
        (bits) => mayOccur([...literals, ...bits]) && this.mayOccurInCircuit([...literals, ...bits]),
      );
      const isBetween = mayOccur([...literals, invert(zero), invert(full)]);
      if (!isZeroed && !isBetween && !isFilled) return [];
      return [
        {
          literals,
          low: isZeroed ? 0n : isBetween ? 1n : most,
          high: isFilled ? most : isBetween ? most - 1n : 0n,
        },
      ];
    });
    for (const node of flags) knowledge.own(node, word);
    if (
      cases.length === 0 ||
      (cases.length === 2 ** nodes.length && cases.every(({ low, high }) => low === 0n && high === most))
    )
      return;

    // An end-around carry is the last carry, or its complement. Said as an equation, that serves without the cases.
    for (const [i, node] of nodes.entries()) {
      const flips = new Set(cases.map(({ literals }) => (literals[0] ^ literals[i]) & 1));
      if (node !== nodes[0] && flips.size === 1)
        word.equations.push(
          isZero(difference(numberOf([2 * node + [...flips][0]]), numberOf([2 * nodes[0]]))),
        );
    }

    // One new bit for each case, of which exactly one is set.
    const taken = cases.map(() => knowledge.freshBit());
    const over = (weightOf: (each: Case) => bigint) => weighted(taken, (i) => weightOf(cases[i]));
    word.limits.push(
      { sum: over(() => 1n), low: 1n, high: 1n },
      ...nodes.map((node, i) =>
        isZero(
          difference(
            numberOf([2 * node]),
            over(({ literals }) => BigInt(1 - (literals[i] & 1))),
          ),
        ),
      ),
      atLeast(
        difference(
          numberOf(sums),
          over(({ low }) => low),
        ),
        0n,
      ),
      atMost(
        difference(
          numberOf(sums),
          over(({ high }) => high),
        ),
        0n,
      ),
    );
    if (word.bits.length === sums.length)
      knowledge.narrow(word, {
        low: cases.map(({ low }) => low).reduce(least),
        high: cases.map(({ high }) => high).reduce(greatest),
      });
  }

  private mayOccurInCircuit(literals: readonly Literal[]): boolean {
    const { samples, circuit, layout } = this;
    for (let word = 0; word < samples.words; word++)
      if (literals.reduce((all, literal) => all & samples.word(literal, word), -1) !== 0) return true;

    const plain = new PlainLogic(layout.graph);
    for (const { bits, low, high } of this.untold.splice(0)) {
      if (low > 0n) circuit.require(plain.atLeast(bits, constantBits(low)));
      if (high < pow2(bits.length) - 1n)
        circuit.require(invert(plain.atLeast(bits, constantBits(high + 1n))));
    }
    if (circuit.ask(literals, 0) === 'impossible') return false;
    // With these clauses, two equal outputs of an adder give its inputs at once.
    for (const adder of layout.adders.byCarry.values()) {
      if (adder.inputs.length < 3 || !circuit.has(nodeOf(adder.sum)) || this.toldAdders.has(adder)) continue;
      this.toldAdders.add(adder);
      for (const input of adder.inputs)
        for (const not of [0, 1]) circuit.require(input ^ not ^ 1, adder.sum ^ not, adder.carry ^ not);
    }
    if (circuit.ask(literals, MOST_CONFLICTS.inCircuit) !== 'impossible') return true;
    circuit.require(...literals.map(invert));
    return false;
  }
}
