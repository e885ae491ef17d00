import { bitName, cellName, type Netlist, netName, outputNets, typeOf } from '../../netlist/netlist.ts';
import type { Net } from '../../netlist/words.ts';
import { withoutBlanks } from '../common/names.ts';
import { VerilogNames } from '../verilog/names.ts';

/** What a SAIF file tells. */
export interface SaifActivity {
  /** In ns. */
  readonly duration: number;
  /** For each net, its transitions, and the share of the time that it was 1. */
  readonly toggles: Float64Array;
  readonly duties: Float64Array;
}

export interface SaifOptions {
  /** The name of the outermost instance. Default: the netlist's. */
  readonly name?: string;
  /** Use the names and the hierarchy of the netlist's own file, and not those of its export as Verilog. */
  readonly keepNames?: boolean;
}

interface Instance {
  readonly signals: Map<string, Net>;
  readonly instances: Map<string, Instance>;
}

const PICOSECONDS_PER_NS = 1000;

/** The index of a bus stays bare, as simulators write it. */
const escaped = (name: string): string =>
  withoutBlanks(name).replace(/\[\d+\]$|\W/g, (found) => (found.length > 1 ? found : `\\${found}`));

/** A backward SAIF file with every port and net, and the output pins of every cell. */
export function* saifLines(
  netlist: Netlist,
  activity: SaifActivity,
  options: SaifOptions = {},
): Generator<string> {
  const duration = Math.round(activity.duration * PICOSECONDS_PER_NS);
  function* instanceLines(name: string, { signals, instances }: Instance, indent: string): Generator<string> {
    yield `${indent}(INSTANCE ${escaped(name)}`;
    if (signals.size > 0) yield `${indent}  (NET`;
    for (const [signal, net] of signals) {
      const high = Math.round(duration * activity.duties[net]);
      yield `${indent}    (${escaped(signal)} (T0 ${duration - high}) (T1 ${high}) (TX 0) (TC ${activity.toggles[net]}) (IG 0))`;
    }
    if (signals.size > 0) yield `${indent}  )`;
    for (const [inner, instance] of instances) yield* instanceLines(inner, instance, `${indent}  `);
    yield `${indent})`;
  }
  yield '(SAIFILE\n(SAIFVERSION "2.0")\n(DIRECTION "backward")\n(DESIGN )\n(PROGRAM_NAME "rnsgate")\n(DIVIDER / )';
  yield `(TIMESCALE 1 ps)\n(DURATION ${duration})`;
  yield* instanceLines(options.name ?? netlist.name, hierarchyOf(netlist, options.keepNames), '');
  yield ')';
}

function hierarchyOf(netlist: Netlist, keepNames = false): Instance {
  const top: Instance = { signals: new Map(), instances: new Map() };
  const add = (path: string[], net: Net): void => {
    let at = top;
    for (const name of path.slice(0, -1)) {
      if (!at.instances.has(name)) at.instances.set(name, { signals: new Map(), instances: new Map() });
      at = at.instances.get(name) as Instance;
    }
    at.signals.set(path[path.length - 1], net);
  };
  const exported = keepNames ? undefined : new VerilogNames(netlist);
  for (const port of [...netlist.clocks, ...netlist.inputs, ...netlist.outputs])
    for (const [bit, net] of port.nets.entries()) add([bitName(port, bit)], net);
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const instance = (exported?.cell(cell) ?? cellName(netlist, cell)).split('/');
    outputNets(netlist, cell).forEach((net, pin) => {
      add((exported?.net(net) ?? netName(netlist, net)).split('/'), net);
      add([...instance, typeOf(netlist, cell).outputs[pin]], net);
    });
  }
  return top;
}
