import { findPort, parsePortValue } from '../../formats/vectors/port-values.ts';
import { type Design, shapesOf } from '../../load/design.ts';
import { vectorsInFile } from '../../load/vectors.ts';
import { protocolOf } from '../../sim/stimulus/random-blocks.ts';
import { decode, type Values } from '../../spec/spec.ts';
import { InputError, type Warn } from '../../support/errors.ts';
import { times } from '../../support/lists.ts';
import { didYouMean } from '../../support/suggest.ts';

export interface Reading {
  readonly warn: Warn;
  /** Whether an input may be `x`. */
  readonly allowUnknown: boolean;
}

/** A vector as a script gives it. A text is read as on the command line. */
export type GivenVector = Readonly<Record<string, bigint | number | string>>;

/** The cycles for settings such as `a=3`. A clocked design gets the vector until its result shows. */
export function cyclesOfSettings(design: Design, settings: readonly string[], reading: Reading): Values[] {
  const [{ name: first = 'a' } = {}] = design.netlist.inputs;
  const pairs = settings
    .flatMap((each) => each.split(/,(?=[^,=]+=)/))
    .map((setting): [string, string] => {
      const [, name, value] = /^\s*(.+?)\s*=\s*([^=]*?)\s*$/.exec(setting) ?? [];
      if (name !== undefined) return [name, value];
      throw new InputError(`--set ${setting} is not NAME=VALUE. Write it like --set ${first}=3.`);
    });
  const mend = (name: string): string => `Give --set ${name}=VALUE, or --vectors FILE, or --random N.`;
  const vector = vectorReader(design, reading, mend)(pairs);
  return withControls(
    design,
    times((design.spec?.latency ?? 0) + 1, () => vector),
  );
}

/** A cycle for each of a script's vectors. */
export function cyclesOfList(design: Design, list: Iterable<GivenVector>, reading: Reading): Values[] {
  const read = vectorReader(design, reading, () => 'Give every vector a value for each input.');
  const textOf = (value: unknown): string => {
    if (typeof value !== 'number' || Number.isSafeInteger(value)) return String(value);
    throw new InputError(`${value} is not an exact integer. Give a bigint.`);
  };
  return withControls(
    design,
    Array.from(list, (vector) =>
      read(Object.entries(vector ?? {}).map(([name, value]) => [name, textOf(value)])),
    ),
  );
}

/** Controls that are not set follow the protocol. */
function withControls({ domain }: Design, vectors: readonly Values[]): Values[] {
  const { cycles } = protocolOf(domain);
  return vectors.map((vector, cycle) => ({ ...cycles[cycle % cycles.length], ...vector }));
}

function vectorReader(
  { netlist, domain, spec }: Design,
  { warn, allowUnknown }: Reading,
  mendFor: (missing: string) => string,
): (pairs: readonly (readonly [name: string, value: string])[]) => Values {
  const ports = shapesOf(netlist.inputs);
  const names = ports.map(({ name }) => name);
  return (pairs) => {
    const given = new Map<string, bigint | undefined>();
    for (const [name, value] of pairs) {
      const port = findPort(ports, name);
      if (!port)
        throw new InputError(
          `there is no input ${name}. Use ${names.slice(0, 12).join(', ')}.${didYouMean(name, names)}`,
        );
      if (given.has(port.name)) throw new InputError(`the input ${port.name} is set twice. Remove one.`);
      given.set(port.name, allowUnknown && /^x$/i.test(value) ? undefined : parsePortValue(value, port));
    }
    const missing = names.filter(
      (name) => !given.has(name) && !domain.controls?.some((port) => port.name === name),
    );
    if (missing.length > 0)
      throw new InputError(`no value for ${missing.slice(0, 12).join(', ')}. ${mendFor(missing[0])}`);
    const vector = Object.fromEntries(
      [...given].filter((entry): entry is [string, bigint] => entry[1] !== undefined),
    );
    const isKnown = spec?.operands.every((operand) => operand.ports.every(({ name }) => name in vector));
    if (spec && isKnown && !decode(spec, vector))
      warn('these are not valid inputs of this circuit, so its outputs may mean nothing.');
    return vector;
  };
}

/** The vectors of a file, with a warning of the first value that its port does not take. */
export async function* cyclesInFile(design: Design, file: string, reading: Reading): AsyncIterable<Values[]> {
  let ports = design.spec?.operands.flatMap((operand) => operand.ports) ?? [];
  let number = 0;
  for await (const batch of vectorsInFile(design, file, reading)) {
    for (const vector of batch) {
      number++;
      const port = ports.find(({ name, modulus }) => vector[name] >= modulus);
      if (!port) continue;
      const cause = `${port.name}=${vector[port.name]} is not a valid input (0 to ${port.modulus - 1n})`;
      reading.warn(
        `${file}: in vector ${number}, ${cause}, so the outputs may mean nothing. Later ones are not reported.`,
      );
      ports = [];
    }
    yield batch;
  }
}
