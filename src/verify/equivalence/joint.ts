import { DFF, gate } from '../../netlist/cells.ts';
import { Draft } from '../../netlist/draft.ts';
import { type Netlist, storageCells } from '../../netlist/netlist.ts';
import { type Net, ONE, type Word, ZERO } from '../../netlist/words.ts';
import { reduceTree, times } from '../../support/lists.ts';

/** A netlist, and the cycles that its result takes. */
export interface Side {
  readonly netlist: Netlist;
  readonly latency: number;
  /** The netlist before it was mapped, to guide the prover. */
  readonly source?: Netlist;
}

/** The output of a joint netlist that is 1 where the two differ. */
export const DIFFER = 'differ';
/** The name under which a joint netlist shows an output of a side, given by position. */
export const shownAs = (side: number, output: number): string => `${side} ${output}`;

/**
 * Two netlists with the same ports as one: they share their inputs and one clock, and the quicker one's outputs
 * wait for the other's. Its registers are the first side's, then the second's, then those that wait.
 */
export function jointNetlist(sides: readonly [Side, Side]): Netlist {
  const draft = new Draft('joint');
  const latency = Math.max(sides[0].latency, sides[1].latency);
  const clock = draft.addNet();
  if (latency > 0 || sides.some(({ netlist }) => storageCells(netlist).length > 0))
    draft.clocks = [{ name: ' clock', nets: [clock] }];
  draft.inputs = sides[0].netlist.inputs.map(({ name, nets }) => ({
    name,
    nets: nets.map(() => draft.addNet()),
  }));
  const add = (type: typeof DFF, a: Net, b: Net): Net => {
    const output = draft.addNet();
    draft.addCell(type, [a, b, output]);
    return output;
  };

  const copies = sides.map(({ netlist }): Word[] => {
    const nets = new Int32Array(netlist.netCount).map((_, net) =>
      netlist.drivers[net] < 0 ? ZERO : draft.addNet(),
    );
    nets[ONE] = ONE;
    for (const port of netlist.clocks) for (const net of port.nets) nets[net] = clock;
    for (const [i, port] of netlist.inputs.entries())
      for (const [bit, net] of port.nets.entries()) nets[net] = draft.inputs[i].nets[bit];
    draft.addCellsOf(netlist, nets);
    return netlist.outputs.map((port) => port.nets.map((net) => nets[net]));
  });
  const [first, second] = copies.map((words, side) =>
    times(latency - sides[side].latency, () => DFF).reduce(
      (held, type) => held.map((word) => word.map((net) => add(type, net, clock))),
      words,
    ),
  );
  const differences = first.flatMap((word, i) =>
    times(Math.max(word.length, second[i].length), (bit) =>
      add(gate('xor'), word[bit] ?? ZERO, second[i][bit] ?? ZERO),
    ),
  );
  draft.outputs = [
    { name: DIFFER, nets: [reduceTree(differences, (a, b) => add(gate('or'), a, b))] },
    ...[first, second].flatMap((words, side) => words.map((nets, i) => ({ name: shownAs(side, i), nets }))),
  ];
  return draft.finish();
}
