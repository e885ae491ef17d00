import { type Literal, Op } from '../../../netlist/logic/logic.ts';
import { netsOf, type ResidueMark, type TableMark } from '../../../netlist/marks.ts';
import type { Budget } from '../budget.ts';
import { findAdders } from '../gates/adders.ts';
import { cutsOf } from '../gates/cuts.ts';
import { type Adder, type Graph, type Node, nodeOf } from '../graph.ts';
import type { Guide } from '../guide.ts';
import { Adders, operandsOf } from './chains.ts';
import { type Choice, choicesOf } from './choices.ts';

/** An AND of more signals than this is not multiplied out. */
const MOST_FACTORS = 6;
/** A chain this long is no accident of a tree. */
const LONG_CHAIN = 10;

/**
 * Where the words of a graph seem to lie. All of this is guesswork. It decides which nodes stay as unknowns while
 * others are replaced by what they compute, and a poor guess can only leave a proof unfinished.
 */
export class Layout {
  readonly graph: Graph;
  readonly adders: Adders;
  readonly choosesWords: boolean;
  readonly tables = new Map<Node, TableMark>();
  readonly residues = new Map<Node, ResidueMark>();
  readonly choices = new Map<Node, Choice>();
  /** Functions of all the operands of one adder, such as its end-around carry: for each, the top of that adder. */
  readonly flags = new Map<Node, Adder>();
  /** Plain gates that steer a whole word. Each stays an unknown, with an equation of its own. */
  readonly controls = new Set<Node>();
  private readonly readers: Node[][];
  private readonly roots: ReadonlySet<Node>;
  private readonly chosenFrom = new Set<Node>();
  private readonly conjunctions = new Map<Node, Literal[] | undefined>();

  constructor({ graph, roots, tables, residues, chains = [], choosesWords = false }: Guide, budget: Budget) {
    this.graph = graph;
    this.choosesWords = choosesWords;
    this.readers = graph.readers();
    this.roots = new Set(roots.map(nodeOf));
    this.adders = new Adders(graph, this.readers, findAdders(cutsOf(graph, budget)), this.roots);
    for (const chain of chains) this.adders.addChain(chain);
    // A bit that passes through an adder has to be an unknown, as the others of its word are.
    for (const { sum } of chains.flat()) this.addControl(nodeOf(sum));
    for (const table of tables) this.addTable(table);
    for (const residue of residues) {
      const passed = new Set(netsOf({ ...residue, bits: [] }).map(nodeOf));
      for (const node of residue.bits.map(nodeOf))
        if (node > graph.inputs.length && !passed.has(node)) this.residues.set(node, residue);
    }
    const linked = new Set(
      [...this.adders.byCarry.values()].map((adder) => nodeOf(this.adders.before(adder)?.carry ?? 0)),
    );
    const tops = [...this.adders.byCarry]
      .filter(([carry]) => !linked.has(carry) || this.isReadByGates(carry))
      .map(([, top]) => top);
    // The last to claim a flag keeps it.
    const marked = new Set(chains.map((chain) => chain[chain.length - 1]));
    for (const top of [...new Set(tops).difference(marked), ...marked]) this.addFlags(top, budget);
    for (const [node, readers] of this.readers.entries()) if (readers.length > 1) this.addChoices(node);
    budget.spend(100 * graph.size);
  }

  /** Whether anything at all reads it. */
  isUsed(node: Node): boolean {
    return this.roots.has(node) || this.readers[node].length > 0;
  }

  /** Whether a node belongs to something other than an adder that is better not taken apart. */
  isWhole(node: Node): boolean {
    if (this.graph.op(node) === Op.leaf || this.tables.has(node) || this.residues.has(node)) return true;
    return (
      this.choices.has(node) || this.flags.has(node) || this.controls.has(node) || !!this.conjunctionAt(node)
    );
  }

  /** Whether an XOR of a few inputs only looks like a half adder, as where Booth's method inverts a row and adds 1. */
  isStrayHalfSum(node: Node): boolean {
    const { graph, adders } = this;
    if (adders.markedTops.has(node) || !adders.bySum.get(node)?.every(({ inputs }) => inputs.length === 2))
      return false;
    const isInput = (each: Node): boolean => graph.op(each) === Op.leaf;
    const { leaves } = graph.cone(graph.operands(node), (each) => !adders.isResult(each));
    const [a, b] = graph.operands(node).map(nodeOf);
    return leaves.size <= MOST_FACTORS && leaves.values().every(isInput) && isInput(a) !== isInput(b);
  }

  /** Whether an adder is near the top of a word that has several uses, which had best all speak of the same word. */
  isShared(adder: Adder): boolean {
    const { adders } = this;
    const usesOf = ({ sum }: Adder): number =>
      new Set(adders.byInput.get(nodeOf(sum))?.map((each) => nodeOf(each.sum))).size;
    let isRepeated = true;
    let at: Adder | undefined = adder;
    for (let below = 0; at && below < LONG_CHAIN; below++, at = adders.before(at)) {
      if (below < 3 && usesOf(at) > 0 && this.chosenFrom.has(nodeOf(at.sum))) return true;
      isRepeated &&= usesOf(at) > 1;
      if (below >= 2 && !isRepeated) return false;
    }
    return at !== undefined;
  }

  /** The literals of which a node is the AND, if they are many and none is itself a wide function. */
  conjunctionAt(node: Node): Literal[] | undefined {
    const { graph, conjunctions } = this;
    const isPlainAnd = (each: Node): boolean =>
      graph.op(each) === Op.and &&
      !this.adders.isResult(each) &&
      !this.flags.has(each) &&
      !this.tables.has(each);
    if (!isPlainAnd(node)) return undefined;
    if (!conjunctions.has(node)) {
      const reached = new Set([2 * node]);
      const isInner = (literal: Literal): boolean => (literal & 1) === 0 && isPlainAnd(nodeOf(literal));
      for (const literal of reached)
        if (isInner(literal)) for (const operand of graph.operands(nodeOf(literal))) reached.add(operand);
      const factors = [...reached].filter((literal) => !isInner(literal));
      // A word that a wide condition gates is not itself a condition.
      const isGated = graph.operands(node).some((operand) => this.isGate(operand));
      conjunctions.set(node, factors.length > MOST_FACTORS && !isGated ? factors : undefined);
    }
    return conjunctions.get(node);
  }

  private isGate(literal: Literal): boolean {
    const readers = this.readers[nodeOf(literal)];
    return (
      this.graph.op(nodeOf(literal)) === Op.and &&
      readers.length > MOST_FACTORS &&
      !this.adders.isResult(nodeOf(literal))
    );
  }

  private isReadByGates(carry: Node): boolean {
    const { graph, adders } = this;
    const uses = adders.byInput.get(carry) ?? [];
    return (
      this.roots.has(carry) ||
      uses.length > 1 ||
      this.readers[carry].filter((node) => graph.op(node) !== Op.xor).length > 2
    );
  }

  private addTable(table: TableMark): void {
    const address = new Set(table.address.map(nodeOf));
    const { inner, leaves } = this.graph.cone(table.bits, (node) => !address.has(node));
    if ([...leaves].some((leaf) => !address.has(leaf))) return;
    for (const bit of table.bits.map(nodeOf))
      if (inner.has(bit) && !this.tables.has(bit)) this.tables.set(bit, table);
    for (const node of address) this.addControl(node);
  }

  private addControl(node: Node): void {
    if (node > 0 && !this.adders.isResult(node)) this.controls.add(node);
  }

  /** Walks forwards from the operands and sums of a chain, counting the columns that each gate reads. */
  private addFlags(top: Adder, budget: Budget): void {
    const { graph, adders } = this;
    const chain = adders.chainTo(top);
    budget.spend(100 * chain.length);
    if (chain.length < 2) return;
    const columns = new Map<Node, bigint>([[nodeOf(top.carry), 0n]]);
    for (const [i, operands] of operandsOf(chain).entries()) {
      for (const literal of [...operands, chain[i].sum])
        columns.set(nodeOf(literal), (columns.get(nodeOf(literal)) ?? 0n) | (1n << BigInt(i)));
    }
    const all = (1n << BigInt(chain.length)) - 1n;
    // An end-around carry need not read the lowest columns, if a constant in each lets every carry through.
    const isCarryIn = (node: Node): boolean => chain[0].inputs.some((input) => nodeOf(input) === node);
    const firstFull = chain.findIndex(
      ({ inputs }) => inputs.filter((input) => nodeOf(input) > 0).length === 3,
    );
    const passing = (1n << BigInt(Math.max(0, firstFull))) - 1n;
    const sums = new Set(chain.map(({ sum }) => nodeOf(sum)));
    // Column 0 may have been folded away, and what is left of it must not hide a flag.
    const isKnown = (node: Node): boolean => columns.has(node) || this.isLowestColumn(node, chain[0]);
    const [sources, derived] = [new Set(columns.keys()), new Set<Node>()];
    const pending = [...columns.keys()].filter((node) => node > 0);
    for (const source of pending) {
      for (const node of this.readers[source]) {
        if (derived.has(node) || sums.has(node) || this.tables.has(node)) continue;
        // A carry that a second adder makes from the same operands has an arithmetic meaning of its own.
        const second = adders.byCarry.get(node);
        if (
          second &&
          this.isUsed(nodeOf(second.sum)) &&
          second.inputs.some((input) => derived.has(nodeOf(input)) && !sources.has(nodeOf(input)))
        )
          continue;
        const operands = graph.operands(node).map(nodeOf);
        if (!operands.every(isKnown)) continue;
        if (operands.some((each) => sums.has(each)) && operands.some((each) => this.flags.has(each)))
          continue;
        const read = operands.reduce((set, each) => set | (columns.get(each) ?? 0n), 0n);
        derived.add(node);
        columns.set(node, read | (columns.get(node) ?? 0n));
        pending.push(node);
        const isAboutAll = read === all || (isCarryIn(node) && (read | passing) === all);
        if (isAboutAll && graph.op(node) === Op.and && !adders.isResult(node)) this.flags.set(node, top);
      }
    }
    budget.spend(50 * pending.length);
    for (const input of chain[0].inputs.map(nodeOf))
      if (!this.flags.has(input) && graph.operands(input).some((each) => this.flags.has(nodeOf(each))))
        this.addControl(input);
  }

  private isLowestColumn(node: Node, lowest: Adder): boolean {
    const pair = String(this.graph.operands(node).map(nodeOf));
    return (
      pair !== '' &&
      lowest.inputs.some((input) => String(this.graph.operands(nodeOf(input)).map(nodeOf)) === pair)
    );
  }

  private addChoices(select: Node): void {
    const { graph, adders } = this;
    const choices = choicesOf(select, this.readers[select], graph, adders);
    if (choices.length === 0) return;
    // What a few inputs select, as in Booth's method, is part of a product.
    const { leaves } = graph.cone([2 * select], (node) => !adders.isResult(node));
    if (leaves.size <= MOST_FACTORS && [...leaves].every((leaf) => graph.op(leaf) === Op.leaf)) return;
    this.addControl(select);
    for (const choice of choices) {
      if (choice.bits.some((bit) => this.tables.has(nodeOf(bit)) || this.choices.has(nodeOf(bit)))) continue;
      for (const node of choice.bits.map(nodeOf)) {
        this.choices.set(node, choice);
        for (const operand of graph.operands(node)) this.chosenFrom.add(nodeOf(operand));
      }
    }
  }
}
