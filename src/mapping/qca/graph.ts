import { FALSE, invert, type Literal, TRUE } from '../../netlist/logic/logic.ts';
import { IntList } from '../../support/int-list.ts';
import { times } from '../../support/lists.ts';

/**
 * A majority-inverter graph. Node 0 is false, the sources come next, and then the gates, each after its
 * operands. A gate is shared with any that is equal or dual to it, and keeps the polarity it was first made in.
 */
export class MajorityGraph {
  readonly sources: readonly Literal[];
  readonly firstGate: number;
  /** Three literals for each node. */
  readonly operands = new IntList();
  readonly blocks = new IntList();
  /** The block that new gates belong to. */
  block = 0;
  private readonly known = new Map<string, Literal>();

  constructor(sourceCount: number) {
    this.firstGate = sourceCount + 1;
    for (let node = 0; node < this.firstGate; node++) this.add([FALSE, FALSE, FALSE]);
    this.sources = times(sourceCount, (i) => 2 * (i + 1));
  }

  get size(): number {
    return this.blocks.length;
  }

  operandsOf(node: number): Literal[] {
    const { items } = this.operands;
    return [items[3 * node], items[3 * node + 1], items[3 * node + 2]];
  }

  majority(a: Literal, b: Literal, c: Literal): Literal {
    if (a === b || a === c || b === invert(c)) return a;
    if (b === c || a === invert(c)) return b;
    if (a === invert(b)) return c;
    const { key, dual } = canonical(a, b, c);
    let gate = this.known.get(key);
    if (gate === undefined) {
      gate = this.add([a, b, c]) ^ dual;
      this.known.set(key, gate);
    }
    return gate ^ dual;
  }

  /** The gate on these operands, if there is one. */
  find(a: Literal, b: Literal, c: Literal): Literal | undefined {
    const { key, dual } = canonical(a, b, c);
    const gate = this.known.get(key);
    return gate === undefined ? undefined : gate ^ dual;
  }

  /** a ^ b ^ c in three gates, one of which is the carry of the three. */
  sum(a: Literal, b: Literal, c: Literal): Literal {
    return this.majority(invert(this.majority(a, b, c)), this.majority(a, b, invert(c)), c);
  }

  xor(a: Literal, b: Literal): Literal {
    if (a <= TRUE || b <= TRUE) return a ^ b;
    return this.sum(a, b, FALSE);
  }

  mux(select: Literal, ifOne: Literal, ifZero: Literal): Literal {
    return this.majority(
      this.majority(select, ifOne, FALSE),
      this.majority(invert(select), ifZero, FALSE),
      TRUE,
    );
  }

  /** Marks the nodes that `roots` depend on. */
  coneOf(roots: readonly Literal[]): Uint8Array {
    const used = new Uint8Array(this.size);
    for (const root of roots) used[root >> 1] = 1;
    for (let at = 3 * this.size - 1; at >= 3 * this.firstGate; at--) {
      if (used[Math.floor(at / 3)]) used[this.operands.items[at] >> 1] = 1;
    }
    return used;
  }

  private add(operands: readonly Literal[]): Literal {
    for (const operand of operands) this.operands.push(operand);
    this.blocks.push(this.block);
    return 2 * (this.size - 1);
  }
}

/** M(~a, ~b, ~c) = ~M(a, b, c), so the lowest operand can be taken as plain. */
function canonical(...operands: Literal[]): { key: string; dual: number } {
  const [a, b, c] = operands.sort((x, y) => x - y);
  const dual = a & 1;
  return { key: `${a ^ dual} ${b ^ dual} ${c ^ dual}`, dual };
}
