import type { Circuit } from '../circuit/circuit.ts';
import { hdlNamesIn } from '../formats/hdl/parameters.ts';
import { openNetlist, type ReadOptions } from '../formats/netlist-file.ts';
import { type Netlist, storageCells } from '../netlist/netlist.ts';
import { pipelineDepth } from '../netlist/pipeline/depth.ts';
import { parseInteger } from '../rns/notation.ts';
import { inputPorts, type Spec } from '../spec/spec.ts';
import { restated } from '../spec/statement.ts';
import { InputError } from '../support/errors.ts';
import { parseDesignText, parsePortMap } from './design-text.ts';
import { conform, type PortMap, withOutputs } from './port-map.ts';
import { circuitSpec, familySpec, type SpecSource } from './specs.ts';

export interface NetlistOptions extends ReadOptions {
  /** What a netlist file must compute, such as `reverse:moduli=7,8,9`. */
  readonly spec?: string;
  /** How its ports pair with the spec's, such as `x1=r1,x=out,rst=0`. */
  readonly ports?: string;
}

const MOST_LATENCY = 4096;

/**
 * A netlist file, with its ports made the spec's if it has one. Its parameters are `top`, `spec`, the spec's own,
 * the top module's, and pairs of ports; they override the options.
 */
export async function readWithSpec(
  file: string,
  parameters: ReadonlyMap<string, string>,
  options: NetlistOptions,
  findCircuit: (source: string) => Promise<Circuit | undefined>,
): Promise<{ netlist: Netlist; spec?: Spec }> {
  const own = new Map(parameters);
  const top = take(own, 'top') ?? options.top;
  const [ownSpec, ownPorts] = [take(own, 'spec'), take(own, 'ports')];
  const text = ownSpec ?? options.spec;
  const named = text === undefined ? undefined : parseDesignText(text);
  const circuit = named && /[/.]/.test(named.source) ? await findCircuit(named.source) : undefined;
  const source = named && (circuit ? circuitSpec(circuit) : familySpec(named.source));
  const design = await openNetlist(file, { ...options, top });
  const names = hdlNamesIn(own, design.parameterNames, source && [...source.parameterNames, 'latency'], text);
  const settings = [...own].filter(([name]) => names.includes(name));
  for (const name of names) own.delete(name);
  if (!named || !source) {
    if (own.size === 0 && ownPorts === undefined) return { netlist: await design.read(settings) };
    const known = ['top', 'stages', 'adder', ...design.parameterNames].map((name) => `${name}=`).join(', ');
    throw new InputError(`without spec=, this design takes only ${known}. Remove the rest.`, { file });
  }

  const sizes = new Map(named.parameters);
  for (const name of [...source.parameterNames, 'latency']) {
    const value = take(own, name.toLowerCase());
    if (value !== undefined) sizes.set(name, value);
  }
  const shared = ownPorts ?? (ownSpec === undefined && own.size === 0 ? options.ports : undefined);
  const given = parsePortMap(shared);
  const map = given === 'order' ? given : new Map([...given, ...own]);
  return holdTo(await design.read(settings), source, sizes, map, options);
}

/** Removes a parameter, in any letter case, and gives its value. */
function take(parameters: Map<string, string>, name: string): string | undefined {
  const [key = '', value] = [...parameters].find(([each]) => each.toLowerCase() === name) ?? [];
  if (value !== undefined) parameters.delete(key);
  return value;
}

function holdTo(
  read: Netlist,
  source: SpecSource,
  sizes: Map<string, string>,
  map: PortMap,
  { warn }: NetlistOptions,
): { netlist: Netlist; spec: Spec } {
  const latencyText = take(sizes, 'latency');
  const widest = read.inputs.reduce((most, { nets }) => Math.max(most, nets.length), 1);
  const plain = source.make(sizes, widest);
  const netlist = conform(
    read,
    { owner: 'the spec', inputs: inputPorts(plain), outputs: plain.outputs },
    map,
    warn,
  );
  // An output that is wider than the spec's must have zeros on top.
  const outputs = plain.outputs.flatMap(({ name }) => {
    const port = netlist.outputs.find((each) => each.name === name);
    return port ? [{ name, width: port.nets.length }] : [];
  });
  const latency = latencyOf(withOutputs(netlist, outputs), plain, latencyText);
  return { netlist, spec: restated(plain, { outputs, latency }) };
}

function latencyOf(netlist: Netlist, spec: Spec, text?: string): number | undefined {
  if (text !== undefined) {
    const latency = Number(parseInteger(text));
    if (latency > 0 && storageCells(netlist).length === 0)
      throw new InputError(
        `it has no register, so its result cannot come after latency=${text}. Leave that out.`,
        { file: netlist.file },
      );
    if (latency >= 0 && latency <= MOST_LATENCY) return latency;
    throw new InputError(`latency=${text} is out of range. Use 0 to ${MOST_LATENCY}.`);
  }
  if (spec.trace || spec.memory || (spec.interval ?? 1) > 1) return spec.latency;
  if (storageCells(netlist).length === 0) return undefined;
  const latency = pipelineDepth(netlist) ?? spec.latency;
  if (latency !== undefined) return latency;
  throw new InputError(
    'its registers are no plain pipeline, so the cycle of the result is not known. Add latency=N to the spec.',
    { file: netlist.file },
  );
}
