import type { Circuit } from '../circuit/circuit.ts';
import { formatDesignText, parseDesignText } from '../load/design-text.ts';
import { lendCircuits } from '../load/modules/lent-circuits.ts';
import { isCircuit } from '../load/modules/user-module.ts';
import { toJson } from '../report/writers/json.ts';
import { InputError } from '../support/errors.ts';
import { watchingInputs } from '../support/inputs.ts';
import { writeFile } from '../support/output.ts';
import { asInputError } from './errors.ts';
import type { Answer, Host } from './host.ts';
import { type GivenFor, type OptionSet, readOptions, type SettingsOf } from './options/kinds.ts';

/** A design as the command line takes it, or a circuit from `defineCircuit`. */
export type DesignInput = string | Circuit;

/** A record as JSON holds it: each `bigint` is a decimal string. */
export type Json<T> = T extends bigint ? string : T extends object ? { [Key in keyof T]: Json<T[Key]> } : T;

export type ParameterValue = string | number | bigint | boolean | readonly (number | bigint)[];

/** The options that name a design. */
const RIVALS = ['against', 'baseline'] as const;
type RivalName = (typeof RIVALS)[number];

/** A command's flags in camel case, and what only a script can give. */
export type ScriptOptions<Options> = Omit<GivenFor<Options>, RivalName> & {
  readonly [Name in RivalName & keyof Options]?: DesignInput;
} & {
  /** Parameters for each design, as after the colon of its text. */
  readonly parameters?: Readonly<Record<string, ParameterValue>>;
  /** Gets each warning that the command line would print, once. */
  onWarning?(message: string): void;
  /** Is told, during long work, how much of it is done. */
  onProgress?(task: string, done: number, total: number): void;
};

/** Calls the engine for a script: with its options checked, a text for each design, and a host that prints nothing. */
export async function callEngine<Options extends OptionSet, T>(
  designs: readonly DesignInput[],
  table: Options,
  options: ScriptOptions<Options> | undefined,
  engine: (texts: string[], settings: SettingsOf<Options>, host: Host) => Promise<T>,
): Promise<T> {
  if (options !== undefined && (typeof options !== 'object' || Array.isArray(options)))
    throw new InputError("the options are one object, such as { library: 'cmos130' }.");
  const { parameters, onWarning, onProgress, ...rest } = (options ?? {}) as ScriptOptions<object>;
  const given: Record<string, unknown> = rest;
  if (!designs.every((design) => typeof design === 'string' || isCircuit(design)))
    throw new InputError("a design is a text, such as 'reverse/majd:n=8', or a circuit from defineCircuit.");
  const circuits = [...designs, ...RIVALS.map((name) => given[name])].filter(isCircuit);
  try {
    return await lendCircuits(circuits, (nameOf) => {
      for (const name of RIVALS) if (isCircuit(given[name])) given[name] = nameOf(given[name]);
      const texts = designs.map((design) =>
        withParameters(isCircuit(design) ? nameOf(design) : design, parameters),
      );
      const host = quietHost({ onWarning, onProgress });
      return watchingInputs(() => engine(texts, readOptions(table, given), host));
    });
  } catch (error) {
    throw asInputError(error) ?? error;
  }
}

export const jsonOf = <Record extends object>({ record }: Answer<Record>): Json<Record> =>
  JSON.parse(toJson(record));

export function withParameters(text: string, given: Readonly<Record<string, ParameterValue>> = {}): string {
  const added = Object.entries(given).map(([name, value]) => [name, String(value)] as const);
  if (added.length === 0) return text;
  const { source, parameters } = parseDesignText(text);
  return formatDesignText({ source, parameters: new Map([...parameters, ...added]) });
}

function quietHost({ onWarning, onProgress }: ScriptOptions<object>): Host {
  const told = new Set<string>();
  const warn = (message: string): void => {
    if (!told.has(message)) onWarning?.(message);
    told.add(message);
  };
  return { warn, note: warn, progress: onProgress, reading() {}, writeTo: writeFile };
}
