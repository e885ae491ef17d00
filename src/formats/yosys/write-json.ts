import { DFF } from '../../netlist/cells.ts';
import {
  cellName,
  type Netlist,
  netName,
  outputNets,
  type Port,
  storageCells,
  typeOf,
} from '../../netlist/netlist.ts';
import { isConstant, type Net } from '../../netlist/words.ts';
import { type Caption, UniqueNames, withoutBlanks } from '../common/names.ts';
import { inPlainGates } from '../common/plain-gates.ts';
import { portsOf } from '../modules/pins.ts';
import { YOSYS_CELLS } from './cells.ts';

const YOSYS_NAMES = new Map([...YOSYS_CELLS].map(([name, type]) => [type, name]));

const bitOf = (net: Net): number | string => (isConstant(net) ? String(net) : net);

/** The lines of a module for Yosys's `read_json`: of its own gates, or with `instantiate` of the netlist's cells. */
export function* yosysJsonLines(
  source: Netlist,
  { name = source.name, heading, instantiate }: Caption & { readonly instantiate?: boolean } = {},
): Generator<string> {
  const netlist = instantiate ? source : inPlainGates(source, (type) => YOSYS_NAMES.has(type));
  // Yosys has one space of names for wires and cells.
  const unique = new UniqueNames();
  const claim = (wanted: string): string => unique.claim(withoutBlanks(wanted));
  const ports = [...netlist.clocks, ...netlist.inputs, ...netlist.outputs].map((port): [string, Port] => [
    claim(port.name),
    port,
  ]);
  const wireOf = ({ nets, range }: Port): object => ({
    bits: nets.map(bitOf),
    ...(range && { offset: Math.min(range.msb, range.lsb), upto: Number(range.msb < range.lsb) }),
  });
  const firstOutput = ports.length - netlist.outputs.length;
  const registers = new Set(
    instantiate ? [] : storageCells(netlist).map((cell) => outputNets(netlist, cell)[0]),
  );

  function* cells(): Generator<[string, object]> {
    for (let cell = 0; cell < netlist.cellCount; cell++) {
      const type = typeOf(netlist, cell);
      const pins = [...portsOf(type)].map(([port, indices]) => ({
        port: type === DFF && port === 'CLK' ? 'C' : port,
        direction: indices[0] < type.inputs.length ? 'input' : 'output',
        bits: indices.map((pin) => bitOf(netlist.pins[netlist.pinStart[cell] + pin])),
      }));
      yield [
        claim(cellName(netlist, cell)),
        {
          type: YOSYS_NAMES.get(type) ?? type.name,
          port_directions: Object.fromEntries(pins.map(({ port, direction }) => [port, direction])),
          connections: Object.fromEntries(pins.map(({ port, bits }) => [port, bits])),
        },
      ];
    }
  }
  function* wires(): Generator<[string, object]> {
    for (const [key, port] of ports) yield [key, wireOf(port)];
    for (let net = 0; net < netlist.netCount; net++) {
      if (netlist.drivers[net] < 0) continue;
      // A wire named like a bit of a port would clash with it in what Yosys writes.
      yield [
        claim(netName(netlist, net).replace(/\[(-?\d+)\]$/, '_$1')),
        { bits: [net], ...(registers.has(net) && { attributes: { init: '0' } }) },
      ];
    }
  }

  yield `{\n  "creator": ${JSON.stringify(heading ?? 'rnsgate')},\n  "modules": {\n    ${JSON.stringify(withoutBlanks(name))}: {`;
  yield '      "attributes": { "top": "1" },';
  yield* section(
    'ports',
    ports.map(([key, port], i) => [
      key,
      { direction: i < firstOutput ? 'input' : 'output', ...wireOf(port) },
    ]),
    ',',
  );
  yield* section('cells', cells(), ',');
  yield* section('netnames', wires(), '');
  yield '    }\n  }\n}';
}

function* section(name: string, entries: Iterable<[string, object]>, after: string): Generator<string> {
  let held = `      "${name}": {`;
  let comma = '';
  for (const [key, value] of entries) {
    yield held + comma;
    [held, comma] = [`        ${JSON.stringify(key)}: ${JSON.stringify(value)}`, ','];
  }
  yield `${held}\n      }${after}`;
}
