import { encode, inputCount, type Spec, type Values } from '../circuit/spec.ts';
import { isPipeline } from '../netlist/endpoints.ts';
import { type Netlist, storageCells } from '../netlist/netlist.ts';
import { cornerOperations } from '../sim/corners.ts';
import { everyOperation, inBatches, randomOperations } from '../sim/stimulus.ts';
import { InputError, type Progress } from '../support/errors.ts';
import { LIMITS } from '../support/limits.ts';
import { tidy } from '../support/numbers.ts';
import { Checker, type Mismatch } from './checker.ts';
import { shrink } from './shrink.ts';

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
  readonly method?: 'exhaustive' | 'corners and random';
  /** How many of the vectors failed. */
  readonly failures?: string;
  /** The share of valid inputs that fail: exact if exhaustive, else estimated from the random vectors. */
  readonly failureShare?: number;
  readonly counterexample?: Counterexample;
}

export interface VerifyOptions {
  /** Try every valid input, however long that takes. */
  readonly exhaustive?: boolean;
  /** Try the corner cases and this many random inputs, even where all would be few. */
  readonly random?: number;
  readonly seed?: number;
  readonly progress?: Progress;
  /** Plain data from which another thread can make the spec again. */
  readonly origin?: unknown;
}

export const UNCHECKED: Verification = { status: 'unchecked', vectors: '0' };

/** The work of judging one operation in `bigint`, in the time that simulating one cell for it takes. */
const REFERENCE_WORK = 20_000;
/** In the same unit: a few seconds, and a fraction of one. */
const EXHAUSTIVE_WORK = 1e11;
const RANDOM_WORK = 2e9;

/** Checks a netlist against its spec: on every valid input if that takes seconds, else on corners and at random. */
export async function verify(
  netlist: Netlist,
  spec: Spec,
  options: VerifyOptions = {},
): Promise<Verification> {
  const { seed = 1, progress } = options;
  const total = inputCount(spec);
  const work = REFERENCE_WORK + netlist.cellCount * (spec.interval ?? 1);
  const exhaustive =
    options.exhaustive || (options.random === undefined && Number(total) * work <= EXHAUSTIVE_WORK);
  if (exhaustive && total > LIMITS.exhaustiveInputs) {
    const size = Math.log2(LIMITS.exhaustiveInputs);
    throw new InputError(
      `there are more than 2^${size} valid inputs, too many to try. Use --random N or a smaller size.`,
    );
  }

  const checker = new Checker(netlist, spec);
  const corners = exhaustive ? [] : cornerOperations(spec);
  const planned = exhaustive
    ? Number(total)
    : (options.random ?? Math.max(1000, roundDown(RANDOM_WORK / work)));
  let first: Mismatch | undefined;
  const run = (operations: Iterable<Values>): { tried: number; failed: number } => {
    const counts = { tried: 0, failed: 0 };
    for (const batch of inBatches(operations, checker.capacity)) {
      const mismatches = checker.check(batch);
      first ??= mismatches[0];
      counts.tried += batch.length;
      counts.failed += mismatches.length;
      progress?.('verifying', counts.tried, planned);
    }
    return counts;
  };
  const onCorners = run(corners);
  const main = run(exhaustive ? everyOperation(spec) : randomOperations(spec, planned, seed));

  const vectors = String(onCorners.tried + main.tried);
  const method = exhaustive ? 'exhaustive' : 'corners and random';
  if (!first)
    return { status: exhaustive && forgetsHistory(netlist, spec) ? 'proved' : 'tested', vectors, method };
  return {
    status: 'failed',
    vectors,
    method,
    failures: String(onCorners.failed + main.failed),
    failureShare: main.tried > 0 ? tidy(main.failed / main.tried) : undefined,
    counterexample: describeMismatch(netlist, spec, shrink(checker, spec, first)),
  };
}

/** Trying every operand is a proof only if a result cannot depend on the operations before it. */
function forgetsHistory(netlist: Netlist, { latency = 0, memory = 0 }: Spec): boolean {
  return memory === 0 && (storageCells(netlist).length === 0 || isPipeline(netlist, latency));
}

/** To one significant digit. */
function roundDown(count: number): number {
  const scale = 10 ** Math.floor(Math.log10(count));
  return Math.floor(count / scale) * scale;
}

function describeMismatch(netlist: Netlist, spec: Spec, mismatch: Mismatch): Counterexample {
  const { operands, expected, actual, earlier, cycle } = mismatch;
  const history = storageCells(netlist).length > 0 ? { earlier, cycle } : {};
  return { inputs: encode(spec, operands), expected, actual, operands, ...history };
}
