import type { Counterexample, Verification } from '../verify/verify.ts';
import type { Fact } from './document.ts';
import { assignments, count, percent, plural } from './figures.ts';

/** The verdict, and after a failure its counterexample. */
export function verificationFact(verification: Verification): Fact {
  const { counterexample } = verification;
  return [
    'Verification',
    verdict(verification),
    ...(counterexample ? counterexampleLines(counterexample) : []),
  ];
}

function verdict({ status, vectors, method, failures = '0', failureShare }: Verification): string {
  if (status === 'unchecked') return 'unchecked: there is no specification to hold it to';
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
  const recent = earlier.slice(-4).map(assignments).join('; ');
  return [
    `counterexample: ${numbers}${numbers === ports ? '' : `, with the residues ${ports}`}`,
    ...(earlier.length > 0
      ? [`after ${plural(earlier.length, 'operation')} since reset, ending in ${recent}`]
      : []),
    `expected ${assignments(expected)}${cycle === undefined ? '' : ` in cycle ${cycle}`}`,
    `but got  ${assignments(actual)}`,
  ];
}
