import type { Library, MappedNetlist } from '../../library/library.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { checkFunctions, deepest, netDepths, overCells } from '../technology.ts';
import { CARRY, FIXED_CELLS } from './cells.ts';
import { Cover } from './cover.ts';
import { DECOMPOSITIONS } from './decompose.ts';
import { LutWriter } from './emit.ts';
import { type Subject, subjectOf } from './subject.ts';

/** Past this many nodes, only the first decomposition is tried. */
const SMALL_GRAPH = 20_000;

function mapToLuts(netlist: Netlist, dedicated: boolean): MappedNetlist {
  checkFunctions(netlist);
  const attempts: { subject: Subject; cover: Cover }[] = [];
  for (const decompose of DECOMPOSITIONS) {
    const subject = subjectOf(netlist, dedicated, decompose);
    attempts.push({ subject, cover: new Cover(subject.graph) });
    if (subject.graph.size > SMALL_GRAPH) break;
  }
  const [{ subject, cover }] = attempts.sort(
    (a, b) => a.cover.depth - b.cover.depth || a.cover.area - b.cover.area,
  );
  return new LutWriter(netlist, subject, cover).write();
}

/** An FPGA of 6-input LUTs. With `dedicated`, it has carry chains and wide multiplexers, which are free. */
export function lutLibrary(name: string, { dedicated }: { readonly dedicated: boolean }): Library {
  return {
    name,
    units: { area: 'LUTs', time: 'LUT delays', energy: 'switchings' },
    cells: FIXED_CELLS,
    map: (netlist) => mapToLuts(netlist, dedicated),
    figures: (netlist) => ({
      luts: overCells(netlist, ({ area }) => area),
      flipFlops: overCells(netlist, ({ storage }) => storage !== undefined),
      levels: deepest(netDepths(netlist, ({ area }) => area)),
      carryStages: overCells(netlist, (type) => type === CARRY),
    }),
  };
}
