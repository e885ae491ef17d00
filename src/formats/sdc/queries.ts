import { clockPins } from '../../netlist/cells.ts';
import { storageCells, typeOf } from '../../netlist/netlist.ts';
import { command, type SdcCommand } from './call.ts';
import type { DesignObject, ObjectKind } from './objects.ts';
import { itemsOf, nameOf } from './tcl.ts';

const getter = (kind: ObjectKind): SdcCommand =>
  command('quiet hierarchical', Infinity, (call, { objects }) => {
    const patterns = call.operands.length > 0 ? call.operands.flatMap(itemsOf).map(nameOf) : ['*'];
    const found = patterns.flatMap((pattern) => {
      const below = call.has('hierarchical') ? objects.find(kind, `*/${pattern}`) : [];
      return [...call.find([pattern], [kind], call.has('quiet') || below.length > 0), ...below];
    });
    return [...new Map(found.map((object) => [object.name, object])).values()];
  });

/** Library cells, designs and libraries are known by their names alone. */
const names: SdcCommand = command('quiet', Infinity, (call) => call.operands.flatMap(itemsOf));

export const QUERIES: Readonly<Record<string, SdcCommand>> = {
  ...Object.fromEntries(
    (['clock', 'port', 'pin', 'cell', 'net'] as const).flatMap((kind) =>
      [`get_${kind}s`, `get_${kind}`].map((name) => [name, getter(kind)]),
    ),
  ),
  get_lib_cells: names,
  get_libs: names,
  get_designs: names,
  current_design: command('', 1, () => []),
  all_clocks: command('', 0, (_, { objects }) => objects.find('clock', '*')),
  all_outputs: command('', 0, (_, { objects }) => objects.ports.filter(({ isInput }) => !isInput)),
  all_inputs: command('no_clocks', 0, (call, { objects, constraints }) => {
    const unwanted = call.has('no_clocks') ? constraints.clocks.flatMap(({ sources }) => sources) : [];
    return objects.ports.filter(({ isInput, net }) => isInput && !unwanted.includes(net));
  }),
  all_registers: command(
    'cells data_pins clock_pins output_pins edge_triggered level_sensitive',
    0,
    (call, { netlist, objects }) =>
      storageCells(netlist).flatMap((cell): DesignObject[] => {
        const type = typeOf(netlist, cell);
        if (call.has(type.storage === 'latch' ? 'edge_triggered' : 'level_sensitive')) return [];
        if (!call.has('data_pins', 'clock_pins', 'output_pins')) return [objects.cell(cell)];
        return objects
          .pinsOf(cell)
          .filter(({ isInput }, pin) =>
            call.has(!isInput ? 'output_pins' : clockPins(type).includes(pin) ? 'clock_pins' : 'data_pins'),
          );
      }),
  ),
};
