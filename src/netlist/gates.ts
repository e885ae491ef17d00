import { InputError } from '../support/errors.ts';
import { IntList } from '../support/int-list.ts';
import { type CellType, FA, type GateKind, gate, HA, INV, MAJ, MUX } from './cells.ts';
import type { Draft } from './draft.ts';
import { isConstant, type Net, ONE, ZERO } from './words.ts';

/** The two outputs of an adder cell, or of a row of them. */
export interface SumAndCarry<T = Net> {
  readonly sum: T;
  readonly carry: T;
}

/** Truth tables: bit 2a + b is the output for a, b. */
const TRUTH: Record<GateKind, number> = {
  and: 0b1000,
  nand: 0b0111,
  or: 0b1110,
  nor: 0b0001,
  xor: 0b0110,
  xnor: 0b1001,
};

/** Unit-gate delays, which only guide structures that order their inputs by arrival. */
const ESTIMATED_DELAY: Record<string, number> = { INV: 0, XOR2: 2, XNOR2: 2, MUX2: 2, HA: 2, MAJ3: 3, FA: 4 };

/** Places single-bit cells in a draft, folding constants the way the papers do. */
export class Gates {
  block = 0;
  private readonly inverses = new Map<Net, Net>();
  private readonly arrivals = new IntList();

  constructor(
    private readonly draft: Draft,
    public fold: boolean,
  ) {}

  arrival(net: Net): number {
    return net < this.arrivals.length ? this.arrivals.items[net] : 0;
  }

  /** A new net that settles at this time. */
  netAt(arrival: number): Net {
    const net = this.draft.addNet();
    while (this.arrivals.length < net) this.arrivals.push(0);
    this.arrivals.push(arrival);
    return net;
  }

  /** Throws unless `net` is one of this circuit's. */
  check(net: Net): Net {
    if (Number.isInteger(net) && net >= 0 && net < this.draft.netCount) return net;
    const where = this.block === 0 ? '' : ` in block ${this.draft.blocks[this.block].name}`;
    const got = Array.isArray(net) ? 'a word' : String(net);
    throw new InputError(
      `a net was expected${where}, but ${got} was given. Check bit indices against widths.`,
    );
  }

  place(type: CellType, inputs: readonly Net[]): Net[] {
    let latest = 0;
    for (const net of inputs) latest = Math.max(latest, this.arrival(this.check(net)));
    const delay = ESTIMATED_DELAY[type.name] ?? (type.rows ? 2 * inputs.length : 1);
    const outputs = type.outputs.map(() => this.netAt(type.storage ? 0 : latest + delay));
    this.draft.addCell(type, [...inputs, ...outputs], { block: this.block });
    return outputs;
  }

  /** A net has one inverter, however often its complement is asked for. */
  not(a: Net): Net {
    if (!this.fold) return this.place(INV, [a])[0];
    if (isConstant(a)) return a ^ 1;
    let inverse = this.inverses.get(a);
    if (inverse === undefined) {
      [inverse] = this.place(INV, [a]);
      this.inverses.set(a, inverse).set(inverse, a);
    }
    return inverse;
  }

  binary(kind: GateKind, a: Net, b: Net): Net {
    if (this.fold) {
      const output = (x: number, y: number): Net => (TRUTH[kind] >> (2 * x + y)) & 1;
      if (isConstant(a)) return this.unary(this.check(b), output(a, 0), output(a, 1));
      if (isConstant(b)) return this.unary(this.check(a), output(0, b), output(1, b));
      if (a === b) return this.unary(this.check(a), output(0, 0), output(1, 1));
      if (this.areInverses(a, b)) return output(0, 1);
    }
    return this.place(gate(kind), [a, b])[0];
  }

  mux(select: Net, ifOne: Net, ifZero: Net): Net {
    if (this.fold) {
      if (select === ONE || ifOne === ifZero) return this.check(ifOne);
      if (select === ZERO) return this.check(ifZero);
      if (ifZero === ZERO) return this.binary('and', select, ifOne);
      if (ifOne === ONE) return this.binary('or', select, ifZero);
      if (ifOne === ZERO) return this.binary('and', this.not(select), ifZero);
      if (ifZero === ONE) return this.binary('or', this.not(select), ifOne);
    }
    return this.place(MUX, [ifZero, ifOne, select])[0];
  }

  majority(a: Net, b: Net, c: Net): Net {
    const [fixed, x, y] = constantFirst(a, b, c);
    if (this.fold && isConstant(fixed)) return this.binary(fixed === ONE ? 'or' : 'and', x, y);
    return this.place(MAJ, [a, b, c])[0];
  }

  halfAdder(a: Net, b: Net): SumAndCarry {
    if (this.fold && (isConstant(a) || isConstant(b) || a === b || this.areInverses(a, b))) {
      return { sum: this.binary('xor', a, b), carry: this.binary('and', a, b) };
    }
    const [sum, carry] = this.place(HA, [a, b]);
    return { sum, carry };
  }

  fullAdder(a: Net, b: Net, c: Net): SumAndCarry {
    const [fixed, x, y] = constantFirst(a, b, c);
    if (this.fold && fixed === ZERO) return this.halfAdder(x, y);
    if (this.fold && fixed === ONE) return { sum: this.binary('xnor', x, y), carry: this.binary('or', x, y) };
    const [sum, carry] = this.place(FA, [a, b, c]);
    return { sum, carry };
  }

  private areInverses(a: Net, b: Net): boolean {
    return b !== undefined && this.inverses.get(a) === b;
  }

  /** The function of one net that has these two values. */
  private unary(net: Net, atZero: Net, atOne: Net): Net {
    if (atZero === atOne) return atZero;
    return atOne === ONE ? net : this.not(net);
  }
}

function constantFirst(a: Net, b: Net, c: Net): [Net, Net, Net] {
  if (isConstant(c)) return [c, a, b];
  return isConstant(b) ? [b, a, c] : [a, b, c];
}
