import type { Circuit, Citation, Fidelity } from '../../circuit/circuit.ts';
import type { Library } from '../../library/library.ts';
import { loadConstraints } from '../../load/constraints.ts';
import { buildDesign, type Design, findCircuit, loadDesign, originOf } from '../../load/design.ts';
import { parseDesignText } from '../../load/design-text.ts';
import { bestInLibrary } from '../../load/libraries/finalists.ts';
import { loadLibraries } from '../../load/libraries/libraries.ts';
import { isDatapath, rangeOf } from '../../load/sizing.ts';
import { inStages, splitStages } from '../../load/stages.ts';
import type { NetlistBuilder } from '../../netlist/builder.ts';
import { type BlockGraph, pageDiagram } from '../../netlist/hierarchy/block-graph.ts';
import { InputError, type Warn } from '../../support/errors.ts';
import { type MeasureOptions, measure, type Report } from '../measure/measure.ts';
import { cutToPeriod } from './depth.ts';
import { fingerprintOf } from './fingerprint.ts';
import type { Conditions, Plan, PlannedDesign } from './plan.ts';

/** One design in one library, as plain data: it needs nothing else to run, on any thread or machine. */
export interface Job {
  readonly design: PlannedDesign;
  readonly librarySources: readonly string[];
  /** Which of the libraries that those sources give. */
  readonly library: number;
  readonly conditions: Conditions;
  /** For an estimate that is never shown: only its costs are found, and it is not verified. */
  readonly rough?: boolean;
}

/** A report, with what a comparison shows beside it. */
export interface Measured extends Report {
  /** How many numbers the design tells apart, in decimal. */
  readonly range?: string;
  /** For a datapath, whose range is that of its result and not of its moduli. */
  readonly rangeOf?: 'result';
  readonly paper?: Citation;
  /** How it departs from that paper. A design built with `printed` has `as printed` in place of its repair. */
  readonly fidelity?: readonly (Fidelity | 'as printed')[];
  /** Equal for designs with the same cells and wiring. */
  readonly fingerprint?: string;
  readonly diagram?: BlockGraph;
}

/** What a job gives. It may pass through JSON, with its `bigint`s as decimal strings. */
export type Outcome = ({ readonly report: Measured } | { readonly reason: string }) & {
  readonly warnings?: readonly string[];
  /** The user's files that the job read, with a digest of each. */
  readonly inputs?: Readonly<Record<string, string>>;
};

/** A circuit that rnsgate sized is given up once it grows past these. */
const MOST_SIZED_GATES = 100_000;
const MOST_SIZED_CYCLES = 256;

const ROUGHLY: MeasureOptions = { sections: ['area', 'timing', 'power'], settles: false };

/** Library by library, in the order of the designs. */
export function jobsOf({ designs, librarySources, libraries, conditions }: Plan): Job[] {
  return libraries.flatMap((_, library) =>
    designs.map((design) => ({ design, librarySources, library, conditions })),
  );
}

type LoadLibraries = (sources: readonly string[]) => Promise<Library[]>;

/** Reads all that a job needs. */
export async function loadJob(
  job: Job,
  library: Library,
  warn: Warn,
): Promise<{ design: Design; sdc: MeasureOptions['sdc'] }> {
  const { period, assume = job.conditions.assume } = job.design;
  const built = await designOf({ ...job, conditions: { ...job.conditions, assume } }, library, warn);
  const design = period === undefined ? built : cutToPeriod(built, library, period);
  return { design, sdc: await loadConstraints(job.conditions.sdc, warn) };
}

/** Verifies and measures one design. Whatever goes wrong with it becomes its reason. */
export async function runJob(job: Job, threads = 1, load: LoadLibraries = loadLibraries): Promise<Outcome> {
  if (job.design.reason !== undefined) return { reason: job.design.reason };
  const library = (await load(job.librarySources))[job.library];
  const warnings: string[] = [];
  const warn: Warn = (message) => warnings.push(message);
  try {
    const { design, sdc } = await loadJob(job, library, warn);
    const options = { ...job.conditions, sdc, threads, warn };
    if (job.rough) return { report: await measure(design, library, { ...options, ...ROUGHLY }), warnings };
    return { report: { ...(await measure(design, library, options)), ...contextOf(design) }, warnings };
  } catch (error) {
    if (!(error instanceof InputError) && process.env.RNSGATE_DEBUG) throw error;
    const reason = error instanceof InputError ? error.message : `internal error: ${String(error)}`;
    const prefix = `${parseDesignText(job.design.text).source}: `;
    return { reason: reason.startsWith(prefix) ? reason.slice(prefix.length) : reason, warnings };
  }
}

function contextOf({ spec, circuit, parameters, netlist }: Design): Omit<Measured, keyof Report> {
  const marks = circuit?.fidelity;
  return {
    range: spec && String(rangeOf(spec)),
    rangeOf: spec && isDatapath(spec) ? 'result' : undefined,
    paper: circuit?.paper,
    fidelity: parameters?.printed
      ? ['as printed', ...(marks ?? []).filter((mark) => mark !== 'repaired')]
      : marks,
    fingerprint: fingerprintOf(netlist),
    diagram: pageDiagram(netlist),
  };
}

function designOf(job: Job, library: Library, warn: Warn): Promise<Design> {
  return bestInLibrary(job.design.text, library, (text) =>
    asPlanned({ ...job, design: { ...job.design, text } }, library, warn),
  );
}

async function asPlanned({ design, conditions }: Job, library: Library, warn: Warn): Promise<Design> {
  const { source, parameters: given } = parseDesignText(design.text);
  const circuit = design.sized ? await findCircuit(source) : undefined;
  const load = (): Promise<Design> => loadDesign(design.text, { ...conditions, cells: library.cells, warn });
  if (!circuit) return load();
  const build: Circuit['build'] = (c, inputs, values) => {
    (c as NetlistBuilder).limitTo(MOST_SIZED_GATES);
    return circuit.build(c, inputs, values);
  };
  const { stages, parameters } = splitStages(given);
  const built = buildDesign({ ...circuit, build }, parameters, { fold: conditions.fold, source });
  const { interval = 1 } = built.domain;
  if (interval > MOST_SIZED_CYCLES) {
    throw new InputError(
      `it takes ${interval.toLocaleString('en-US')} cycles an operation at this size. Name it with its parameters to measure it even so.`,
    );
  }
  if (conditions.synth || conditions.assume?.length) return load();
  return inStages({ ...built, origin: originOf(design.text, conditions) }, stages);
}
