import { resolve } from 'node:path';
import { loadConstraints } from '../../load/constraints.ts';
import { parseDesignText } from '../../load/design-text.ts';
import { loadLibraries } from '../../load/libraries/libraries.ts';
import { isModuleFile } from '../../load/modules/user-module.ts';
import { InputError } from '../../support/errors.ts';
import { tidy } from '../../support/numbers.ts';
import type { Compared, Comparison, Unbuilt } from './compare.ts';
import type { Plan } from './plan.ts';
import { BASIC_COSTS, type BasicCost, costsOf } from './ranking.ts';
import type { SavedComparison, SavedRow } from './saved-comparison.ts';

/** By how many per cent each cost may grow. */
export type Tolerance = Readonly<Record<BasicCost, number>>;

/** One design, then and now. */
export interface Change {
  readonly label: string;
  readonly size?: Compared['size'];
  readonly library: string;
  readonly before: SavedRow;
  /** Undefined if it no longer builds. */
  readonly after?: SavedRow;
  /** Empty if it passes. */
  readonly faults: readonly string[];
}

/** The comparison as it is now, with how it differs from the saved one. */
export interface Regression extends Comparison {
  readonly check: {
    readonly passed: boolean;
    readonly tolerance: Tolerance;
    readonly changes: readonly Change[];
  };
}

/** Throws unless a saved study can be run here. A data file starts no code: its modules must be in `allowed`. */
export async function checkRunnable(study: Plan, allowed: readonly string[], file: string): Promise<void> {
  const specs = study.designs.flatMap(({ text }) =>
    [...parseDesignText(text).parameters]
      .filter(([name]) => name.toLowerCase() === 'spec')
      .map(([, spec]) => spec),
  );
  const sourceOf = (text: string): string => parseDesignText(text).source;
  const modules = [...study.designs.map(({ text }) => text), ...specs, study.conditions.spec ?? '']
    .map(sourceOf)
    .filter(isModuleFile);
  const [given, needed] = [allowed.map(sourceOf), modules].map((files) => files.map((each) => resolve(each)));
  const stray = allowed.find((_, i) => !needed.includes(given[i]));
  if (stray !== undefined) throw new InputError(`--check takes its designs from ${file}. Remove ${stray}.`);
  const missing = [...new Set(modules.filter((_, i) => !given.includes(needed[i])))];
  if (missing.length > 0) {
    throw new InputError(
      `this study runs the code in ${missing.join(', ')}. To allow that, name each after --check ${file}.`,
      { file },
    );
  }
  const { length } = await loadLibraries(study.librarySources);
  if (length !== study.libraries.length) {
    throw new InputError(
      `it was saved with ${study.libraries.length} libraries, and its files now make ${length}. Save it again.`,
      { file },
    );
  }
  await loadConstraints(study.conditions.sdc);
}

export function regressionOf(saved: SavedComparison, now: Comparison, tolerance: Tolerance): Regression {
  const byJob = new Map([...now.results, ...now.unbuilt].map((row) => [row.job, row]));
  const changes = [...saved.rows].map(([job, before]): Change => {
    const row = byJob.get(job) as Compared | Unbuilt;
    const name = { label: row.label, size: row.size, library: row.library, before };
    if ('reason' in row) return { ...name, faults: [`no longer builds: ${row.reason}`] };
    const { area, delay, energy } = costsOf(row);
    const after = {
      status: row.verification?.status ?? 'unchecked',
      area,
      delay,
      energy: row.power && energy,
    };
    return { ...name, after, faults: faultsOf(before, after, tolerance) };
  });
  return {
    ...now,
    check: { passed: changes.every(({ faults }) => faults.length === 0), tolerance, changes },
  };
}

function faultsOf(before: SavedRow, after: SavedRow, tolerance: Tolerance): string[] {
  if (after.status === 'failed') return before.status === 'failed' ? [] : ['turned wrong'];
  if (after.status === 'unchecked' && before.status !== 'unchecked') return ['is no longer checked'];
  return BASIC_COSTS.filter(
    (cost) => (after[cost] ?? Infinity) > tidy((before[cost] ?? Infinity) * (1 + tolerance[cost] / 100)),
  ).map((cost) => `${cost} grew by more than ${tolerance[cost]}%`);
}
