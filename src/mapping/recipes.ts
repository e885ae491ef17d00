import type { LibraryCell } from '../library/library.ts';
import { type CellType, gate, INV, MUX } from '../netlist/cells.ts';
import {
  invert,
  type Literal,
  type Logic,
  type LogicBuilder,
  logicOf,
  nodeCount,
  Op,
} from '../netlist/logic/logic.ts';
import { InputError } from '../support/errors.ts';
import { times } from '../support/lists.ts';
import type { CellIndex, Match } from './matching.ts';

/**
 * Library cells that together do the work of one cell type. Its wires are numbered: 0 and 1 are the
 * constants, the type's inputs follow, and then the outputs of the steps.
 */
export interface Recipe {
  readonly steps: readonly { readonly cell: LibraryCell; readonly wires: readonly number[] }[];
  /** The wire that carries each output. */
  readonly outputs: readonly number[];
  readonly wireCount: number;
}

/** Makes a free inverter lose ties, so that none is placed without need. */
const INVERTER_PENALTY = 1e-6;

/** One cell where the library has the function, else gates for the nodes of the type's logic. */
export function recipeFor(type: CellType, index: CellIndex, libraryName: string): Recipe {
  const writer = new RecipeWriter(type, index, libraryName);
  const match = index.find(type.logic, type.storage);
  if (!match && type.storage) throw writer.lacking(`a ${type.storage}`);
  const inputs = times(type.inputs.length, (pin) => pin + 2);
  const outputs = match ? writer.place(match, inputs) : writer.compose();
  return { steps: writer.steps, outputs, wireCount: writer.wireCount };
}

class RecipeWriter {
  readonly steps: { cell: LibraryCell; wires: number[] }[] = [];
  wireCount: number;
  private readonly wireOf = new Map<Literal, number>();
  private readonly matches = new Map<number, Match | undefined>();
  private logic: Logic;

  constructor(
    private readonly type: CellType,
    private readonly index: CellIndex,
    private readonly libraryName: string,
  ) {
    this.logic = type.logic;
    this.wireCount = 2 + type.inputs.length;
  }

  lacking(what: string): InputError {
    return new InputError(
      `library ${this.libraryName} lacks ${what}, which ${this.type.name} needs. Add such a cell.`,
    );
  }

  place({ cell, inputs, outputs }: Match, operands: readonly number[]): number[] {
    const results: number[] = [];
    const made = outputs.map((output) => (results[output] = this.wireCount++));
    this.steps.push({ cell, wires: [...inputs.map((i) => operands[i]), ...made] });
    return results;
  }

  compose(): number[] {
    const has = (type: CellType): boolean => this.index.find(type.logic) !== undefined;
    this.logic = lowered(this.type.logic, has(gate('xor')) || has(gate('xnor')), has(MUX));
    this.wireOf.set(0, 0).set(1, 1);
    for (let pin = 0; pin < this.type.inputs.length; pin++) this.wireOf.set(2 * (pin + 1), pin + 2);
    return this.logic.outputs.map((literal) => this.realise(literal));
  }

  private realise(literal: Literal): number {
    let wire = this.wireOf.get(literal);
    if (wire === undefined) {
      const opposite = this.wireOf.get(invert(literal));
      wire = opposite === undefined ? this.realiseNode(literal) : this.inverterOn(opposite);
      this.wireOf.set(literal, wire);
    }
    return wire;
  }

  private inverterOn(wire: number): number {
    const match =
      this.index.find(INV.logic) ?? this.index.find(gate('nand').logic) ?? this.index.find(gate('nor').logic);
    if (!match) throw this.lacking('an inverter, NAND or NOR');
    return this.place(match, [wire, wire])[0];
  }

  /** Tries every way to put inverters round a library cell, and takes the cheapest. */
  private realiseNode(literal: Literal): number {
    const [op, ...rest] = this.logic.nodes.subarray(4 * (literal >> 1), 4 * (literal >> 1) + 4);
    const operands = rest.slice(0, op === Op.mux ? 3 : 2);
    const inverterCost = (this.index.find(INV.logic)?.cell.area ?? 1) + INVERTER_PENALTY;
    let best: { cost: number; match: Match; taken: Literal[]; gives: Literal } | undefined;
    for (let flips = 0; flips < 2 << operands.length; flips++) {
      const match = this.matchWithFlips(op, flips);
      if (!match) continue;
      const taken = operands.map((operand, i) => operand ^ ((flips >> (i + 1)) & 1));
      const gives = (literal & ~1) | (flips & 1);
      const inverters = taken.filter(
        (each) => !this.wireOf.has(each) && this.wireOf.has(invert(each)),
      ).length;
      const cost = match.cell.area + inverterCost * (inverters + (gives === literal ? 0 : 1));
      if (!best || cost < best.cost) best = { cost, match, taken, gives };
    }
    if (!best) throw this.lacking('a two-input AND, OR, NAND or NOR');
    const wires = best.taken.map((each) => this.realise(each));
    this.wireOf.set(best.gives, this.place(best.match, wires)[0]);
    return this.realise(literal);
  }

  /** Bit 0 of `flips` inverts the output, and the bits above it the operands. */
  private matchWithFlips(op: number, flips: number): Match | undefined {
    const key = 16 * op + flips;
    if (!this.matches.has(key)) {
      const wanted = logicOf(op === Op.mux ? 3 : 2, (logic, inputs) => {
        const [a, b, c] = inputs.map((input, i) => input ^ ((flips >> (i + 1)) & 1));
        return [
          (op === Op.mux ? logic.mux(a, b, c) : op === Op.and ? logic.and(a, b) : logic.xor(a, b)) ^
            (flips & 1),
        ];
      });
      this.matches.set(key, this.index.find(wanted));
    }
    return this.matches.get(key);
  }
}

/** The same logic without the kinds of node that the library has no cell for. */
function lowered(source: Logic, keepXor: boolean, keepMux: boolean): Logic {
  if (keepXor && keepMux) return source;
  const select = (logic: LogicBuilder, s: Literal, a: Literal, b: Literal): Literal =>
    logic.or(logic.and(s, a), logic.and(invert(s), b));
  return logicOf(source.inputCount, (logic, inputs) => {
    const copies = [0, ...inputs];
    const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
    for (let node = copies.length; node < nodeCount(source); node++) {
      const op = source.nodes[4 * node];
      const [a, b, c] = [1, 2, 3].map((i) => copyOf(source.nodes[4 * node + i]));
      if (op === Op.and) copies.push(logic.and(a, b));
      else if (op === Op.xor) copies.push(keepXor ? logic.xor(a, b) : select(logic, a, invert(b), b));
      else copies.push(keepMux ? logic.mux(a, b, c) : select(logic, a, b, c));
    }
    return source.outputs.map(copyOf);
  });
}
