import { nodeCount } from '../netlist/logic/logic.ts';
import { settledLogic } from '../netlist/logic/settled.ts';
import { type Netlist, storageCells } from '../netlist/netlist.ts';
import { BLOCK_LANES } from '../sim/kernel/routines.ts';
import { portable } from '../sim/portable.ts';
import { cornerOperations } from '../sim/stimulus/corners.ts';
import { encode, type Spec, type Values } from '../spec/spec.ts';
import type { Progress } from '../support/errors.ts';
import { tidy } from '../support/numbers.ts';
import { type Jobs, runJobs } from '../support/threads.ts';
import { prepareModelCheck } from './by-model.ts';
import { checkOperations, prepareReferenceCheck } from './by-reference.ts';
import { carryCorners } from './carry-corners.ts';
import { Checker, type Mismatch } from './checker.ts';
import { miterOf } from './miter.ts';
import {
  affordableOperations,
  type Part,
  type Plan,
  type PlanOptions,
  planVerification,
  secondsToTryAll,
} from './plan.ts';
import { shrink } from './shrink.ts';
import { addTallies, jobCount, jobSize, NOTHING_TRIED, type Tally } from './trial.ts';

export interface Counterexample {
  /** By port. */
  readonly inputs: Values;
  readonly expected: Values;
  readonly actual: Values;
  /** The integers that the inputs stand for. */
  readonly operands: Values;
  /** For a clocked design: the operands of the operations since reset, and the cycle of this one that is wrong. */
  readonly earlier?: readonly Values[];
  readonly cycle?: number;
}

export interface Verification {
  /** `proved` means every valid input; anything less is `tested`. Without a spec, a netlist is `unchecked`. */
  readonly status: 'proved' | 'tested' | 'failed' | 'unchecked';
  readonly vectors: string;
  readonly method?: 'exhaustive' | 'corners and random' | 'algebraic' | 'SAT';
  /** Where the attempt at a proof ended, if the result is only `tested`. It says nothing against the circuit. */
  readonly proofStopped?: string;
  /** Set if a proof was demanded, and the circuit is neither proved nor refuted. */
  readonly undecided?: true;
  /** How many of the vectors failed. */
  readonly failures?: string;
  /** The share of valid inputs that fail: exact if exhaustive, else estimated from the random vectors. */
  readonly failureShare?: number;
  readonly counterexample?: Counterexample;
  /** Set if the counterexample leaves a combinational loop no stable state. */
  readonly unstable?: true;
  /** Where this is one part of an exhaustive run. `proves` tells whether all parts together are a proof. */
  readonly part?: Part & { readonly proves: boolean };
}

export interface VerifyOptions extends PlanOptions {
  /** The most threads to use. The result does not depend on it. Default 1. */
  readonly threads?: number;
  readonly progress?: Progress;
  /** Plain data from which another thread can make the spec again. */
  readonly origin?: unknown;
  /** True lifts the prover's budget of work, and false leaves the prover out. */
  readonly prove?: boolean;
  /** The time that the prover then has. Default 120. */
  readonly proofSeconds?: number;
  /** The netlist before it was mapped. It guides the prover, and is not taken on trust. */
  readonly source?: Netlist;
}

export const UNCHECKED: Verification = { status: 'unchecked', vectors: '0' };

export const PROOF_SECONDS = 120;

/** A job runs about this many nodes of a miter on a block of inputs. */
const JOB_NODES = 1e7;

/**
 * Checks a netlist against its spec, by the first of these that settles it: every valid input if that takes a second,
 * the prover, and then random inputs. Asking for certain inputs leaves the prover out, unless `prove` is set.
 */
export async function verify(
  netlist: Netlist,
  spec: Spec,
  options: VerifyOptions = {},
): Promise<Verification> {
  const plan = planVerification(netlist, spec, options);
  let made: Checker | undefined;
  const checker = (): Checker => {
    made ??= new Checker(netlist, spec);
    return made;
  };
  const subject = { netlist, spec, checker };
  if (plan.trial.seed === undefined) return simulate(subject, plan, NOTHING_TRIED, options);

  const tryAll = (operations: readonly Values[]): Tally =>
    checkOperations(checker(), operations.slice(0, affordableOperations(spec)));
  const onCorners = tryAll(cornerOperations(spec));
  const seeksProof = !onCorners.first && (options.prove ?? options.random === undefined);
  const proof = seeksProof ? await climb(subject, String(onCorners.tried), options) : undefined;
  if (typeof proof === 'object') return proof;
  const onChains = (spec.interval ?? 1) > 1 ? NOTHING_TRIED : tryAll(carryCorners(spec));
  const tested = await simulate(subject, plan, addTallies(onCorners, onChains), options);
  return proof && tested.status === 'tested' ? { ...tested, proofStopped: proof } : tested;
}

interface Subject {
  readonly netlist: Netlist;
  readonly spec: Spec;
  readonly checker: () => Checker;
}

/** The prover's verdict, or where it stopped. With time to spare, trying every input may still be in reach. */
async function climb(
  subject: Subject,
  vectors: string,
  options: VerifyOptions,
): Promise<Verification | string> {
  const { netlist, spec, checker } = subject;
  const seconds = options.prove ? (options.proofSeconds ?? PROOF_SECONDS) : undefined;
  const canTryAll =
    seconds !== undefined && forgetsHistory(netlist, spec) && secondsToTryAll(netlist, spec) < seconds / 2;
  const { prove } = await import('./proof/prove.ts');
  const confirm = (operands: Values): Mismatch | undefined => checker().checkStreams([[operands]])[0];
  const proof = await prove(netlist, spec, {
    source: options.source,
    seconds: canTryAll ? undefined : seconds,
    confirm,
  });
  if (proof.outcome === 'proved') return { status: 'proved', vectors, method: proof.method };
  if (proof.outcome === 'refuted') {
    const counterexample = describeMismatch(netlist, spec, shrink(checker(), spec, proof.failure));
    return { status: 'failed', vectors, method: proof.method, counterexample };
  }
  if (!canTryAll) return proof.where;
  return simulate(subject, planVerification(netlist, spec, { exhaustive: true }), NOTHING_TRIED, options);
}

async function simulate(
  { netlist, spec, checker }: Subject,
  plan: Plan,
  onCorners: Tally,
  options: VerifyOptions,
): Promise<Verification> {
  const exhaustive = plan.trial.seed === undefined;
  const main = await (plan.byModel ? checkByModel : checkByReference)(netlist, spec, plan, checker, options);

  const { tried, failed, first } = addTallies(onCorners, main);
  const proves = exhaustive && forgetsHistory(netlist, spec);
  const common = {
    vectors: String(tried),
    method: exhaustive ? 'exhaustive' : 'corners and random',
    ...(options.part && { part: { ...options.part, proves } }),
  } as const;
  if (!first) return { status: proves && !options.part ? 'proved' : 'tested', ...common };
  return {
    status: 'failed',
    ...common,
    failures: String(failed),
    failureShare: main.tried > 0 ? tidy(main.failed / main.tried) : undefined,
    counterexample: describeMismatch(netlist, spec, shrink(checker(), spec, first)),
  };
}

type Check = (
  netlist: Netlist,
  spec: Spec,
  plan: Plan,
  checker: () => Checker,
  options: VerifyOptions,
) => Promise<Tally>;

const checkByReference: Check = (netlist, spec, { trial, referenceJob: size }, checker, options) => {
  const { origin, threads, progress } = options;
  const setup = { netlist: portable(netlist), trial, size, origin };
  const perform = prepareReferenceCheck(spec, setup, checker());
  const count = jobCount(trial, size);
  return tallyOf(
    { task: 'check by reference', setup, count, perform, threads: origin ? threads : 1 },
    progress,
  );
};

/** The model only finds a failure. The reference has to confirm it. */
const checkByModel: Check = async (netlist, spec, { trial }, checker, { threads, progress }) => {
  const miter = miterOf(netlist, spec, trial.seed === undefined);
  const size = jobSize(BLOCK_LANES * Math.ceil(JOB_NODES / (nodeCount(miter.logic) + 100)), trial.to);
  const setup = { miter, trial, size };
  const jobs = { task: 'check by model', setup, count: jobCount(trial, size), threads };
  const tally = await tallyOf({ ...jobs, perform: prepareModelCheck(setup) }, progress);
  const first = tally.first && checker().checkStreams([[tally.first]])[0];
  if (tally.first && !first) throw new Error(`the model of "${spec.summary}" rejects a right result`);
  return { ...tally, first };
};

async function tallyOf<Failure>(
  jobs: Omit<Jobs<Tally<Failure>>, 'take'>,
  progress?: Progress,
): Promise<Tally<Failure>> {
  let total: Tally<Failure> = NOTHING_TRIED;
  await runJobs({
    ...jobs,
    take(tally, job) {
      total = addTallies(total, tally);
      progress?.('verifying', job + 1, jobs.count);
    },
  });
  return total;
}

/** Trying every operand is a proof only if a result cannot depend on the operations before it. */
function forgetsHistory(netlist: Netlist, { latency = 0, memory = 0 }: Spec): boolean {
  return memory === 0 && (storageCells(netlist).length === 0 || settledLogic(netlist, latency) !== undefined);
}

function describeMismatch(netlist: Netlist, spec: Spec, mismatch: Mismatch): Counterexample {
  const { operands, expected, actual, earlier, cycle } = mismatch;
  const history = storageCells(netlist).length > 0 ? { earlier, cycle } : {};
  return { inputs: encode(spec, operands), expected, actual, operands, ...history };
}
