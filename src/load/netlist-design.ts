import { hdlNamesIn } from '../formats/hdl/parameters.ts';
import { openNetlist, type ReadOptions } from '../formats/netlist-file.ts';
import { InputError } from '../support/errors.ts';
import { parsePortMap, take } from './design-text.ts';
import { type Held, holdTo } from './fitting/hold.ts';
import { type FindCircuit, specRequest } from './fitting/request.ts';
import { lettersIn } from './variables.ts';

export interface NetlistOptions extends ReadOptions {
  /** What a netlist file must compute, such as `reverse:moduli=7,8,9`. */
  readonly spec?: string;
  /** How its ports pair with the spec's, such as `x1=r1,x=out,rst=0`. */
  readonly ports?: string;
  /** Conditions that every valid input meets, such as `x < 3329^2`. */
  readonly assume?: readonly string[];
}

/**
 * A netlist file, with its ports made the spec's if it has one. Its parameters are `top`, `spec`, the spec's own,
 * the top module's, and pairs of ports; they override the options.
 */
export async function readWithSpec(
  file: string,
  parameters: ReadonlyMap<string, string>,
  options: NetlistOptions,
  findCircuit: FindCircuit,
): Promise<Pick<Held, 'netlist'> & Partial<Held>> {
  const own = new Map(parameters);
  const top = take(own, 'top') ?? options.top;
  const [ownSpec, ownPorts] = [take(own, 'spec'), take(own, 'ports')];
  const text = ownSpec ?? options.spec;
  const request = text === undefined ? undefined : await specRequest(text, findCircuit);
  const sizeNames = request && [...(request.source?.parameterNames ?? []), 'latency'];
  const design = await openNetlist(file, { ...options, top });
  const names = hdlNamesIn(own, design.parameterNames, sizeNames, text);
  const settings = [...own].filter(([name]) => names.includes(name));
  for (const name of names) own.delete(name);
  if (!request || !sizeNames) {
    if (own.size === 0 && ownPorts === undefined) return { netlist: await design.read(settings) };
    const known = ['top', 'stages', 'adder', ...design.parameterNames].map((name) => `${name}=`).join(', ');
    throw new InputError(`without spec=, this design takes only ${known}. Remove the rest.`, { file });
  }

  const { sizes } = request;
  const moveToSpec = (name: string): void => {
    const value = take(own, name.toLowerCase());
    if (value !== undefined) sizes.set(name, value);
  };
  sizeNames.forEach(moveToSpec);
  const numbers = [...own].filter(([, value]) => /^\d/.test(value));
  lettersIn(new Map([...sizes, ...numbers]), sizeNames).forEach(moveToSpec);
  const shared = ownPorts ?? (ownSpec === undefined && own.size === 0 ? options.ports : undefined);
  const given = parsePortMap(shared);
  const map = given === 'order' ? given : new Map([...given, ...own]);
  const read = await design.read(settings);
  if (request.kind !== 'auto') return holdTo(read, request, map, options);
  return (await import('./guessing/auto.ts')).holdToGuess(read, request, map, options);
}
