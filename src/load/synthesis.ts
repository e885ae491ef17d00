import { libertyLines } from '../formats/liberty/write.ts';
import { verilogLines } from '../formats/verilog/write.ts';
import { parseYosysJson } from '../formats/yosys/read-json.ts';
import { runYosys, yosysName } from '../formats/yosys/run.ts';
import type { LibraryCell } from '../library/library.ts';
import { Stock } from '../mapping/standard-cells/stock.ts';
import type { CellType } from '../netlist/cells.ts';
import { checkSimulable } from '../netlist/clocks.ts';
import type { Netlist, Port } from '../netlist/netlist.ts';
import { cellOrder } from '../netlist/order.ts';

const RESULT = 'gates.json';
/** For least delay. The script that Yosys has by default would turn a prefix adder back into a ripple. */
const ABC_SCRIPT = ['strash', 'dch', 'map', 'topo', 'buffer -p', 'upsize', 'dnsize', ''];
const FEMTOFARADS_PER_PF = 1000;

/**
 * What Yosys and its ABC make of a netlist: flattened, restructured and, if `cells` come from Liberty, mapped,
 * buffered and sized. Flip-flops stay generic, since our own mapper keeps them starting at 0.
 */
export async function synthesise(netlist: Netlist, cells: readonly CellType[] = []): Promise<Netlist> {
  cellOrder(netlist);
  checkSimulable(netlist);
  const liberty = cells.filter((cell): cell is LibraryCell => 'model' in cell);
  const { script, files } =
    liberty.length > 0 ? toCells(liberty) : { script: ['abc -g gates,-ANDNOT,-ORNOT,MUX'], files: {} };
  // Plain port names survive any tool.
  const numbered = (ports: readonly Port[], prefix: string): Port[] =>
    ports.map(({ nets }, i) => ({ name: `${prefix}${i}`, nets }));
  const plain = {
    ...netlist,
    clocks: numbered(netlist.clocks, 'clock'),
    inputs: numbered(netlist.inputs, 'in'),
    outputs: numbered(netlist.outputs, 'out'),
  };
  const json = await runYosys({
    script: [
      'read_verilog design.v',
      'synth -top top -noabc -nofsm',
      'dffunmap',
      ...script,
      'opt_clean -purge',
      `write_json ${RESULT}`,
    ],
    files: { ...files, 'design.v': [...verilogLines(plain, { name: 'top' })].join('\n') },
    result: RESULT,
    purpose: '--synth yosys',
  });
  const made = parseYosysJson(json, 'the result of Yosys', { cells });
  const netsOf = new Map(
    [...made.clocks, ...made.inputs, ...made.outputs].map(({ name, nets }) => [name, nets]),
  );
  const restored = (kind: 'clocks' | 'inputs' | 'outputs'): Port[] =>
    netlist[kind].map((port, i) => ({ ...port, nets: netsOf.get(plain[kind][i].name) ?? [] }));
  return Object.freeze({
    ...made,
    name: netlist.name,
    file: undefined,
    clocks: restored('clocks'),
    inputs: restored('inputs'),
    outputs: restored('outputs'),
    blocks: [{ name: netlist.name, parent: -1, outputs: [], labels: [] }],
    cellLines: new Int32Array(made.cellCount),
    cellNames: [],
    netNames: [],
  });
}

/** ABC gets one small file of the cells that our own mapper may choose, and the same surroundings. */
function toCells(cells: readonly LibraryCell[]): { script: string[]; files: Record<string, string> } {
  const stock = new Stock('given with -l', cells);
  const gates = stock.cells.filter(
    ({ storage, inputs, outputs }) => !storage && inputs.length > 0 && outputs.length === 1,
  );
  const ties = ['-locell', '-hicell'].flatMap((flag, value) => {
    const cell = stock.tie(value);
    return cell
      ? `${flag} ${yosysName(cell.name)} ${yosysName(cell.outputs[cell.logic.outputs.indexOf(value)])}`
      : [];
  });
  const driver = stock.buffers[0] ?? stock.inverter.cell;
  return {
    script: [
      'abc -liberty cells.lib -constr cells.constr -script cells.abc',
      'opt_clean -purge',
      `hilomap -singleton ${ties.join(' ')}`,
    ],
    files: {
      'cells.lib': libertyLines('cells', gates).join('\n'),
      'cells.abc': ABC_SCRIPT.join('\n'),
      'cells.constr': `set_driving_cell ${yosysName(driver.name)}\nset_load ${stock.unit.capacitance[0] * FEMTOFARADS_PER_PF}\n`,
    },
  };
}
