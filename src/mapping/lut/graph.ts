import type { LibraryCell } from '../../library/library.ts';
import { FALSE, invert, type Literal, type Logic, TRUE } from '../../netlist/logic/logic.ts';
import { IntList } from '../../support/int-list.ts';
import { checkLimit } from '../../support/limits.ts';

export const Kind = {
  /** The constant, an input or a flip-flop. */
  source: 0,
  and: 1,
  /** The XOR of an adder bit's operands. Its LUT has five inputs, since it also gives the first operand. */
  propagate: 2,
  /** A LUT that is settled already. */
  table: 3,
  /** An output of a carry stage or a wide multiplexer, which cost no LUT. */
  dedicated: 4,
} as const;

/** A node that no cut passes through. */
export interface FixedNode {
  readonly inputs: readonly Literal[];
  /** Of a table. */
  readonly truth?: bigint;
  /** Of a dedicated cell, whose outputs are neighbouring nodes. */
  readonly cell?: LibraryCell;
  readonly output?: number;
}

const MOST_NODES = 2 ** 23;
const INVERTER = 0b01n;

/** What is covered with LUTs: an and-inverter graph around fixed nodes. A node follows its inputs. */
export class SubjectGraph {
  readonly kinds = new IntList();
  readonly left = new IntList();
  readonly right = new IntList();
  readonly blocks = new IntList();
  readonly fixed = new Map<number, FixedNode>();
  /** A cut worth trying for a node: the inputs of the cell that made it. */
  readonly hints = new Map<number, readonly number[]>();
  /** The literals that must exist as nets. */
  readonly roots: Literal[] = [];
  /** The block that new nodes belong to. */
  block = 0;
  private readonly ands = new Map<number, Literal>();
  private readonly inverters = new Map<Literal, Literal>();

  constructor() {
    this.source();
  }

  get size(): number {
    return this.kinds.length;
  }

  source(): Literal {
    return this.add(Kind.source);
  }

  and(a: Literal, b: Literal): Literal {
    if (a > b) return this.and(b, a);
    if (a === FALSE || a === invert(b)) return FALSE;
    if (a === TRUE || a === b) return b;
    const key = a * 2 * MOST_NODES + b;
    let node = this.ands.get(key);
    if (node === undefined) {
      node = this.add(Kind.and, a, b);
      this.ands.set(key, node);
    }
    return node;
  }

  propagate(a: Literal, b: Literal): Literal {
    return this.add(Kind.propagate, a, b);
  }

  table(inputs: readonly Literal[], truth: bigint): Literal {
    this.fixed.set(this.size, { inputs, truth });
    return this.add(Kind.table);
  }

  dedicated(cell: LibraryCell, operands: readonly Literal[]): Literal[] {
    const inputs = operands.map((operand) => this.asNet(operand));
    return cell.outputs.map((_, output) => {
      this.fixed.set(this.size, { inputs, cell, output });
      return this.add(Kind.dedicated);
    });
  }

  /** A literal of the same value that can be a net. Only a LUT gives either polarity for nothing. */
  asNet(literal: Literal): Literal {
    const kind = this.kinds.items[literal >> 1];
    if (literal === TRUE || (literal & 1) === 0 || kind === Kind.and || kind === Kind.table) return literal;
    if (!this.inverters.has(literal)) this.inverters.set(literal, this.table([invert(literal)], INVERTER));
    return this.inverters.get(literal) as Literal;
  }

  /** Copies in a `Logic` of AND gates, and returns its outputs. */
  inline({ nodes, outputs }: Logic, inputs: readonly Literal[]): Literal[] {
    const copies = [FALSE, ...inputs];
    const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
    for (let at = 4 * copies.length; at < nodes.length; at += 4)
      copies.push(this.and(copyOf(nodes[at + 1]), copyOf(nodes[at + 2])));
    return outputs.map(copyOf);
  }

  private add(kind: number, left = FALSE, right = FALSE): Literal {
    if (this.size === MOST_NODES) checkLimit(this.size + 1, MOST_NODES, 'AND gates to map to LUTs');
    this.kinds.push(kind);
    this.left.push(left);
    this.right.push(right);
    this.blocks.push(this.block);
    return 2 * (this.size - 1);
  }
}
