import { catalogue } from '../../../circuits/index.ts';
import type { Circuit } from '../../circuit/circuit.ts';
import { UniqueNames } from '../../formats/common/names.ts';
import { isFolder } from '../../formats/hdl/kinds.ts';
import { readBytes } from '../../formats/text-file.ts';
import { loadConstraints } from '../../load/constraints.ts';
import { type DesignOptions, findCircuit } from '../../load/design.ts';
import { formatDesignText, isFile, parseDesignText } from '../../load/design-text.ts';
import { specRequest } from '../../load/fitting/request.ts';
import { DEFAULT_LIBRARY, loadLibraries } from '../../load/libraries/libraries.ts';
import { isLent } from '../../load/modules/lent-circuits.ts';
import { SIZE_PARAMETERS, sizeToRange } from '../../load/sizing.ts';
import { isStages } from '../../load/stages.ts';
import { checkSpelling, sweepOf, sweptNamesOf } from '../../load/sweep.ts';
import { lettersIn } from '../../load/variables.ts';
import { parseInteger } from '../../rns/notation.ts';
import { InputError, type Warn } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { didYouMean } from '../../support/suggest.ts';
import type { MeasureOptions } from '../measure/measure.ts';
import type { SortKey } from './ranking.ts';

/** The version of a saved study. */
export const STUDY_VERSION = 1;

/** What every design of a study is loaded and measured with. Plain data. */
export type Conditions = Omit<DesignOptions, 'warn' | 'cells'> &
  Pick<
    MeasureOptions,
    'seed' | 'random' | 'exhaustive' | 'prove' | 'proofSeconds' | 'operations' | 'batches' | 'delayMode'
  > & {
    /** The name of an SDC file. */
    readonly sdc?: string;
  };

export interface PlannedDesign {
  /** What is loaded. */
  readonly text: string;
  /** What its row is called. */
  readonly label: string;
  /** The label without its size: the designs of a series make one curve. */
  readonly series: string;
  /** Its place in a sweep of sizes, or the range that it was sized for. Only designs of one size are rivals. */
  readonly size?: { readonly name: string; readonly value: number };
  /** Whether rnsgate chose its size, and so may give up on it if it grows too large. */
  readonly sized?: boolean;
  /** Whether the others are divided by it. */
  readonly baseline?: boolean;
  /** Whether its rivals were sought, so that it is told what beats it. */
  readonly contends?: boolean;
  /** For a rival: the assumptions in the names of its own ports, in place of those of the study. */
  readonly assume?: readonly string[];
  /** A clock period. The design is cut into the fewest stages that meet it. */
  readonly period?: number;
  /** Why it cannot be built, if that is known beforehand. */
  readonly reason?: string;
}

/** A whole study as plain data. It is saved with the results, for `--check`. */
export interface Plan {
  readonly version: typeof STUDY_VERSION;
  /** As the user gave them. Several files may make one library. */
  readonly librarySources: readonly string[];
  readonly libraries: readonly string[];
  readonly conditions: Conditions;
  readonly sort?: SortKey;
  readonly designs: readonly PlannedDesign[];
}

export interface PlanOptions {
  readonly libraries?: readonly string[];
  readonly conditions?: Conditions;
  /** Sizes every circuit to each of these ranges. */
  readonly rangeBits?: readonly number[];
  readonly baseline?: string;
  readonly sort?: SortKey;
  readonly warn?: Warn;
}

/** The `size.name` of a design that was sized for a range. */
export const RANGE_BITS = 'range bits';

/** A parameter that is no size makes a curve too, if it is swept over this many integers. */
const SHORTEST_CURVE = 4;

type Given = ReadonlyMap<string, string>;

/** Turns ids, sweeps, families and files into the designs of a study. Throws for whatever is mistyped. */
export async function planComparison(texts: readonly string[], options: PlanOptions = {}): Promise<Plan> {
  const librarySources = options.libraries?.length ? [...new Set(options.libraries)] : [DEFAULT_LIBRARY];
  const names = new UniqueNames();
  const libraries = (await loadLibraries(librarySources)).map(({ name }) => names.claim(name));
  await loadConstraints(options.conditions?.sdc, options.warn);
  if (options.conditions?.spec) await specRequest(options.conditions.spec, findCircuit);
  const planned = new Map<string, PlannedDesign>();
  for (const text of texts) {
    for (const design of await designsOf(text, options)) {
      const key = `${design.size?.value} ${design.text}`;
      if (!planned.has(key)) planned.set(key, design);
    }
    checkLimit(planned.size, LIMITS.sweepDesigns, 'designs in a study');
  }
  const all = [...planned.values()];
  const designs = options.baseline === undefined ? all : await withBaseline(all, options.baseline, options);
  const conditions = { ...options.conditions, seed: options.conditions?.seed ?? 1 };
  return { version: STUDY_VERSION, librarySources, libraries, conditions, sort: options.sort, designs };
}

/** Marks the designs that have the baseline's source and parameters; if there are none, it joins the study. */
async function withBaseline(
  designs: PlannedDesign[],
  text: string,
  options: PlanOptions,
): Promise<PlannedDesign[]> {
  const own = await designsOf(text, options);
  const wanted = (await designsOf(text, {})).map((design) => parseDesignText(design.text));
  const matches = (design: PlannedDesign): boolean => {
    const { source, parameters } = parseDesignText(design.text);
    return wanted.some(
      (each) =>
        each.source === source &&
        [...each.parameters].every(([name, value]) => parameters.get(name) === value),
    );
  };
  const [all, isBaseline] = designs.some(matches)
    ? [designs, matches]
    : [[...designs, ...own], (design: PlannedDesign) => own.includes(design)];
  const chosen = all.filter(isBaseline);
  const twin = chosen.find((a, i) => chosen.findIndex((b) => a.size?.value === b.size?.value) < i);
  if (twin) {
    throw new InputError(
      `--baseline ${text} fits several designs of one size. Name one, such as ${twin.series}.`,
    );
  }
  return all.map((design) => (isBaseline(design) ? { ...design, baseline: true } : design));
}

async function designsOf(
  text: string,
  { rangeBits, warn, conditions }: PlanOptions,
): Promise<PlannedDesign[]> {
  const { source, parameters } = parseDesignText(text);
  const family = isFile(source) || isLent(source) || isHdlFolder(source) ? [] : membersOf(source);
  if (family.length > 0) {
    if (!rangeBits)
      warn?.(`each circuit of ${source} has a size of its own. --range-bits N sizes them alike.`);
    return familyDesigns(family, parameters, rangeBits);
  }
  const circuit = await findCircuit(source);
  if (circuit) {
    const sweep = sweepOf(circuit, parameters);
    for (const each of sweep) checkSpelling(circuit, each);
    return sweepDesigns(circuit, catalogue.includes(circuit) ? circuit.id : source, sweep, rangeBits);
  }
  if (!isFile(source) && !isFolder(source)) readBytes(source);
  const hdlNames = await sweptNamesOf(source, parameters, { ...conditions });
  return sweepDesigns(undefined, source, sweepOf(undefined, parameters, hdlNames), rangeBits, hdlNames);
}

/** A family's name means the family, even where a folder has it too. */
const isHdlFolder = (source: string): boolean =>
  isFolder(source) && !catalogue.some(({ id }) => id.startsWith(`${source.toLowerCase()}/`));

/** The circuits of `reverse`, `reverse/` or `reverse/*`; none for any other text. */
function membersOf(source: string): Circuit[] {
  const family = source.toLowerCase().replace(/\/\*?$/, '');
  const members = catalogue.filter(({ id }) => id.startsWith(`${family}/`));
  if (members.length > 0 || /[./\\]/.test(family)) return members.sort((a, b) => (a.id < b.id ? -1 : 1));
  const ids = catalogue.map(({ id }) => id);
  const hint = didYouMean(source, [...new Set(ids.map((id) => id.split('/')[0])), ...ids]);
  throw new InputError(
    `there is no family, circuit or file ${source}. Run "rnsgate list" for the catalogue.${hint}`,
  );
}

/** A parameter after a family's name goes to each circuit that has it. */
function familyDesigns(
  family: readonly Circuit[],
  parameters: Given,
  rangeBits?: readonly number[],
): PlannedDesign[] {
  const takes = (circuit: Circuit, name: string): boolean =>
    isStages(name) || Object.keys(circuit.parameters).some((own) => own.toLowerCase() === name.toLowerCase());
  /** A letter goes with the parameters that use it. */
  const ownOf = (circuit: Circuit, only?: string): Given => {
    const declared = [...parameters].filter(([name]) => takes(circuit, name));
    const used = lettersIn(
      new Map([...declared, ...[...parameters].filter(([name]) => letters.includes(name))]),
      [],
    );
    return new Map(
      [...parameters].filter(
        ([name]) => used.includes(name) || (takes(circuit, name) && (only ?? name) === name),
      ),
    );
  };
  const letters = lettersIn(parameters, []);
  for (const name of [...parameters.keys()].filter((each) => !letters.includes(each))) {
    const takers = family.filter((circuit) => takes(circuit, name));
    if (takers.length === 0) {
      const hint = didYouMean(
        name,
        family.flatMap((circuit) => Object.keys(circuit.parameters)),
      );
      throw new InputError(`no circuit of this family has a parameter ${name}. Remove it.${hint}`);
    }
    const refusals = takers.flatMap((circuit) => {
      try {
        for (const each of sweepOf(circuit, ownOf(circuit, name))) checkSpelling(circuit, each);
        return [];
      } catch (error) {
        return [error];
      }
    });
    if (refusals.length === takers.length) throw refusals[0];
  }
  return family.flatMap((circuit) =>
    sweepDesigns(circuit, circuit.id, sweepOf(circuit, ownOf(circuit)), rangeBits),
  );
}

function sweepDesigns(
  circuit: Circuit | undefined,
  source: string,
  sweep: readonly Given[],
  rangeBits?: readonly number[],
  hdlNames: readonly string[] = [],
): PlannedDesign[] {
  const textOf = (parameters: Iterable<readonly [string, string]>, without?: string): string =>
    formatDesignText({ source, parameters: new Map([...parameters].filter(([name]) => name !== without)) });
  // A label leaves out what has a column of its own: the moduli that were chosen, and a netlist's spec.
  const labelOf: typeof textOf = (parameters, without) =>
    textOf(
      [...parameters].filter(([name]) => circuit || hdlNames.includes(name) || /^(top|stages)$/i.test(name)),
      without,
    );
  if (rangeBits) {
    return rangeBits.flatMap((value) =>
      sweep.map((given) => {
        const [series, size] = [labelOf(given), { name: RANGE_BITS, value }];
        const sizing = circuit ? sizeToRange(circuit, given, value) : { parameters: new Map() };
        if ('reason' in sizing) return { text: series, label: series, series, size, reason: sizing.reason };
        const all = [...sizing.parameters, ...given];
        return {
          text: textOf(all),
          label: labelOf(all, given.has('moduli') ? undefined : 'moduli'),
          series,
          size,
          sized: sizing.parameters.size > 0,
        };
      }),
    );
  }
  const integersOf = (name: string): number =>
    new Set(sweep.map((given) => parseInteger(given.get(name) ?? '')).filter((each) => each !== undefined))
      .size;
  const axis =
    [...SIZE_PARAMETERS, ...hdlNames, ...lettersIn(sweep[0], [])].find((name) => integersOf(name) > 1) ??
    [...sweep[0].keys()].find((name) => !isStages(name) && integersOf(name) >= SHORTEST_CURVE);
  return sweep.map((given) => ({
    text: textOf(given),
    label: labelOf(given),
    series: labelOf(given, axis),
    size: axis ? { name: axis, value: Number(parseInteger(given.get(axis) ?? '')) } : undefined,
  }));
}
