import type { LibraryCell } from '../../library/library.ts';
import type { CellType } from '../../netlist/cells.ts';
import { type Literal, type Logic, Op } from '../../netlist/logic/logic.ts';
import { times } from '../../support/lists.ts';

/** One way in which a library cell does the work of a cell type, given inverters round it. */
export interface Variant {
  readonly cell: LibraryCell;
  /** What each input pin takes: a constant, or an input of the type, as a literal of the type's logic. */
  readonly inputs: readonly Literal[];
  /** For each output of the type, twice the output pin that gives it, plus 1 if it comes inverted. */
  readonly outputs: readonly number[];
}

/** The truth tables of five variables, which fill 32 bits. */
const VARIABLES = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000].map((table) => table | 0);
/** A scan flip-flop with set and reset has this many pins to tie off. */
const MOST_TIED_PINS = 4;

/** Every variant of `cell` for `type`. A storage cell must store the same bit, so that both start at 0. */
export function variantsOf(type: CellType, cell: LibraryCell): Variant[] {
  if (!couldMatch(type, cell)) return [];
  const count = type.inputs.length;
  const tableOf = (literal: Literal): number =>
    (literal < 2 ? 0 : VARIABLES[(literal >> 1) - 1]) ^ -(literal & 1);
  const wanted = tablesOf(type.logic, VARIABLES);
  // A flip-flop without clear or preset leaves out its third output, which would be the stored bit.
  const stateOf = ([next, clock, atOnce = VARIABLES[count]]: number[]): string =>
    `${next} ${clock} ${atOnce}`;
  const state = stateOf(wanted.slice(type.outputs.length));
  return wirings(count, cell.inputs.length).flatMap((inputs) => {
    const given = tablesOf(cell.logic, [...inputs.map(tableOf), VARIABLES[count]]);
    if (stateOf(given.splice(cell.outputs.length)) !== state) return [];
    const offers: (number | undefined)[] = given.flatMap((table) => [table, ~table]);
    const outputs = wanted.slice(0, type.outputs.length).map((table) => {
      const plain = given.indexOf(table);
      const offer = plain >= 0 && offers[2 * plain] !== undefined ? 2 * plain : offers.indexOf(table);
      if (offer >= 0) offers.fill(undefined, offer & ~1, (offer | 1) + 1);
      return offer;
    });
    return outputs.includes(-1) ? [] : [{ cell, inputs, outputs }];
  });
}

function couldMatch(type: CellType, cell: LibraryCell): boolean {
  const spare = cell.inputs.length - type.inputs.length;
  if (type.storage !== cell.storage || type.logic.inputCount > VARIABLES.length || spare < 0) return false;
  if (type.storage) return spare <= MOST_TIED_PINS && cell.outputs.length >= type.outputs.length;
  // A NAND or NOR can stand in for an inverter.
  return spare <= (type.inputs.length === 1 ? 1 : 0) && cell.outputs.length === type.outputs.length;
}

/** Every way to give `pins` pins each of `count` inputs once, plain or inverted, and constants for the rest. */
function wirings(count: number, pins: number): Literal[][] {
  const literals = times(2 * count + 2, (literal) => literal);
  let found: Literal[][] = [[]];
  for (let pin = 0; pin < pins; pin++) {
    found = found.flatMap((taken) => {
      const mayTie = taken.filter((literal) => literal < 2).length < pins - count;
      return literals
        .filter((literal) => (literal < 2 ? mayTie : !taken.some((other) => other >> 1 === literal >> 1)))
        .map((literal) => [...taken, literal]);
    });
  }
  return found;
}

function tablesOf({ nodes, inputCount, outputs }: Logic, inputs: readonly number[]): number[] {
  const tables = [0, ...inputs.slice(0, inputCount)];
  const tableOf = (literal: Literal): number => tables[literal >> 1] ^ -(literal & 1);
  for (let at = 4 * tables.length; at < nodes.length; at += 4) {
    const a = tableOf(nodes[at + 1]);
    const b = tableOf(nodes[at + 2]);
    if (nodes[at] === Op.mux) tables.push((a & b) | (~a & tableOf(nodes[at + 3])));
    else tables.push(nodes[at] === Op.and ? a & b : a ^ b);
  }
  return outputs.map(tableOf);
}
