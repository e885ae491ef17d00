import { type CellType, FA, HA, INV, MAJ, MUX } from '../cells.ts';
import { type Netlist, typeOf } from '../netlist.ts';
import type { Net } from '../words.ts';
import { ALL_ROWS, Cuts, LEAVES } from './cuts.ts';

/** A net, or its complement. */
export interface Phase {
  readonly net: Net;
  readonly inverted: boolean;
}

/** Nets that compute what one cell would. Two finds may overlap. */
export interface Find {
  /** FA, HA, MUX or MAJ. */
  readonly type: CellType;
  /** What each input of the cell takes. */
  readonly inputs: readonly Phase[];
  /** For each output of the cell, the net that carries it. None is the output of an inverter. */
  readonly outputs: readonly Phase[];
}

/** One function of a cut's leaves, as a cell's output with inverters round it. */
interface Form {
  readonly type: CellType;
  /** The leaf on each input. */
  readonly order: readonly number[];
  /** The input that is inverted, if any. A majority needs no more, since inverting all only inverts its output. */
  readonly flipped?: number;
  readonly inverted: boolean;
}

const [A, B, C] = LEAVES;
const majority = (a: number, b: number, c: number): number => ((a & b) | (c & (a | b))) & ALL_ROWS;

const FORMS = new Map<number, Form>();
function addForm(table: number, type: CellType, order: number[], flipped?: number): void {
  FORMS.set(table & ALL_ROWS, { type, order, flipped, inverted: false });
  FORMS.set(~table & ALL_ROWS, { type, order, flipped, inverted: true });
}
addForm(A & B, HA, [0, 1]);
for (const flipped of [undefined, 0, 1, 2])
  addForm(
    majority(flipped === 0 ? ~A : A, flipped === 1 ? ~B : B, flipped === 2 ? ~C : C),
    MAJ,
    [0, 1, 2],
    flipped,
  );
for (const select of [0, 1, 2]) {
  for (const step of [1, 2]) {
    const order = [(select + step) % 3, (select + 2 * step) % 3, select];
    const [ifZero, ifOne, s] = order.map((leaf) => LEAVES[leaf]);
    addForm((s & ifOne) | (~s & ifZero), MUX, order);
  }
}

/** The parities of some leaves, and how many carries of the same leaves have been met. */
interface Sums {
  readonly leaves: readonly Net[];
  readonly nets: Phase[];
  carries: number;
}

const keyOf = ([a, b, c = 0]: readonly Net[]): number =>
  (Math.imul(a, 0x9e3779b1) ^ Math.imul(b, 0x85ebca77) ^ c) >> 2;

const NEARBY = [0, -1, 1, -2, 2];
const PARITIES = [undefined, undefined, A ^ B, A ^ B ^ C];
const isParity = (table: number): boolean => PARITIES.includes(table) || PARITIES.includes(table ^ ALL_ROWS);

/**
 * Finds full adders, half adders, multiplexers and majority gates by function, however their gates are arranged.
 * An adder is a parity and a carry of the same nets. Only the cells for which `isOpen` holds are looked into.
 */
export function recogniseCells(netlist: Netlist, isOpen: (cell: number) => boolean = () => true): Find[] {
  const cuts = new Cuts(netlist, isOpen);
  const isInverse = (net: Net): boolean => typeOf(netlist, netlist.drivers[net]) === INV;
  const sums = new Map<number, Sums[]>();
  const sumsOn = (leaves: readonly Net[]): Sums | undefined =>
    sums.get(keyOf(leaves))?.find((each) => [0, 1, 2].every((i) => each.leaves[i] === leaves[i]));
  cuts.each(isParity, (net, leaves, table) => {
    const parity = PARITIES[leaves.length] as number;
    if (isInverse(net) || (table !== parity && table !== (parity ^ ALL_ROWS))) return;
    const known = sumsOn(leaves) ?? { leaves, nets: [], carries: 0 };
    if (known.nets.push({ net, inverted: table !== parity }) === 1)
      sums.set(keyOf(leaves), [...(sums.get(keyOf(leaves)) ?? []), known]);
  });

  const finds: Find[] = [];
  cuts.each(
    (table) => FORMS.has(table),
    (net, leaves, table) => {
      const { type, order, flipped, inverted } = FORMS.get(table) as Form;
      if (isInverse(net) || order.length !== leaves.length) return;
      const parities = type === MUX ? undefined : sumsOn(leaves);
      if (type === HA && !parities) return;
      const inputs = order.map((leaf, pin) => ({ net: leaves[leaf], inverted: pin === flipped }));
      if (type !== HA && flipped === undefined) finds.push({ type, inputs, outputs: [{ net, inverted }] });
      if (!parities) return;
      // Where several adders have the same inputs, the nth carry most likely goes with the nth sum.
      const nth = parities.carries++;
      for (const step of NEARBY) {
        const parity = parities.nets.at(nth + step);
        if (!parity || nth + step < 0) continue;
        const sum = { net: parity.net, inverted: parity.inverted !== (flipped !== undefined) };
        finds.push({ type: type === HA ? HA : FA, inputs, outputs: [sum, { net, inverted }] });
      }
    },
  );
  return finds;
}
