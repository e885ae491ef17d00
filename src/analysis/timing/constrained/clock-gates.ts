import { type Edge, FALL, RISE } from '../../../library/cell-model.ts';
import type { LibraryCell, MappedNetlist } from '../../../library/library.ts';
import { literalValue, UNKNOWN } from '../../../netlist/logic/evaluate.ts';
import { inputNets, typeOf } from '../../../netlist/netlist.ts';
import type { Net } from '../../../netlist/words.ts';
import { cached } from '../../../support/lists.ts';
import type { Point } from '../constraints.ts';
import { nodeValues } from '../timing-graph.ts';

/** A plain gate in a clock's way. Its enable may change only while the clock holds its output still. */
export interface ClockGate {
  readonly cell: number;
  readonly enable: Point;
  readonly clock: Point;
  /** The edge of the clock pin at which the enable starts to matter. */
  readonly opens: Edge;
}

/** For each input, the level that decides the output alone, as 0 does in an AND. */
const decidingLevels = cached(({ inputs, outputs, logic, storage, opaque }: LibraryCell) =>
  inputs.map((_, pin) =>
    (storage || opaque || outputs.length !== 1 ? [] : [0, 1]).find((level) => {
      const levels = inputs.map((_, other) => (other === pin ? level : UNKNOWN));
      return literalValue(nodeValues(logic, levels), logic.outputs[0]) !== UNKNOWN;
    }),
  ),
);

/** `nets` are those that a clock reaches, and `clocking` those by which it goes on to a register. */
export function clockGates(
  netlist: MappedNetlist,
  clocking: ReadonlySet<Net>,
  nets: ReadonlyMap<Net, unknown>,
): ClockGate[] {
  const cells = new Set([...clocking].map((net) => netlist.drivers[net]).filter((cell) => cell >= 0));
  return [...cells].flatMap((cell) => {
    const [inputs, levels] = [[...inputNets(netlist, cell)], decidingLevels(typeOf(netlist, cell))];
    const deciding = [...inputs.keys()].filter((pin) => levels[pin] !== undefined);
    const clock = deciding.find((pin) => nets.has(inputs[pin]));
    if (clock === undefined) return [];
    const [base, opens] = [netlist.pinStart[cell], levels[clock] === 0 ? RISE : FALL] as const;
    return deciding
      .filter((pin) => !nets.has(inputs[pin]))
      .map((pin) => ({ cell, enable: base + pin, clock: base + clock, opens }));
  });
}
