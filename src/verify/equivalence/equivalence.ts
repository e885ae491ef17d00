import { type Netlist, storageCells } from '../../netlist/netlist.ts';
import { pipelineDepth } from '../../netlist/pipeline/depth.ts';
import { compiledSimulation } from '../../sim/compiled/simulate.ts';
import { isValid, vectorsOf } from '../../sim/stimulus/stimulus.ts';
import { apply, output } from '../../spec/expression/tree.ts';
import { type Domain, decode, encode, type Spec, type Values } from '../../spec/spec.ts';
import { withStatement } from '../../spec/statement.ts';
import { times } from '../../support/lists.ts';
import { Checker } from '../checker.ts';
import { shrink } from '../shrink.ts';
import { type Counterexample, type Verification, type VerifyOptions, verify } from '../verify.ts';
import { DIFFER, jointNetlist, type Side, shownAs } from './joint.ts';
import { mergeEqualNodes } from './merging.ts';
import { differFromEqualStates, differLater, portValues } from './questions.ts';
import { satisfy } from './sat.ts';

export interface Equivalence extends Verification {
  /** The design that gives the expected values. */
  readonly against?: string;
  /** Why a result is only `tested` although SAT was to follow. */
  readonly unproved?: 'out of time' | 'no solver' | 'inconclusive';
}

export interface EquivalenceOptions extends VerifyOptions {
  /** The solver's time. 0 leaves SAT out. Default 20. */
  readonly satSeconds?: number;
}

const SAT_SECONDS = 20;
/** Designs with feedback run side by side from reset: this many cycles in all, and about twice `HISTORY` in a row. */
const CYCLES = 2 ** 16;
const HISTORY = 124;

/** Compares two netlists that have the same ports, bit for bit on the valid inputs: by simulation, then by SAT. */
export async function checkEquivalence(
  actual: Side,
  expected: Side,
  domain: Domain,
  options: EquivalenceOptions = {},
): Promise<Equivalence> {
  const { satSeconds = SAT_SECONDS } = options;
  const sides = [actual, expected] as const;
  const latency = Math.max(actual.latency, expected.latency);
  const isPipeline = sides.every((side) => pipelineDepth(side.netlist) === side.latency);
  const shown = jointNetlist(sides);
  const joint = Object.freeze({ ...shown, outputs: shown.outputs.slice(0, 1) });
  const runsOn = !isPipeline && (domain.interval ?? 1) === 1;
  const spec = agreement(domain, latency, runsOn ? HISTORY : 0);
  const explain = (found: Counterexample): Counterexample => withOutputs(found, shown, actual.netlist, spec);

  const random = options.random ?? (runsOn && !options.exhaustive ? CYCLES : undefined);
  const simulated = await verify(joint, spec, { ...options, random, origin: undefined });
  if (simulated.counterexample) return { ...simulated, counterexample: explain(simulated.counterexample) };
  if (simulated.status === 'proved' || satSeconds === 0 || options.part) return simulated;

  const question = isPipeline
    ? differLater(joint, domain, latency)
    : differFromEqualStates(joint, domain, [actual.netlist, expected.netlist]);
  const answer = question && (await satisfy(mergeEqualNodes(question), satSeconds));
  if (answer?.outcome === 'impossible')
    return { status: 'proved', vectors: simulated.vectors, method: 'SAT' };
  if (answer && answer.outcome !== 'possible') return { ...simulated, unproved: answer.outcome };
  // The solver may have assumed a state that is never reached, so only simulation can confirm its input.
  const found = answer && replay(joint, spec, decode(domain, portValues(joint, answer.inputs)));
  if (!found) return { ...simulated, unproved: 'inconclusive' };
  return { status: 'failed', vectors: simulated.vectors, method: 'SAT', counterexample: explain(found) };
}

function agreement(
  { operands, accepts, assumptions, corners, interval, controls }: Domain,
  latency: number,
  memory: number,
): Spec {
  const spec: Spec = {
    summary: 'both designs agree',
    ...{ operands, accepts, assumptions, corners, interval, controls, latency, memory },
    outputs: [{ name: DIFFER, width: 1 }],
    reference: () => ({ [DIFFER]: 0n }),
  };
  return withStatement(spec, [apply('=', output(DIFFER), 0n)]);
}

function replay(joint: Netlist, spec: Spec, given: Values | undefined): Counterexample | undefined {
  if (!given || !isValid(spec, given)) return undefined;
  const checker = new Checker(joint, spec);
  const [mismatch] = checker.checkStreams([[given]]);
  if (!mismatch) return undefined;
  const { operands, expected, actual, earlier, cycle } = shrink(checker, spec, mismatch);
  return {
    inputs: encode(spec, operands),
    expected,
    actual,
    operands,
    ...(storageCells(joint).length > 0 && { earlier, cycle }),
  };
}

/** Puts the outputs of the two sides in place of the one bit that says they differ. */
function withOutputs(
  found: Counterexample,
  shown: Netlist,
  { outputs }: Netlist,
  spec: Spec,
): Counterexample {
  const { earlier = [], cycle = 0, operands } = found;
  const { interval = 1 } = spec;
  const operations = [...earlier, ...times(1 + Math.floor(cycle / interval), () => operands)];
  const values = compiledSimulation(shown)([...vectorsOf(spec, operations)])[
    earlier.length * interval + cycle
  ];
  const differing = [...outputs.keys()].filter(
    (i) => outputs.length <= 8 || values[shownAs(0, i)] !== values[shownAs(1, i)],
  );
  const [actual, expected] = [0, 1].map((side) =>
    Object.fromEntries(differing.map((i) => [outputs[i].name, values[shownAs(side, i)]])),
  );
  return { ...found, expected, actual };
}
