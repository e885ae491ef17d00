import { catalogue } from '../../circuits/index.ts';
import { FINALIST_COUNT } from '../blocks/automatic/index.ts';
import {
  buildCircuit,
  type Circuit,
  formatParameters,
  resolveParameters,
  type Settings,
} from '../circuit/circuit.ts';
import { adder, integer, type Parameter } from '../circuit/parameters.ts';
import { isNetlistFile } from '../formats/netlist-file.ts';
import type { Netlist } from '../netlist/netlist.ts';
import { parseInteger } from '../rns/notation.ts';
import { portShapes } from '../sim/compiled/compiled.ts';
import { anyInputs, type Domain, type Spec } from '../spec/spec.ts';
import { InputError } from '../support/errors.ts';
import { didYouMean } from '../support/suggest.ts';
import { formatDesignText, isFile, parseDesignText } from './design-text.ts';
import type { Fitting } from './fitting/hold.ts';
import { type Premises, withAssumptions } from './fitting/premises.ts';
import { isLent, lentCircuit } from './modules/lent-circuits.ts';
import { blameUserModule, isModuleFile, loadUserCircuit } from './modules/user-module.ts';
import type { NetlistOptions } from './netlist-design.ts';
import { inStages, splitStages } from './stages.ts';
import { circuitValues } from './variables.ts';

/** A netlist, with all that is known about it. */
export interface Design {
  /** Text that names this design again, with every parameter spelled out. */
  readonly name: string;
  readonly netlist: Netlist;
  /** The valid inputs: the spec's, or without one every code. */
  readonly domain: Domain;
  readonly spec?: Spec;
  readonly premises?: Premises;
  /** For a file with a spec. */
  readonly fitting?: Fitting;
  readonly circuit?: Circuit;
  readonly parameters?: Settings;
  /** The tool that remade the netlist, if any. */
  readonly synthesis?: 'yosys';
  /** Plain data from which another thread can build a circuit again. A file is not worth reading twice. */
  readonly origin?: { readonly text: string; readonly options: DesignOptions };
}

export interface DesignOptions extends NetlistOptions {
  /** Whether the builder folds constants. Default true. */
  readonly fold?: boolean;
  /** Hands the netlist to a synthesis tool. */
  readonly synth?: 'yosys';
}

export { portShapes as shapesOf };

/** The design that a catalogue id, a netlist file or a circuit module names. */
export async function loadDesign(text: string, options: DesignOptions = {}): Promise<Design> {
  const design = await loadAsWritten(text, options);
  if (!options.synth) return design;
  const { synthesise } = await import('./synthesis.ts');
  return { ...design, netlist: await synthesise(design.netlist, options.cells), synthesis: options.synth };
}

async function loadAsWritten(text: string, options: DesignOptions): Promise<Design> {
  const { source, parameters: given } = parseDesignText(text);
  const { stages, parameters } = splitStages(given);
  const circuit = await findCircuit(source);
  if (circuit) {
    const origin = originOf(text, options);
    const built = buildDesign(circuit, parameters, { ...options, source });
    return inStages(withAssumptions({ ...built, origin }, options), stages);
  }
  const { readWithSpec } = await import('./netlist-design.ts');
  const { rest, ...building } = splitBuilding(parameters);
  const read = await readWithSpec(source, rest, { ...options, ...building }, findCircuit);
  const domain = read.spec ?? anyInputs(portShapes(read.netlist.inputs));
  const design = { name: formatDesignText({ source, parameters }), ...read, domain };
  return inStages(read.spec ? design : withAssumptions(design, options), stages);
}

/** Takes what says how to build its operators out of a file's parameters. `ADDER=2` is left for the HDL. */
function splitBuilding(
  given: ReadonlyMap<string, string>,
): Pick<DesignOptions, 'adder' | 'finalist'> & { rest: Map<string, string> } {
  const rest = new Map(given);
  const take = <T>(
    name: string,
    parameter: Parameter<T>,
    isOurs: (key: string, text: string) => boolean,
  ): T | undefined => {
    const [key, text] = [...given].find((entry) => isOurs(...entry)) ?? [];
    if (key === undefined || text === undefined) return undefined;
    rest.delete(key);
    return parameter.parse(text, name, {});
  };
  const finalists = integer({ about: 'a finalist', min: 1, max: FINALIST_COUNT, default: 1 });
  return {
    adder: take('adder', adder(), (key, text) => /^adder$/i.test(key) && parseInteger(text) === undefined),
    finalist: take('finalist', finalists, (key) => key === 'finalist'),
    rest,
  };
}

export function originOf(text: string, { fold, assume }: DesignOptions): Design['origin'] {
  return isLent(parseDesignText(text).source) ? undefined : { text, options: { fold, assume } };
}

/** The circuit that a catalogue id or a module names; undefined for a netlist file. */
export async function findCircuit(source: string): Promise<Circuit | undefined> {
  const listed = lentCircuit(source) ?? catalogue.find(({ id }) => id === source.toLowerCase());
  if (listed) return listed;
  if (isModuleFile(source)) return loadUserCircuit(source);
  if (isNetlistFile(source) || isFile(source)) return undefined;
  const hint = didYouMean(
    source,
    catalogue.map(({ id }) => id),
  );
  throw new InputError(`there is no circuit or file ${source}. Run "rnsgate list" for the catalogue.${hint}`);
}

/** Builds a circuit from parameters as a user wrote them. */
export function buildDesign(
  circuit: Circuit,
  given: ReadonlyMap<string, string>,
  { fold, source = circuit.id }: { readonly fold?: boolean; readonly source?: string } = {},
): Design {
  const origin = catalogue.includes(circuit) ? circuit.id : source;
  try {
    const parameters = resolveParameters(circuit, circuitValues(circuit, given));
    const { netlist, spec } = buildCircuit(circuit, parameters, { fold });
    const name = [origin, formatParameters(circuit, parameters, given)].filter(Boolean).join(':');
    return { name, netlist, domain: spec, spec, circuit, parameters };
  } catch (error) {
    throw (
      blameUserModule(error) ??
      (error instanceof InputError ? new InputError(error.message, { file: origin }) : error)
    );
  }
}
