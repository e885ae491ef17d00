import { FALSE, type Literal, TRUE } from '../../netlist/logic/logic.ts';
import {
  type AdderMark,
  isResidueMark,
  isTableMark,
  movedMark,
  type ResidueMark,
  type TableMark,
  withNets,
} from '../../netlist/marks.ts';
import { inputNets, type Netlist, outputNets, typeOf } from '../../netlist/netlist.ts';
import { type Net, ONE } from '../../netlist/words.ts';
import { sum } from '../../support/lists.ts';
import { type Adder, Graph, type Node, nodeOf, type Rooted } from './graph.ts';

const MOST_ADDRESS_BITS = 12;

/** Logic with hints about it, all in literals. */
export interface Guide extends Rooted {
  readonly marks: readonly AdderMark[];
  readonly tables: readonly TableMark[];
  /** Hints as `guideOf` gives them. The algebra takes them as true, so it gets only those that were proved. */
  readonly residues: readonly ResidueMark[];
  /** Whether the adders before a row of multiplexers stay words. Else their sums are opened, which shows what two share. */
  readonly choosesWords?: boolean;
  /** Not a hint: these hold, and each takes the carry of the one before. */
  readonly chains?: readonly (readonly Adder[])[];
}

/**
 * A netlist with its marks and tables, and with wires for its flip-flops. It is only a proposal: a proof may use it
 * once it is shown equal to the circuit that is judged.
 */
export function guideOf(netlist: Netlist): Guide {
  const graph = new Graph(sum(netlist.inputs.map(({ nets }) => nets.length)));
  const literals = new Int32Array(netlist.netCount);
  literals[ONE] = TRUE;
  for (const [i, net] of netlist.inputs.flatMap(({ nets }) => nets).entries())
    literals[net] = graph.inputs[i];
  const literalOf = (net: Net): Literal => literals[net];
  const tables: TableMark[] = [];

  const entered = new Uint8Array(netlist.cellCount);
  const outputs = netlist.outputs.flatMap(({ nets }) => nets);
  // A cell is on the stack twice: as itself to have its inputs made, and below those as its complement, to be made.
  const stack = outputs
    .map((net) => netlist.drivers[net])
    .filter((cell) => cell >= 0)
    .reverse();
  for (let entry = stack.pop(); entry !== undefined; entry = stack.pop()) {
    if (entry >= 0) {
      if (entered[entry]) continue;
      entered[entry] = 1;
      stack.push(~entry);
      for (const net of inputNets(netlist, entry))
        if (netlist.drivers[net] >= 0) stack.push(netlist.drivers[net]);
      continue;
    }
    const { logic, storage, rows, outputs: pins } = typeOf(netlist, ~entry);
    const address = Array.from(inputNets(netlist, ~entry), literalOf);
    const next = storage ? graph.inline(logic, [...address, FALSE])[pins.length] : FALSE;
    const bits = graph.inline(logic, [...address, next]);
    for (const [pin, net] of outputNets(netlist, ~entry).entries()) literals[net] = bits[pin];
    if (rows) tables.push({ address, bits, rows });
  }
  const marks: AdderMark[] = [];
  const residues: ResidueMark[] = [];
  for (const mark of netlist.marks ?? []) {
    if (isTableMark(mark)) tables.push(movedMark(mark, literalOf));
    else if (isResidueMark(mark)) residues.push(movedMark(mark, literalOf));
    else {
      const remade = mark.swept ? graph.inline(mark.swept.logic, mark.swept.nets.map(literalOf)) : [];
      marks.push(withNets(mark, (net) => (net < 0 ? remade[~net] : literalOf(net))));
    }
  }
  return {
    graph,
    roots: outputs.map(literalOf),
    marks,
    residues,
    tables: tables.filter(({ address }) => address.length <= MOST_ADDRESS_BITS),
  };
}

/** Other roots in the same graph, with only the hints that bear on them. */
export function coneOfGuide(
  { graph, marks, tables, residues }: Guide,
  roots: readonly Literal[],
  inner: ReadonlySet<Node> = graph.cone(roots, () => true).inner,
): Guide {
  const isRead = (bits: readonly Literal[]): boolean => {
    const gates = bits.map(nodeOf).filter((node) => node > graph.inputs.length);
    return 2 * gates.filter((node) => inner.has(node)).length > gates.length;
  };
  return {
    graph,
    roots,
    marks: marks.filter(({ sum, carry }) => isRead(sum) || isRead([carry])),
    tables: tables.filter(({ bits }) => isRead(bits)),
    residues: residues.filter(({ bits }) => isRead(bits)),
  };
}

/** Runs a step that renumbers a graph, and moves the hints with it. */
export function carriedThrough(
  { graph, roots, marks, tables, residues }: Guide,
  step: (rooted: Rooted) => Rooted,
): Guide {
  const moveAll = (move: (literal: Literal) => Literal): Omit<Guide, 'graph'> => ({
    roots: roots.map(move),
    marks: marks.map((mark) => movedMark(mark, move)),
    tables: tables.map((table) => movedMark(table, move)),
    residues: residues.map((residue) => movedMark(residue, move)),
  });
  const listed: Literal[] = [];
  moveAll((literal) => listed.push(literal));
  const result = step({ graph, roots: listed });
  let next = 0;
  return { ...result, ...moveAll(() => result.roots[next++]) };
}
