import { type Driver, LATE, NO_CLOCK, type PortDelay } from '../../analysis/timing/constraints.ts';
import { modelOf } from '../../analysis/timing/timing-graph.ts';
import { FALL, RISE } from '../../library/cell-model.ts';
import { didYouMean } from '../../support/suggest.ts';
import { parseUnit } from '../liberty/units.ts';
import { textOf, Unsupported, type Value } from '../tcl/values.ts';
import { type Call, command, type Scene, type SdcCommand } from './call.ts';
import type { DesignObject } from './objects.ts';

function portsIn(call: Call, value: Value | undefined, inputs: boolean): DesignObject[] {
  const ports = call.objects(value, 'port').filter(({ isInput }) => isInput === inputs);
  if (ports.length === 0) throw new Unsupported(`it names no ${inputs ? 'input' : 'output'}`);
  return ports;
}

/** Without `-add_delay`, a delay takes the place of those against other clocks and edges. */
const portDelay = (inputs: boolean): SdcCommand =>
  command(
    'clock= clock_fall rise fall min max add_delay source_latency_included network_latency_included',
    2,
    (call, { constraints }) => {
      const time = call.time(call.operands[0], 'a delay');
      const clock = call.has('clock') ? call.objects(call.get('clock'), 'clock')[0].index : NO_CLOCK;
      const clockEdge = call.has('clock_fall') ? FALL : RISE;
      const delays = inputs ? constraints.inputDelays : constraints.outputDelays;
      const adds = call.has('add_delay');
      for (const { point } of portsIn(call, call.operands[1], inputs)) {
        const known = delays.get(point) ?? [];
        const same: PortDelay = known.find(
          (each) => each.clock === clock && each.clockEdge === clockEdge,
        ) ?? {
          clock,
          clockEdge,
          delay: [],
        };
        same.includes = {
          source: call.has('source_latency_included'),
          network: call.has('network_latency_included'),
        };
        call.fill(same.delay, (corner, old = time) =>
          adds ? (corner === LATE ? Math.max : Math.min)(old, time) : time,
        );
        delays.set(point, [...known.filter((each) => adds && each !== same), same]);
      }
    },
  );

function drive(
  call: Call,
  { constraints: { drives } }: Scene,
  ports: Value | undefined,
  by: number | Driver,
): void {
  for (const { net } of portsIn(call, ports, true))
    drives.set(
      net,
      call.fill(drives.get(net) ?? [], () => by),
    );
}

function driverOf(call: Call, { library }: Scene): Driver {
  const name = textOf(
    call.get('lib_cell') ?? call.get('cell') ?? call.refuse('needs a -lib_cell. Add it.'),
  ).replace(/^.*\//, '');
  const cell = library.cells.find((each) => each.name === name);
  if (!cell) throw new Unsupported(`the library has no cell ${name}`);
  const pins = [...cell.inputs, ...cell.outputs];
  const fits = (option: string, pin: number): boolean =>
    !call.has(option) || pins[pin] === textOf(call.get(option));
  const arcs = modelOf(cell).arcs.filter(({ from, to }) => fits('from_pin', from) && fits('pin', to));
  const [arc] = arcs.toSorted((a, b) => a.to - b.to || a.from - b.from);
  if (!arc) throw new Unsupported(`${name} has no arc between those pins`);
  const slews = ['rise', 'fall'].map((edge) => call.time(call.get(`input_transition_${edge}`) ?? '0'));
  return { cell, from: arc.from, to: arc.to, slews };
}

export const SURROUNDINGS: Readonly<Record<string, SdcCommand>> = {
  set_input_delay: portDelay(true),
  set_output_delay: portDelay(false),

  // The slew holds whichever clock is named.
  set_input_transition: command('rise fall min max clock= clock_fall', 2, (call, scene) =>
    drive(call, scene, call.operands[1], call.time(call.operands[0])),
  ),

  set_driving_cell: command(
    'lib_cell= cell= library= pin= from_pin= input_transition_rise= input_transition_fall= rise fall min max dont_scale no_design_rule',
    1,
    (call, scene) => drive(call, scene, call.operands[0], driverOf(call, scene)),
  ),

  set_load: command(
    'pin_load wire_load rise fall min max',
    2,
    (call, { constraints: { portLoads, wires }, units }) => {
      const load = call.number(call.operands[0], 'a capacitance') * units.capacitance;
      for (const { kind, net, point } of call.objects(call.operands[1], 'port', 'net')) {
        if (kind === 'net')
          wires.set(
            net,
            call.fill(wires.get(net) ?? [], () => load),
          );
        else {
          const loads = portLoads.get(point) ?? { net, pin: [], wire: [] };
          portLoads.set(point, loads);
          call.fill(call.has('wire_load') ? loads.wire : loads.pin, () => load);
        }
      }
    },
  ),

  set_wire_load_model: command('name= library=', 1, (call, { constraints, library }) => {
    const [name, known] = [textOf(call.get('name')), library.process?.wireLoads ?? []];
    const wireLoad = known.find((each) => each.name === name);
    if (!wireLoad)
      throw new Unsupported(
        `the library has no wire-load model ${name}.${didYouMean(
          name,
          known.map((each) => each.name),
        )}`,
      );
    constraints.wireLoad = wireLoad;
  }),

  set_wire_load_mode: command('', 1, (call, { netlist, library }) => {
    const matters = netlist.blocks.length > 1 && library.process?.wireLoadByArea.length;
    if (call.operands[0] !== 'top' && matters) throw new Unsupported('only the mode top is supported');
  }),

  set_operating_conditions: command(
    'analysis_type= library= max= min= max_library= min_library=',
    1,
    (call, { library }) => {
      if (textOf(call.get('analysis_type') ?? 'on_chip_variation') !== 'on_chip_variation')
        throw new Unsupported('only -analysis_type on_chip_variation is supported');
      const names = [call.operands[0], call.get('max'), call.get('min')].map(textOf).filter(Boolean);
      const other = names.find((name) => !library.process?.conditions?.includes(name));
      if (other)
        throw new Unsupported(`${other} is not the library's default. Give the library of that corner`);
    },
  ),

  // Synthesis tools write these for ports that have no resistance.
  ...Object.fromEntries(
    ['set_drive', 'set_resistance'].map((name) => [
      name,
      command('rise fall min max', 2, (call) => {
        if (call.number(call.operands[0], 'a resistance') !== 0)
          throw new Unsupported('only a resistance of 0 is supported');
      }),
    ]),
  ),

  set_timing_derate: command(
    'early late clock data cell_delay cell_check net_delay',
    2,
    (call, { constraints: { derates } }) => {
      const factor = call.number(call.operands[0], 'a factor');
      if (textOf(call.operands[1]) !== '')
        throw new Unsupported('a derate of single objects is not supported');
      const [ofCells, ofWires] = ['cell_delay', 'net_delay'].map(
        (option) => call.has(option) || !call.has('cell_delay', 'net_delay', 'cell_check'),
      );
      for (const corner of call.corners) {
        for (const path of ['clock', 'data'] as const) {
          if (!call.has(path) && call.has('clock', 'data')) continue;
          if (ofCells) derates[path][corner] = factor;
          if (ofWires) derates[`${path}Wire`][corner] = factor;
        }
        if (call.has('cell_check')) derates.check[corner] = factor;
      }
    },
  ),

  set_units: command(
    'time= capacitance= resistance= voltage= current= power=',
    0,
    (call, { units, library }) => {
      if (!library.process) throw new Unsupported(`the library ${library.name} has no physical units`);
      for (const [quantity, symbol, base] of [
        ['time', 's', 1e-9],
        ['capacitance', 'f', 1e-12],
      ] as const) {
        const text = textOf(call.get(quantity));
        if (text === '') continue;
        units[quantity] =
          (parseUnit(text, symbol) ??
            call.refuse(`has -${quantity} ${text}. Give a unit such as 1ns or 1pF.`)) / base;
      }
    },
  ),

  set_hierarchy_separator: command('', 1, (call) => {
    if (call.operands[0] !== '/') throw new Unsupported('only / is supported');
  }),
};
