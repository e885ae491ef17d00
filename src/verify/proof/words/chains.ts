import { FALSE, type Literal, Op } from '../../../netlist/logic/logic.ts';
import { file } from '../gates/adders.ts';
import { type Adder, type Graph, type Node, nodeOf } from '../graph.ts';

/** How far a sum is followed through later adders. */
const MOST_FOLLOWED = 60;

/** The same adder with everything complemented. A half adder then shows its third input, a 1. */
function flipped({ inputs, sum, carry }: Adder): Adder {
  return { inputs: [inputs[0] ^ 1, inputs[1] ^ 1, (inputs[2] ?? FALSE) ^ 1], sum: sum ^ 1, carry: carry ^ 1 };
}

/** The adders of a graph, by the nodes that they touch. */
export class Adders {
  readonly bySum = new Map<Node, Adder[]>();
  readonly byCarry = new Map<Node, Adder>();
  readonly byInput = new Map<Node, Adder[]>();
  /** A top column whose carry is dropped is a bare XOR. For each, the adder whose carry it takes. */
  readonly belowBareSum = new Map<Node, Adder>();
  /** For the sums of a marked adder, its top column. */
  readonly markedTops = new Map<Node, Adder>();
  private readonly markedBelow = new Map<Adder, Adder>();

  /** `found` must hold. Of those, this keeps the ones that look meant. */
  constructor(
    private readonly graph: Graph,
    readers: readonly (readonly Node[])[],
    found: readonly Adder[],
    roots: ReadonlySet<Node>,
  ) {
    const ordered = found.filter(({ sum, carry }) => nodeOf(sum) < nodeOf(carry));
    const full = ordered.filter(({ inputs }) => inputs.length === 3);
    const fullCarries = new Set(full.map(({ carry }) => nodeOf(carry)));
    // The gates inside a full adder may form half adders too.
    const inside = new Set(
      full.flatMap(({ inputs, carry }) => [
        ...graph.cone([carry], (node) => !inputs.some((input) => nodeOf(input) === node)).inner,
      ]),
    );
    const isInside = ({ carry }: Adder): boolean =>
      inside.has(nodeOf(carry)) &&
      !roots.has(nodeOf(carry)) &&
      readers[nodeOf(carry)].every((node) => inside.has(node) && graph.op(node) === Op.and);
    const halves = ordered.filter(
      (adder) =>
        adder.inputs.length === 2 &&
        graph.op(nodeOf(adder.carry)) === Op.and &&
        !fullCarries.has(nodeOf(adder.carry)) &&
        !isInside(adder),
    );
    const results = new Set([...full, ...halves].flatMap(({ sum, carry }) => [nodeOf(sum), nodeOf(carry)]));
    const operands = new Set([...full, ...halves].flatMap(({ inputs }) => inputs.map(nodeOf)));
    // An AND and an XOR of two inputs may as well be a Booth recoder.
    const isMeant = ({ inputs, carry }: Adder): boolean =>
      operands.has(nodeOf(carry)) || inputs.some((input) => results.has(nodeOf(input)));
    for (const adder of [...full, ...halves.filter(isMeant)]) {
      file(this.bySum, nodeOf(adder.sum), adder);
      const rival = this.byCarry.get(nodeOf(adder.carry));
      if (!rival || nodeOf(rival.sum) < nodeOf(adder.sum)) this.byCarry.set(nodeOf(adder.carry), adder);
      for (const input of adder.inputs) file(this.byInput, nodeOf(input), adder);
    }
    for (const [carry, adder] of [...this.byCarry].sort(([, a], [, b]) => a.sum - b.sum)) {
      const [reader, ...others] = readers[carry];
      if (
        reader !== undefined &&
        others.length === 0 &&
        graph.op(reader) === Op.xor &&
        !this.isResult(reader) &&
        !this.byInput.has(carry)
      )
        this.belowBareSum.set(reader, adder);
    }
  }

  /** A marked chain is known even where constants or equal inputs have folded some of its columns. */
  addChain(chain: readonly Adder[]): void {
    for (const [i, adder] of chain.entries()) {
      const [sum, carry] = [nodeOf(adder.sum), nodeOf(adder.carry)];
      if (i > 0) this.markedBelow.set(adder, chain[i - 1]);
      const found = this.byCarry.get(carry);
      if (found && nodeOf(found.sum) === sum && !this.markedBelow.has(found)) this.byCarry.set(carry, adder);
      const isMade = this.graph.op(sum) === Op.xor && !adder.inputs.map(nodeOf).includes(sum);
      if (isMade && !this.markedTops.has(sum)) this.markedTops.set(sum, chain[chain.length - 1]);
    }
  }

  isResult(node: Node): boolean {
    return (
      this.bySum.has(node) ||
      this.byCarry.has(node) ||
      this.belowBareSum.has(node) ||
      this.markedTops.has(node)
    );
  }

  /** Adders up to `top`, of which each takes the carry of the one before, in one polarity. Their sums spell a number. */
  chainTo(top: Adder): Adder[] {
    const chain: Adder[] = [];
    const sums = new Set<Node>();
    for (let adder: Adder | undefined = top; adder; adder = this.before(adder, sums)) {
      chain.push(adder);
      sums.add(nodeOf(adder.sum));
    }
    return chain.reverse();
  }

  /** The column in which a sum stands. Of several adders that share it, the one that looks most like part of a word. */
  adderOf(sum: Node): Adder | undefined {
    const top = this.markedTops.get(sum);
    for (let adder = top; adder; adder = this.markedBelow.get(adder))
      if (nodeOf(adder.sum) === sum) return adder;
    const merit = (adder: Adder): number => (this.before(adder) ? 4 : 0) + adder.inputs.length;
    return this.bySum.get(sum)?.reduce((best, adder) => (merit(adder) > merit(best) ? adder : best));
  }

  /** The latest adder whose carry this one takes, unless its sum too goes on into the chain, as in a tree. */
  before(adder: Adder, sums: ReadonlySet<Node> = new Set([nodeOf(adder.sum)])): Adder | undefined {
    const marked = this.markedBelow.get(adder);
    if (marked) return marked;
    const sources = adder.inputs.flatMap((input) => {
      const source = this.byCarry.get(nodeOf(input));
      return source ? [source.carry === input ? source : flipped(source)] : [];
    });
    const entersOnce = ({ carry }: Adder): boolean =>
      (this.byInput.get(nodeOf(carry)) ?? []).every(
        ({ sum }) => nodeOf(sum) === nodeOf(adder.sum) || !sums.has(nodeOf(sum)),
      );
    return sources
      .sort((a, b) => b.sum - a.sum)
      .find((source) => entersOnce(source) && !this.flowsInto(nodeOf(source.sum), sums));
  }

  private flowsInto(start: Node, sums: ReadonlySet<Node>): boolean {
    const reached = [start];
    for (let i = 0; i < reached.length && i < MOST_FOLLOWED; i++) {
      for (const { sum } of this.byInput.get(reached[i]) ?? []) {
        if (sums.has(nodeOf(sum))) return true;
        reached.push(nodeOf(sum));
      }
    }
    return false;
  }
}

/** The inputs of each column of a chain, less the carry from the column before. */
export function operandsOf(chain: readonly Adder[]): Literal[][] {
  return chain.map(({ inputs }, i) =>
    i === 0 ? [...inputs] : inputs.toSpliced(inputs.indexOf(chain[i - 1].carry), 1),
  );
}
