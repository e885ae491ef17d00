import { type Builder, NetlistBuilder } from '../netlist/builder.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { cellOrder } from '../netlist/order.ts';
import { asWord, type Signal, type Word } from '../netlist/words.ts';
import { inputPorts, type Spec, type Values } from '../spec/spec.ts';
import { InputError } from '../support/errors.ts';
import { didYouMean } from '../support/suggest.ts';
import type { Parameter } from './parameters.ts';

/** A publication. */
export interface Citation {
  /** A short name, such as `majd-converter`. */
  readonly key: string;
  readonly authors: readonly string[];
  readonly title: string;
  readonly venue?: string;
  readonly year?: number;
  readonly doi?: string;
  /** It gives an algorithm and no circuit, so it has no figures to audit. */
  readonly algorithmOnly?: boolean;
}

/**
 * How a circuit departs from its paper. `repaired`: it mends what fails as our copy has it. `reconstructed`: some of
 * its wiring is our reading of the prose. `stand-in`: the paper gives no design, so this one is ours.
 */
export type Fidelity = 'repaired' | 'reconstructed' | 'stand-in';

/** Parameter values by name. */
export type Settings = Readonly<Record<string, unknown>>;

/** A family of netlists, with what they must compute. */
export interface Circuit<P = Settings> {
  /** `family/name`. */
  readonly id: string;
  readonly title: string;
  readonly paper?: Citation;
  /** Tables show it beside the figures. */
  readonly fidelity?: readonly Fidelity[];
  /** What a reader should know: above all, where this is a repair or a reconstruction. */
  readonly notes?: string;
  readonly parameters: { readonly [Name in keyof P]: Parameter<P[Name]> };
  /** The cause and mend, if values that are each legal do not go together. */
  refuse?(parameters: NoInfer<P>): string | undefined;
  spec(parameters: NoInfer<P>): Spec;
  /** The equations that one member of the family is built from, for `describe`. */
  equations?(parameters: NoInfer<P>): readonly string[];
  /** Where several operations make one piece of work, as the rows of a block do: its name, and how many. */
  task?(parameters: NoInfer<P>): { readonly name: string; readonly operations: number };
  /** For an approximate circuit: each output less its ideal value, in units of the last place. */
  errors?(operands: Values, outputs: Values, parameters: NoInfer<P>): readonly number[];
  /** Gets a word for each input port of the spec, and returns a signal for each output port. */
  build(
    c: Builder,
    inputs: Readonly<Record<string, Word>>,
    parameters: NoInfer<P>,
  ): Readonly<Record<string, Signal>>;
}

/** Declares a circuit. The types of `spec` and `build` follow from `parameters`. */
export function defineCircuit<P>(circuit: Circuit<P>): Circuit {
  const { id, parameters, spec, build } = circuit;
  if (typeof id !== 'string' || typeof spec !== 'function' || typeof build !== 'function') {
    throw new InputError('a circuit needs an id, a spec function and a build function.');
  }
  return { ...circuit, parameters: parameters ?? {} } as unknown as Circuit;
}

/** Parses the given parameters and fills in the defaults. Names match in any letter case. */
export function resolveParameters(circuit: Circuit, given: ReadonlyMap<string, string>): Settings {
  const texts = new Map([...given].map(([name, text]) => [parameterName(circuit, name), text]));
  const values: Record<string, unknown> = {};
  for (const [name, parameter] of Object.entries(circuit.parameters)) {
    // A default goes through the parser too: its range may depend on a value that was given.
    values[name] = parameter.parse(
      texts.get(name) ?? parameter.format(parameter.initial(values)),
      name,
      values,
    );
  }
  const refusal = circuit.refuse?.(values);
  if (refusal !== undefined) throw new InputError(refusal);
  return values;
}

/** The declared spelling of a parameter. */
export function parameterName(circuit: Circuit, typed: string): string {
  const names = Object.keys(circuit.parameters);
  const match = names.includes(typed)
    ? typed
    : names.find((name) => name.toLowerCase() === typed.toLowerCase());
  if (match !== undefined) return match;
  const known = [...names, 'stages'];
  throw new InputError(
    `there is no parameter ${typed}. It takes ${known.join(', ')}.${didYouMean(typed, known)}`,
  );
}

/**
 * `n=8,k=0,adder=sklansky`: every parameter, but for quiet ones that are left at their default.
 * One that `given` took from a file keeps its `@FILE`.
 */
export function formatParameters(
  circuit: Circuit,
  values: Settings,
  given: ReadonlyMap<string, string> = new Map(),
): string {
  const files = new Map(
    [...given]
      .filter(([, text]) => text.startsWith('@'))
      .map(([name, text]) => [parameterName(circuit, name), text]),
  );
  return Object.entries(circuit.parameters)
    .flatMap(([name, parameter]) => {
      const text = files.get(name) ?? parameter.format(values[name]);
      return parameter.quiet && text === parameter.format(parameter.initial(values))
        ? []
        : [`${name}=${text}`];
    })
    .join(',');
}

/** Builds one member of a circuit's family, and checks its structure. */
export function buildCircuit(
  circuit: Circuit,
  values: Settings,
  { fold = true }: { readonly fold?: boolean } = {},
): { netlist: Netlist; spec: Spec } {
  const spec = circuit.spec(values);
  const c = new NetlistBuilder(circuit.id.replace(/\W+/g, '_'), { fold });
  const inputs = Object.fromEntries(inputPorts(spec).map(({ name, width }) => [name, c.input(name, width)]));
  const outputs = circuit.build(c, inputs, values);
  for (const { name, width } of spec.outputs) {
    const signal = outputs?.[name];
    if (signal === undefined)
      throw new InputError(`build returned no output ${name}. Return { ${name}: ... }.`);
    if (asWord(signal).length !== width) {
      throw new InputError(
        `output ${name} is ${asWord(signal).length} wide, but its spec has ${width} bits. Resize it.`,
      );
    }
    const gap = asWord(signal).findIndex((net) => typeof net !== 'number');
    if (gap >= 0)
      throw new InputError(`bit ${gap} of output ${name} is not a net. Check bit indices against widths.`);
    c.output(name, signal);
  }
  const netlist = c.finish();
  cellOrder(netlist);
  return { netlist, spec };
}
