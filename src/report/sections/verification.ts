import type { Remarks } from '../../study/advice/remarks.ts';
import type { Equivalence } from '../../verify/equivalence/equivalence.ts';
import type { Counterexample } from '../../verify/verify.ts';
import type { Fact } from '../document.ts';
import { assignments, count, percent, plural } from '../figures.ts';
import { remarkLines } from './premises.ts';

const UNPROVED = {
  'out of time': 'SAT ran out of time; --sat-seconds gives it more',
  'no solver': 'SAT could prove it: put cadical on the PATH, or run "npm install z3-solver"',
  inconclusive: 'SAT found no proof, since the two designs keep their state differently',
};

/** The verdict, and after a failure its counterexample. */
export function verificationFact(verification: Equivalence & Remarks): Fact {
  const { counterexample, against, unproved } = verification;
  return [
    'Verification',
    verdict(verification),
    ...(against === undefined ? [] : [`against ${against}`]),
    ...(verification.proofStopped ? [stoppedLine(verification)] : []),
    ...(unproved ? [UNPROVED[unproved]] : []),
    ...(verification.unstable ? ['a combinational loop has no stable state, so it oscillates'] : []),
    ...(counterexample ? counterexampleLines(counterexample) : []),
    ...remarkLines(verification),
  ];
}

function stoppedLine({ proofStopped, undecided }: Equivalence): string {
  const more = proofStopped?.endsWith('ran out')
    ? `; ${undecided ? '--proof-seconds' : '--prove'} gives it more`
    : '';
  return `not proved, which does not mean wrong: the prover stopped since ${proofStopped}${more}`;
}

function verdict({ status, vectors, method, failures = '0', failureShare }: Equivalence): string {
  if (status === 'unchecked') return 'unchecked: give --spec or --against, to say what it must compute';
  if (method === 'SAT' || method === 'algebraic') {
    const means = method === 'SAT' ? 'SAT' : 'algebra';
    return status === 'proved'
      ? `proved on every valid input, by ${means}`
      : `FAILED on an input that ${means} found, after ${plural(vectors, 'vector')} had passed`;
  }
  if (status === 'proved') return `proved on all ${plural(vectors, 'valid input')}`;
  const tried =
    method === 'exhaustive' ? plural(vectors, 'valid input') : `${plural(vectors, 'vector')} (${method})`;
  if (status === 'tested') return `tested: no failure in ${tried}`;
  const failed = `FAILED on ${count(failures)} of ${tried}`;
  if (failureShare === undefined) return failed;
  if (method === 'exhaustive') return `${failed}, which is ${percent(failureShare)}`;
  return failureShare === 0
    ? `${failed}; no random input fails`
    : `${failed}; about ${percent(failureShare)} of inputs fail`;
}

function counterexampleLines({
  operands,
  inputs,
  expected,
  actual,
  earlier = [],
  cycle,
}: Counterexample): string[] {
  const [numbers, ports] = [assignments(operands), assignments(inputs)];
  const when = cycle === undefined ? '' : ` in cycle ${cycle}`;
  const recent = earlier.slice(-4).map(assignments).join('; ');
  return [
    `counterexample: ${numbers}${numbers === ports ? '' : `, with the residues ${ports}`}`,
    ...(earlier.length > 0
      ? [`after ${plural(earlier.length, 'operation')} since reset, ending in ${recent}`]
      : []),
    // A spec that is a relation may fix no value.
    ...(Object.keys(expected).length > 0
      ? [`expected ${assignments(expected)}${when}`, `but got  ${assignments(actual)}`]
      : [`got ${assignments(actual)}${when}`]),
  ];
}
