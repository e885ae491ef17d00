import type { Port } from '../../netlist/netlist.ts';
import { pow2 } from '../../rns/integers.ts';
import { randomOperations } from '../../sim/stimulus/stimulus.ts';
import { candidatesOf } from '../../spec/assumptions/candidates.ts';
import { nameText } from '../../spec/expression/tokens.ts';
import type { Expression } from '../../spec/expression/tree.ts';
import { encode, inputCount, inputPorts, meets, type Spec, type Values } from '../../spec/spec.ts';
import { InputError } from '../../support/errors.ts';
import { sum, times } from '../../support/lists.ts';
import { Random } from '../../support/random.ts';
import { TRIAL_STREAM, trialOperations } from '../fitting/judge.ts';
import { expressionSpec } from '../fitting/own-ports.ts';
import type { Wiring } from '../fitting/pairing.ts';
import type { Rig, Setting } from '../fitting/rig.ts';

/** What some outputs appear to compute. */
export interface Finding {
  /** In words, such as "an adder modulo 7". */
  readonly kind: string;
  readonly outputs: readonly Port[];
  readonly inputs: readonly Port[];
  /** As an expression over the file's ports, and what that assumes. Absent if only a named spec can say it. */
  readonly claim?: { readonly holds: string; readonly where: readonly string[] };
  /** As a named spec, where one says the same. */
  readonly named?: { readonly text: string; readonly wiring: Wiring };
  /** Where the output is `value mod modulus`. */
  readonly residue?: { readonly value: string; readonly modulus: bigint };
  /** Where it is a flag that compares its first input with its second, both unsigned. */
  readonly relation?: string;
  readonly moduli?: readonly bigint[];
  readonly fit: Fit;
}

export interface Fit {
  /** The share of all trials that fail. */
  readonly failing: number;
  /** How much of the way it goes from agreeing by chance (0) to agreeing always (1), on uniform inputs. */
  readonly closeness: number;
  /** How unlikely that is by chance, in bits. */
  readonly evidence: number;
}

export const NO_FIT: Fit = { failing: 1, closeness: 0, evidence: 0 };
const TRIALS = 128;
/** Some small corner of any design's inputs fits something, so a guess that leaves most of them out needs more evidence. */
const CORNER_BITS = 40;

export const isExact = ({ failing, evidence }: Fit): boolean => failing === 0 && evidence >= 10;
/** One stuck output bit spoils half of the results. */
export const isNear = (fit: Fit): boolean => isExact(fit) || (fit.closeness >= 0.35 && fit.evidence >= 32);

/** The log-likelihood ratio, in bits, of `hits` in `count` trials against a chance of 2^-`bits` for each. */
export function surprise(hits: number, count: number, bits: number): number {
  const share = hits / count;
  if (!(share > 2 ** -bits)) return 0;
  const misses = share < 1 ? (count - hits) * Math.log2((1 - share) / (1 - 2 ** -bits)) : 0;
  return hits * (Math.log2(share) + bits) + misses;
}

/** A netlist with its pins held, and the means to probe it and to try a spec on it. */
export class Bench {
  readonly random: Random = new Random(1, TRIAL_STREAM);

  constructor(
    private readonly rig: Rig,
    private readonly setting: Setting,
    /** What the user assumes, over the file's ports. */
    private readonly assumed: readonly Expression[],
  ) {}

  /** For each output, its value on each row of values for `inputs`. */
  probe(inputs: readonly Port[], rows: readonly (readonly bigint[])[], outputs: readonly Port[]): bigint[][] {
    const drives = inputs.map((word, i) => [word, rows.map((row) => row[i])] as const);
    return this.rig.probe(this.setting, drives, outputs);
  }

  /** A port, or a part of one, as an expression names it. */
  text({ name }: Port): string {
    const { inputs, outputs } = this.rig.netlist;
    const isWhole = [...inputs, ...outputs].some((port) => port.name === name);
    return isWhole ? nameText(name) : name.replace(/^.*(?=\[)/, nameText);
  }

  fitOfClaim({ holds, where }: NonNullable<Finding['claim']>): Fit {
    const { netlist } = this.rig;
    try {
      const text = where.length > 0 ? `${holds} where ${where.join(' and ')}` : holds;
      const spec = expressionSpec(text, netlist, this.setting.tied, this.assumed);
      return this.fitOf(
        spec,
        new Map([...netlist.inputs, ...netlist.outputs].map((port) => [port.name, port])),
      );
    } catch (error) {
      // No input meets it, or it says nothing.
      if (error instanceof InputError) return NO_FIT;
      throw error;
    }
  }

  fitOf(spec: Spec, wiring: Wiring): Fit {
    const outputs = spec.outputs.filter(({ name }) => wiring.has(name));
    const ports = inputPorts(spec);
    const run = (operations: readonly Values[]): Values[] => {
      const rows = operations.map((operands) => Object.values(encode(spec, operands)));
      const [driven, read] = [ports, outputs].map((shapes) =>
        shapes.map(({ name }) => wiring.get(name) as Port),
      );
      const columns = this.probe(driven, rows, read);
      return operations.map((_, trial) =>
        Object.fromEntries(outputs.map(({ name }, i) => [name, columns[i][trial]])),
      );
    };
    const passes = (operations: readonly Values[], results: readonly Values[], shift = 0): number =>
      operations.filter((operands, i) => meets(spec, operands, results[(i + shift) % results.length])).length;

    // Corners take long to make, and most guesses are far off.
    const few = [...randomOperations(spec, 32, 1, TRIAL_STREAM)];
    if (passes(few, run(few)) < 4) return NO_FIT;
    const { operations, uniform } = trialOperations(spec, TRIALS);
    const results = run(operations);
    const bits = sum(outputs.map(({ width }) => width));
    /** Chance is how often an output would pass for another input. */
    const measure = (count: number): { share: number; chance: number } => {
      const [some, theirs] = [operations.slice(0, count), results.slice(0, count)];
      const shifts = times(
        Math.min(8, count - 1),
        (i) => 1 + Math.floor((i * (count - 1)) / Math.min(8, count - 1)),
      );
      const others = sum(shifts.map((shift) => passes(some, theirs, shift)));
      const chance = Math.max(2 ** -Math.min(bits, 64), (others + 1) / (count * shifts.length + 1));
      return { share: passes(some, theirs) / count, chance };
    };
    const [even, all] = [uniform, operations.length].map(measure);
    // A flag such as eq is nearly constant on uniform inputs.
    const { share, chance } = even.chance > 0.9 ? all : even;
    const codes = pow2(sum(ports.map(({ name }) => wiring.get(name)?.nets.length ?? 0)));
    const isCorner = 8n * (candidatesOf(spec)?.count ?? inputCount(spec)) < codes;
    return {
      failing: 1 - all.share,
      closeness: chance < 1 ? (share - chance) / (1 - chance) : 0,
      evidence:
        surprise(all.share * operations.length, operations.length, -Math.log2(all.chance)) -
        (isCorner ? CORNER_BITS : 0),
    };
  }
}

/** The first that is exact; else the first, unless a later one fails far less often. */
export function likeliest(findings: Iterable<Finding>): Finding | undefined {
  let best: Finding | undefined;
  for (const finding of findings) {
    if (isExact(finding.fit)) return finding;
    if (!best || finding.fit.failing < 0.7 * best.fit.failing - 0.03) best = finding;
  }
  return best;
}
