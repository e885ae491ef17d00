import { type Netlist, storageCells } from '../netlist/netlist.ts';
import { samplerOf } from '../spec/assumptions/sampler.ts';
import { inputCount, listedInputs, type Spec } from '../spec/spec.ts';
import { InputError } from '../support/errors.ts';
import { LIMITS } from '../support/limits.ts';
import { hasMiter, modelWorkOf, operandBits } from './miter.ts';
import { jobSize, type Trial } from './trial.ts';

/** Part `index` of `count`, counted from 1. */
export interface Part {
  readonly index: number;
  readonly count: number;
}

export interface PlanOptions {
  /** Try every valid input, however long that takes. */
  readonly exhaustive?: boolean;
  /** Try only a contiguous part of them. `mergeVerifications` makes the whole of all parts. */
  readonly part?: Part;
  /** Try the corner cases and this many random inputs, even where all would be few. */
  readonly random?: number;
  readonly seed?: number;
}

/** What to try, and how to judge it. It never depends on the machine, so neither does the result. */
export interface Plan {
  readonly trial: Trial;
  /** Whether the spec's model judges, or its reference. */
  readonly byModel: boolean;
  /** The inputs in one job of the reference. */
  readonly referenceJob: number;
}

// Work is counted in the time that simulating one cell takes for one input: about 3 ps.
const SECONDS_FOR_WORK = 3e-12;
const REFERENCE_WORK = 20_000;
/** To draw operands and test an assumption on them. */
const DRAW_WORK = 20_000;
const EXHAUSTIVE_WORK = { reference: 1e11, model: 5e11 };
const RANDOM_WORK = { reference: 2e9, model: 4e9 };
const MOST_RANDOM_INPUTS = 1e6;
const REFERENCE_JOB = 2 ** 14;

/** A model must first be built, in time that grows with the square of its width. */
function paysToBuild(bits: number, inputs: number): boolean {
  return inputs >= 4096 && bits ** 2 <= Math.min(inputs, 2 ** 20);
}

/** The most operations for a step that must stay quick. It is a bound only where each takes many cycles. */
export function affordableOperations({ interval = 1 }: Spec): number {
  return Math.max(10, Math.ceil(2e5 / interval));
}

/** What the inputs cost, by the spec's reference and by its model if it has one. */
function costsOf(netlist: Netlist, spec: Spec) {
  const total = Number(inputCount(spec));
  const bits = operandBits(spec);
  const modelled = hasMiter(netlist, spec);
  const cycles = spec.interval ?? 1;
  const referenceWork = REFERENCE_WORK * (spec.trace ? 1 + cycles / 4 : 1) + netlist.cellCount * cycles;
  const modelWork = Math.max(netlist.cellCount + 8 * bits, modelled ? modelWorkOf(spec) : 0);
  const workToTryAll =
    total * (modelled ? modelWork : referenceWork + (listedInputs(spec) ? 16 * DRAW_WORK : 0));
  return { total, bits, modelled, referenceWork, modelWork, workToTryAll };
}

/** On one core, roughly. */
export function secondsToTryAll(netlist: Netlist, spec: Spec): number {
  const { total, workToTryAll } = costsOf(netlist, spec);
  return total > LIMITS.exhaustiveInputs ? Infinity : workToTryAll * SECONDS_FOR_WORK;
}

export function planVerification(netlist: Netlist, spec: Spec, options: PlanOptions): Plan {
  const { part, random, seed = 1 } = options;
  const { total, bits, modelled, referenceWork, modelWork, workToTryAll } = costsOf(netlist, spec);
  const plan = (trial: Trial, inputs: number, allowsModel = true): Plan => ({
    trial,
    byModel: allowsModel && modelled && paysToBuild(bits, inputs),
    referenceJob: jobSize(REFERENCE_JOB, inputs),
  });

  const quick = workToTryAll <= EXHAUSTIVE_WORK[modelled ? 'model' : 'reference'];
  // In order, the operands of a filter would be one ramp, which tries few of their sequences.
  const triesAll = options.exhaustive || part || (quick && random === undefined && !spec.memory);
  if (!triesAll) {
    // The model draws from all operands, and leaves out those that miss an assumption.
    const { draws = 0, share = 1 } = samplerOf(spec) ?? {};
    const byModel = roundDown(
      Math.min(MOST_RANDOM_INPUTS / share, RANDOM_WORK.model / (modelWork + bits ** 2)),
    );
    const drawWork = DRAW_WORK * draws;
    const byReference = roundDown(
      Math.max(
        Math.min(1000, affordableOperations(spec)),
        RANDOM_WORK.reference / (referenceWork + drawWork),
      ),
    );
    const allowsModel = !spec.assumptions || (random === undefined && byModel * share > byReference);
    const count = random ?? (allowsModel && modelled && paysToBuild(bits, byModel) ? byModel : byReference);
    return plan({ from: 0, to: count, seed }, count, allowsModel);
  }
  if (total > LIMITS.exhaustiveInputs) {
    const size = Math.log2(LIMITS.exhaustiveInputs);
    throw new InputError(
      `there are more than 2^${size} valid inputs, too many to try. Use --random N or a smaller size.`,
    );
  }
  const whole = plan({ from: 0, to: total }, total);
  // A clocked result may depend on the operations before it in its job, so parts must not cut one.
  const clocked = storageCells(netlist).length > 0 || (spec.memory ?? 0) > 0;
  return part
    ? { ...whole, trial: partOf(total, part, clocked && !whole.byModel ? whole.referenceJob : 1) }
    : whole;
}

function partOf(total: number, { index, count }: Part, unit: number): Trial {
  const units = BigInt(Math.ceil(total / unit));
  const endOf = (parts: number): number =>
    Math.min(total, unit * Number((units * BigInt(parts)) / BigInt(count)));
  return { from: endOf(index - 1), to: endOf(index) };
}

/** To one significant digit. */
function roundDown(count: number): number {
  const scale = 10 ** Math.floor(Math.log10(count));
  return Math.floor(count / scale) * scale;
}
