import { gate, INV, MUX } from '../../netlist/cells.ts';
import type { Module } from '../modules/module.ts';
import { type Expression, reference, type Shape } from '../modules/syntax.ts';

/** The pins of each family of Yosys's flip-flops, in the order of the letters in its name. `V` is the reset's value. */
const FAMILIES: Readonly<Record<string, readonly string[]>> = {
  DFF: ['CRV'],
  DFFE: ['CE', 'CRVE'],
  SDFF: ['CRV'],
  SDFFE: ['CRVE'],
  SDFFCE: ['CRVE'],
};

/** The cell for each type of `.latch`, with its clock pin. */
export const LATCH_CELLS: ReadonlyMap<string, readonly [type: string, clock: string]> = new Map([
  ['fe', ['$_DFF_N_', 'C']],
  ['ah', ['$_DLATCH_P_', 'E']],
  ['al', ['$_DLATCH_N_', 'E']],
]);

export function addStorage(
  module: Module,
  [type, clock]: readonly string[],
  pins: Expression[],
  line: number,
): void {
  const shape = { type, ports: ['D', clock, 'Q'], connectionCount: 3 };
  module.items.add({ kind: 'instance', line, shape, connections: pins });
}

/**
 * Adds a flip-flop of Yosys that has an enable or a reset, such as `$_SDFFE_PP0P_`, as gates around a plain one.
 * False if the type is none of those, or the pins are not its own.
 */
export function addYosysRegister(
  module: Module,
  type: string,
  pins: ReadonlyMap<string, Expression>,
  line: number,
): boolean {
  const [, family = '', letters = ''] = /^\$_([A-Z]+)_([PN01]+)_$/.exec(type) ?? [];
  const roles = Object.hasOwn(FAMILIES, family)
    ? FAMILIES[family].find(({ length }) => length === letters.length)
    : undefined;
  const names = [...`DQ${roles?.replace('V', '')}`];
  if (!roles || pins.size !== names.length || !names.every((name) => pins.has(name))) return false;

  const pin = (name: string): Expression => pins.get(name) as Expression;
  const letter = (role: string): string | undefined => letters[roles.indexOf(role)];
  const wire = (): Expression => reference(module.addWire(''));
  const cell = (kind: Shape['type'], ...inputs: Expression[]): Expression => {
    const connections = [...inputs, wire()];
    module.items.add({
      kind: 'instance',
      line,
      shape: { type: kind, connectionCount: connections.length },
      connections,
    });
    return connections[inputs.length];
  };
  const toOne = letter('V') === '1';
  const force = letter('R') && ((letter('R') === 'P') === toOne ? pin('R') : cell(INV, pin('R')));
  const reset = (value: Expression): Expression =>
    force ? cell(gate(toOne ? 'or' : 'and'), value, force) : value;
  const enable = (value: Expression): Expression => {
    if (!letter('E')) return value;
    return letter('E') === 'P' ? cell(MUX, pin('Q'), value, pin('E')) : cell(MUX, value, pin('Q'), pin('E'));
  };

  const next = family === 'SDFFCE' ? enable(reset(pin('D'))) : reset(enable(pin('D')));
  const stored = wire();
  if (letter('C') === 'P') module.assign(stored, next, line, pin('C'));
  else addStorage(module, ['$_DFF_N_', 'C'], [next, pin('C'), stored], line);
  // A reset that needs no edge also acts on the output.
  module.assign(pin('Q'), family.startsWith('S') ? stored : reset(stored), line);
  return true;
}
