import { FALSE, type Logic, nodeCount } from '../../netlist/logic/logic.ts';
import { type Netlist, storageCells } from '../../netlist/netlist.ts';
import { pipelineDepth } from '../../netlist/pipeline/depth.ts';
import { compiledSimulation } from '../../sim/compiled/simulate.ts';
import { isValid, vectorsOf } from '../../sim/stimulus/stimulus.ts';
import { apply, output } from '../../spec/expression/tree.ts';
import { type Domain, decode, encode, type Spec, type Values } from '../../spec/spec.ts';
import { definitionIn, statementOf, withStatement } from '../../spec/statement.ts';
import { times } from '../../support/lists.ts';
import { Checker } from '../checker.ts';
import { shrink } from '../shrink.ts';
import {
  type Counterexample,
  PROOF_SECONDS,
  type Verification,
  type VerifyOptions,
  verify,
} from '../verify.ts';
import { DIFFER, jointNetlist, type Side, shownAs } from './joint.ts';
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
  /** A spec that both sides may meet. If it fixes every output and both are proved to meet it, they are equal. */
  readonly sharedSpec?: Spec;
}

const SAT_SECONDS = 20;
const MERGING_WORK = { least: 1e7, forANode: 3e4 };
/** Designs with feedback run side by side from reset: this many cycles in all, and about twice `HISTORY` in a row. */
const CYCLES = 2 ** 16;
const HISTORY = 124;

/** Compares two netlists that have the same ports, bit for bit on the valid inputs: by simulation, then by a shared spec or SAT. */
export async function checkEquivalence(
  actual: Side,
  expected: Side,
  domain: Domain,
  options: EquivalenceOptions = {},
): Promise<Equivalence> {
  const { satSeconds = options.prove ? (options.proofSeconds ?? PROOF_SECONDS) : SAT_SECONDS } = options;
  const sides = [actual, expected] as const;
  const latency = Math.max(actual.latency, expected.latency);
  const isPipeline = sides.every((side) => pipelineDepth(side.netlist) === side.latency);
  const shown = jointNetlist(sides);
  const joint = Object.freeze({ ...shown, outputs: shown.outputs.slice(0, 1) });
  const runsOn = !isPipeline && (domain.interval ?? 1) === 1;
  const spec = agreement(domain, latency, runsOn ? HISTORY : 0);
  const explain = (found: Counterexample): Counterexample => withOutputs(found, shown, actual.netlist, spec);

  const random = options.random ?? (runsOn && !options.exhaustive ? CYCLES : undefined);
  const simulated = await verify(joint, spec, { ...options, random, origin: undefined, prove: false });
  if (simulated.counterexample) return { ...simulated, counterexample: explain(simulated.counterexample) };
  if (simulated.status === 'proved' || satSeconds === 0 || options.part) return simulated;

  const question = isPipeline
    ? differLater(joint, domain, latency)
    : differFromEqualStates(joint, domain, [actual.netlist, expected.netlist]);
  const merged = question && (await folded(question));
  const bySpec =
    merged?.outputs[0] === FALSE
      ? undefined
      : await byShared(sides, options, (operands) => replay(joint, spec, operands));
  if (bySpec === 'equal') return { status: 'proved', vectors: simulated.vectors, method: 'algebraic' };
  if (bySpec)
    return {
      status: 'failed',
      vectors: simulated.vectors,
      method: 'algebraic',
      counterexample: explain(bySpec),
    };
  const answer = merged && (await satisfy(merged, satSeconds));
  if (answer?.outcome === 'impossible')
    return { status: 'proved', vectors: simulated.vectors, method: 'SAT' };
  if (answer && answer.outcome !== 'possible') return { ...simulated, unproved: answer.outcome };
  // The solver may have assumed a state that is never reached, so only simulation can confirm its input.
  const found = answer && replay(joint, spec, decode(domain, portValues(joint, answer.inputs)));
  if (!found) return { ...simulated, unproved: 'inconclusive' };
  return { status: 'failed', vectors: simulated.vectors, method: 'SAT', counterexample: explain(found) };
}

/** With its equal nodes merged, if that takes no more work than a netlist and its mapped form would. */
async function folded(question: Logic): Promise<Logic> {
  const [{ Budget, Stopped }, { mergeEqualNodes }] = await Promise.all([
    import('../proof/budget.ts'),
    import('../proof/gates/sweeping.ts'),
  ]);
  try {
    return mergeEqualNodes(
      question,
      new Budget(MERGING_WORK.least + MERGING_WORK.forANode * nodeCount(question)),
    );
  } catch (error) {
    if (error instanceof Stopped) return question;
    throw error;
  }
}

/** Two multipliers of unlike structure are out of a solver's reach, but each can be proved against the spec. */
async function byShared(
  sides: readonly Side[],
  { sharedSpec, prove: isLifted, proofSeconds = PROOF_SECONDS }: EquivalenceOptions,
  confirm: (operands: Values) => Counterexample | undefined,
): Promise<'equal' | Counterexample | undefined> {
  const fixed = new Set(
    sharedSpec && statementOf(sharedSpec)?.map((condition) => definitionIn(condition)?.name),
  );
  if (!sharedSpec || !sides.every(({ netlist }) => netlist.outputs.every(({ name }) => fixed.has(name))))
    return undefined;
  const { prove } = await import('../proof/prove.ts');
  for (const { netlist, latency, source } of sides) {
    const proof = await prove(
      netlist,
      { ...sharedSpec, latency },
      { source, seconds: isLifted ? proofSeconds / 3 : undefined, confirm },
    );
    if (proof.outcome !== 'proved') return proof.outcome === 'refuted' ? proof.failure : undefined;
  }
  return 'equal';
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
