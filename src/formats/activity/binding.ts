import { INVERSE_SUFFIX } from '../../mapping/standard-cells/polarity.ts';
import {
  bitName,
  blockPaths,
  cellName,
  fanoutOf,
  type Netlist,
  netName,
  typeOf,
} from '../../netlist/netlist.ts';
import { levelise } from '../../netlist/order.ts';
import type { Net } from '../../netlist/words.ts';
import { InputError } from '../../support/errors.ts';
import { didYouMean } from '../../support/suggest.ts';
import { VerilogNames } from '../verilog/names.ts';
import { pathOf, type Trace, type Traces } from './recording.ts';

/** Which trace of a file belongs to each net. */
export interface Binding {
  /** Where in the file's hierarchy the design stands. */
  readonly scope: string;
  readonly traces: readonly (Trace | undefined)[];
  /** For each net, whether its trace is that of its inverse. */
  readonly isInverse: Uint8Array;
  /** The nets that cells drive and something reads, and those among them without a trace. */
  readonly needed: number;
  readonly missing: readonly Net[];
}

/** A testbench and its design both hold the ports, and so may a few wrappers between them. */
const SCOPES_TRIED = 6;
const NEARLY_AS_MANY = 0.75;

/** Without a `scope`, takes the one that holds the most ports, and of those the one that holds the most nets. */
export function bindTraces(netlist: Netlist, traces: Traces, file: string, scope?: string): Binding {
  const ports = [...netlist.clocks, ...netlist.inputs, ...netlist.outputs];
  const portBits = new Set(ports.flatMap((port) => port.nets.map((_, bit) => pathOf(bitName(port, bit)))));
  const portCounts = new Map<string, number>();
  for (const path of traces.keys()) {
    const cut = path.lastIndexOf('/');
    const parent = path.slice(0, Math.max(cut, 0));
    if (portBits.has(path.slice(cut + 1))) portCounts.set(parent, (portCounts.get(parent) ?? 0) + 1);
  }
  const counted = [...portCounts].sort((a, b) => b[1] - a[1]);
  const ranked = counted.filter(([, count]) => count >= NEARLY_AS_MANY * counted[0][1]).map(([name]) => name);
  const wanted = scope && pathOf(scope).replace(/^\/|\/$/g, '');
  if (ranked.length === 0) {
    const [example = ''] = portBits;
    throw new InputError(
      `no scope holds a port of ${netlist.name}, such as ${example}. Record this design.`,
      { file },
    );
  }
  if (wanted !== undefined && !portCounts.has(wanted)) {
    const hint = didYouMean(wanted, ranked) || ` Try ${ranked[0]}.`;
    throw new InputError(`no scope ${scope} holds a port of ${netlist.name}.${hint}`, { file });
  }
  const names = new VerilogNames(netlist);
  const bindings = (wanted === undefined ? ranked.slice(0, SCOPES_TRIED) : [wanted]).map((each) =>
    bindAt(netlist, names, traces, each),
  );
  // Several instances of one design tie, and the first stands for them.
  return bindings.reduce((best, each) => (each.missing.length < best.missing.length ? each : best));
}

function bindAt(netlist: Netlist, exported: VerilogNames, all: Traces, scope: string): Binding {
  const { pins, pinStart, drivers } = netlist;
  const find = (name: string): Trace | undefined => all.get(pathOf(scope ? `${scope}/${name}` : name));
  const traces = new Array<Trace | undefined>(netlist.netCount).fill(undefined);
  const isInverse = new Uint8Array(netlist.netCount);
  for (const port of [...netlist.clocks, ...netlist.inputs, ...netlist.outputs])
    for (const [bit, net] of port.nets.entries()) traces[net] ??= find(bitName(port, bit));
  for (let net = 2; net < netlist.netCount; net++) {
    const name = netName(netlist, net);
    const block = blockPaths(netlist)[netlist.cellBlocks[drivers[net]]];
    traces[net] ??= find(name) ?? find(exported.net(net)) ?? (block ? find(`${block}/${name}`) : undefined);
    if (traces[net] || !name.endsWith(INVERSE_SUFFIX)) continue;
    traces[net] = find(name.slice(0, -INVERSE_SUFFIX.length));
    isInverse[net] = traces[net] ? 1 : 0;
  }
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const { inputs, outputs } = typeOf(netlist, cell);
    for (const [pin, name] of [...inputs, ...outputs].entries())
      traces[pins[pinStart[cell] + pin]] ??= find(`${cellName(netlist, cell)}/${name}`);
  }

  // Both sides of a buffer or an inverter change alike.
  const { order } = levelise(netlist);
  for (const cell of [...order.toReversed(), ...order]) {
    const { inputs, outputs, logic, storage, opaque } = typeOf(netlist, cell);
    if (inputs.length !== 1 || outputs.length !== 1 || storage || opaque || logic.outputs[0] < 2) continue;
    const [a, b] = pins.subarray(pinStart[cell]);
    const [from, to] = traces[a] ? [a, b] : [b, a];
    if (traces[to] || !traces[from]) continue;
    traces[to] = traces[from];
    isInverse[to] = isInverse[from] ^ (logic.outputs[0] & 1);
  }

  const { start } = fanoutOf(netlist);
  const isPort = new Set(netlist.outputs.flatMap(({ nets }) => nets));
  const needed = [...traces.keys()].filter(
    (net) =>
      drivers[net] >= 0 &&
      typeOf(netlist, drivers[net]).inputs.length > 0 &&
      (start[net + 1] > start[net] || isPort.has(net)),
  );
  return { scope, traces, isInverse, needed: needed.length, missing: needed.filter((net) => !traces[net]) };
}
