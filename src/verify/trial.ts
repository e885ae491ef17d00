import type { Mismatch } from './checker.ts';

/** The inputs to try: the places from..to-1 of the order of all operands, or with a seed, of a random stream. */
export interface Trial {
  readonly from: number;
  readonly to: number;
  readonly seed?: number;
}

/** What came of trying some inputs. */
export interface Tally<Failure = Mismatch> {
  readonly tried: number;
  readonly failed: number;
  readonly first?: Failure;
}

export const NOTHING_TRIED: Tally<never> = { tried: 0, failed: 0 };

export function addTallies<Failure>(a: Tally<Failure>, b: Tally<Failure>): Tally<Failure> {
  return { tried: a.tried + b.tried, failed: a.failed + b.failed, first: a.first ?? b.first };
}

/** A trial is cut into jobs at the multiples of `size`, so that any part of it is cut in the same places. */
export function jobCount({ from, to }: Trial, size: number): number {
  return from < to ? Math.ceil(to / size) - Math.floor(from / size) : 0;
}

export function jobOf(trial: Trial, size: number, job: number): Trial {
  const start = (Math.floor(trial.from / size) + job) * size;
  return { ...trial, from: Math.max(trial.from, start), to: Math.min(trial.to, start + size) };
}

/** A job has at least `least` inputs, and more where there would be too many jobs to number. */
export function jobSize(least: number, inputs: number): number {
  return least * Math.max(1, Math.ceil(inputs / least / 2 ** 30));
}
