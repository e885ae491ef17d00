import type { Netlist } from '../netlist/netlist.ts';
import { everyOperation, inBatches, randomOperations } from '../sim/stimulus/stimulus.ts';
import type { Spec, Values } from '../spec/spec.ts';
import { Checker } from './checker.ts';
import { addTallies, jobOf, NOTHING_TRIED, type Tally, type Trial } from './trial.ts';

export interface ReferenceSetup {
  readonly netlist: Netlist;
  readonly trial: Trial;
  /** The inputs in a job. */
  readonly size: number;
}

export function checkOperations(checker: Checker, operations: Iterable<Values>): Tally {
  let tally: Tally = NOTHING_TRIED;
  for (const batch of inBatches(operations, checker.capacity)) {
    const mismatches = checker.check(batch);
    tally = addTallies(tally, { tried: batch.length, failed: mismatches.length, first: mismatches[0] });
  }
  return tally;
}

/** Jobs that judge every result by the spec's `bigint` reference. */
export function prepareReferenceCheck(
  spec: Spec,
  { netlist, trial, size }: ReferenceSetup,
  checker: Checker = new Checker(netlist, spec),
): (job: number) => Tally {
  return (job) => {
    const { from, to, seed } = jobOf(trial, size, job);
    return checkOperations(
      checker,
      seed === undefined
        ? everyOperation(spec, BigInt(from), BigInt(to))
        : randomOperations(spec, to - from, seed, job),
    );
  };
}
