import type { Audit, Claim } from '../../circuit/audit.ts';
import type { Citation } from '../../circuit/circuit.ts';
import type { Library } from '../../library/library.ts';
import { DEFAULT_LIBRARY, loadLibraries } from '../../load/libraries/libraries.ts';
import type { Progress } from '../../support/errors.ts';
import { type Perform, runJobs } from '../../support/threads.ts';
import { type JudgedClaim, judgeClaim } from './claims.ts';
import { type JudgedExample, runExample } from './examples.ts';
import { circuitsOf, loadAudit } from './papers.ts';
import { type Standing, standingOf } from './standing.ts';
import { Workbench } from './workbench.ts';

/** Where relative claims are tried beside unit gates, unless the user chooses. */
const REAL_CELLS = 'cmos130';

export interface Findings {
  readonly examples: readonly JudgedExample[];
  readonly claims: readonly JudgedClaim[];
  readonly errata: readonly JudgedClaim[];
}

export interface PaperAudit extends Findings {
  readonly paper: Citation;
  readonly worksAsPrinted: Standing;
  readonly circuits: readonly { readonly id: string; readonly title: string; readonly notes?: string }[];
}

/** With `bigint`s as decimal strings, this is the JSON output. */
export interface AuditReport {
  readonly schema: 1;
  /** Those in which relative claims were tried. */
  readonly libraries: readonly string[];
  readonly papers: readonly PaperAudit[];
}

export interface AuditOptions {
  /** Names or files of the libraries to use beside unit gates. Default: cmos130. */
  readonly libraries?: readonly string[];
  readonly seed?: number;
  readonly threads?: number;
  readonly progress?: Progress;
}

/** What another thread needs to audit the same papers. */
interface Setup extends Pick<AuditOptions, 'libraries' | 'seed'> {
  readonly papers: readonly Citation[];
}

/** Rebuilds the results of some papers of the catalogue, a paper to a thread. */
export async function auditPapers(
  papers: readonly Citation[],
  options: AuditOptions = {},
): Promise<AuditReport> {
  const setup: Setup = { papers, libraries: options.libraries, seed: options.seed };
  const libraries = await librariesFor(setup);
  const audits: PaperAudit[] = [];
  await runJobs({
    task: 'audit',
    setup,
    count: papers.length,
    threads: options.threads,
    warmsSlowly: true,
    perform: auditor(setup, libraries),
    take(audit) {
      audits.push(audit);
      options.progress?.('auditing', audits.length, papers.length);
    },
  });
  return { schema: 1, libraries: libraries.map(({ name }) => name), papers: audits };
}

/** A worker's side of `auditPapers`. */
export async function prepareAuditing(setup: Setup): Promise<Perform<PaperAudit>> {
  return auditor(setup, await librariesFor(setup));
}

async function librariesFor({ libraries = [REAL_CELLS] }: Setup): Promise<Library[]> {
  const [[unitGates], chosen] = [await loadLibraries([DEFAULT_LIBRARY]), await loadLibraries(libraries)];
  return chosen.some(({ name }) => name === unitGates.name) ? chosen : [unitGates, ...chosen];
}

function auditor({ papers, seed }: Setup, libraries: readonly Library[]): Perform<PaperAudit> {
  return async (job) => {
    const paper = papers[job];
    const circuits = circuitsOf(paper).map(({ id, title, notes }) => ({ id, title, notes }));
    const findings = await judgeAudit(await loadAudit(paper), libraries, seed);
    return {
      paper,
      worksAsPrinted: standingOf([...findings.claims, ...findings.errata]),
      circuits,
      ...findings,
    };
  };
}

/** Computes the verdict on each thing that one paper states. */
export async function judgeAudit(
  audit: Audit,
  libraries: readonly Library[],
  seed?: number,
): Promise<Findings> {
  const bench = new Workbench(audit.variants, seed);
  const judgeAll = async (claims: readonly Claim[]): Promise<JudgedClaim[]> => {
    const judged: JudgedClaim[] = [];
    for (const claim of claims) judged.push(await judgeClaim(claim, bench, libraries));
    return judged;
  };
  const examples: JudgedExample[] = [];
  for (const example of audit.examples)
    examples.push(runExample(example, await bench.design(example.design)));
  return { examples, claims: await judgeAll(audit.claims), errata: await judgeAll(audit.errata) };
}
