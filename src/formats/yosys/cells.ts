import { BUF, type CellType, DFF, gate, INV, LATCH, MUX } from '../../netlist/cells.ts';
import { invert, type Literal, type LogicBuilder, logicOf } from '../../netlist/logic/logic.ts';
import { THREE_STATE_GATES } from '../modules/three-state.ts';
import { DRIVER } from './three-state.ts';

function compound(
  name: string,
  pins: string,
  define: (logic: LogicBuilder, inputs: readonly Literal[]) => Literal,
): [string, CellType] {
  const logic = logicOf(pins.length, (builder, inputs) => [define(builder, inputs)]);
  return [`$_${name}_`, { name, inputs: [...pins], outputs: ['Y'], logic }];
}

/** The gates that Yosys writes when it maps to no library. Their pins are ours, but for the flip-flop's clock, `C`. */
export const YOSYS_CELLS: ReadonlyMap<string, CellType> = new Map([
  ['$_BUF_', BUF],
  ['$_NOT_', INV],
  ['$_MUX_', MUX],
  ['$_DFF_P_', DFF],
  ['$_DLATCH_P_', LATCH],
  ...(['and', 'or', 'xor', 'nand', 'nor', 'xnor'] as const).map((kind): [string, CellType] => [
    `$_${kind.toUpperCase()}_`,
    gate(kind),
  ]),
  ...['$_TBUF_', DRIVER].map((name): [string, CellType] => [
    name,
    THREE_STATE_GATES.get('bufif1') as CellType,
  ]),
  compound('ANDNOT', 'AB', (logic, [a, b]) => logic.and(a, invert(b))),
  compound('ORNOT', 'AB', (logic, [a, b]) => logic.or(a, invert(b))),
  compound('NMUX', 'ABS', (logic, [a, b, s]) => invert(logic.mux(s, b, a))),
  compound('AOI3', 'ABC', (logic, [a, b, c]) => invert(logic.or(logic.and(a, b), c))),
  compound('OAI3', 'ABC', (logic, [a, b, c]) => invert(logic.and(logic.or(a, b), c))),
  compound('AOI4', 'ABCD', (logic, [a, b, c, d]) => invert(logic.or(logic.and(a, b), logic.and(c, d)))),
  compound('OAI4', 'ABCD', (logic, [a, b, c, d]) => invert(logic.and(logic.or(a, b), logic.or(c, d)))),
]);
