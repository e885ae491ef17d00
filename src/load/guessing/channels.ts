import type { Port } from '../../netlist/netlist.ts';
import { bitLength, pow2 } from '../../rns/integers.ts';
import { times } from '../../support/lists.ts';
import { cutAt } from '../fitting/layouts.ts';
import type { Bench } from './bench.ts';

const PROBES = 32;
const MOST_BITS = 512;

/**
 * Buses of one width that hold residues side by side, as inputs and outputs of a channel each. A channel ends
 * where no input bit on one side was seen to change an output bit on the other.
 */
export function channelsOf(bench: Bench, inputs: readonly Port[], output: Port): Port[][] | undefined {
  const width = output.nets.length;
  if (width > MOST_BITS || inputs.some(({ nets }) => nets.length !== width)) return undefined;
  const rows = times(PROBES, () => inputs.map(() => bench.random.bits(width)));
  const [before] = bench.probe(inputs, rows, [output]);
  const isCrossed = new Array<boolean>(width).fill(false);
  for (let bit = 0; bit < width; bit++) {
    const flipped = rows.map((row, i) => row.with(i % row.length, row[i % row.length] ^ pow2(bit)));
    const [after] = bench.probe(inputs, flipped, [output]);
    const reach = after.reduce((all, value, i) => all | (value ^ before[i]), pow2(bit));
    isCrossed.fill(true, bitLength(reach & -reach), bitLength(reach));
  }
  const starts = [...isCrossed.keys()].filter((bit) => !isCrossed[bit]);
  const fields = cutAt(output, starts);
  // A lone bit is the channel modulo 2. Several are spare bits, or no arithmetic.
  const bits = fields.filter(({ nets }) => nets.length === 1).length;
  if (fields.length < 2 || bits > Number(fields.length > 2)) return undefined;
  return [inputs.flatMap((bus) => cutAt(bus, starts)), fields];
}
