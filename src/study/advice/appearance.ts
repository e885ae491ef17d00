import type { Design } from '../../load/design.ts';
import { guessSpec } from '../../load/guessing/guess.ts';
import { sum } from '../../support/lists.ts';

/** What a design with no spec appears to compute. It is no verdict. */
export interface Appearance {
  readonly kind: string;
  /** Text that `--spec` takes. */
  readonly spec: string;
  /** Whether it passed every probe, and not just most. */
  readonly isExact: boolean;
}

/** With more cells or port bits than this, a guess would slow a report that nobody asked it of. */
const [MOST_CELLS, MOST_PORT_BITS] = [200_000, 2048];

export function appearanceOf({ netlist }: Design): Appearance | undefined {
  const bits = sum([...netlist.inputs, ...netlist.outputs].map(({ nets }) => nets.length));
  const guess = netlist.cellCount <= MOST_CELLS && bits <= MOST_PORT_BITS ? guessSpec(netlist) : undefined;
  return (
    guess && { kind: guess.kind, spec: guess.spec, isExact: guess.isExact && guess.unexplained.length === 0 }
  );
}
