import type {
  Cause,
  CircuitClaim,
  Claim,
  Claimed,
  EquationClaim,
  FigureClaim,
  NumberClaim,
  Quantity,
  RelativeClaim,
} from '../../circuit/audit.ts';
import type { Library } from '../../library/library.ts';
import { everyOperation } from '../../sim/stimulus/stimulus.ts';
import { binary, inputCount, type Spec, type Values } from '../../spec/spec.ts';
import { tidy } from '../../support/numbers.ts';
import { type Verification, verify } from '../../verify/verify.ts';
import { consensus, judgeFigure, judgeRatio, roundLike, type Verdict, worst } from './verdicts.ts';
import type { Workbench } from './workbench.ts';

const ADDERS = ['ripple', 'sklansky'];
/** In clock cycles: the most for which every input is tried, and how many are spent at random beyond that. */
const CYCLES = { exhaustive: 2 ** 17, random: 4000 };

export interface FigureCase {
  /** Absent for a number that needs no netlist. */
  readonly design?: string;
  readonly claimed: number;
  readonly measured: number;
  readonly verdict: Verdict;
}

export interface RatioCase {
  readonly design: string;
  readonly baseline: string;
  readonly claimed: number | 'lower' | 'higher';
  /** The design's figure over the baseline's. */
  readonly ratio: number;
  readonly verdict: Verdict;
}

/** A relative claim in one library, with one style of adder. */
export interface Setting {
  readonly library: string;
  readonly adder?: string;
  readonly verdict: Verdict;
  readonly cases: readonly RatioCase[];
}

/** A verdict, with all that it was computed from. */
export type Finding = { readonly verdict: Verdict } & (
  | {
      readonly kind: 'figure' | 'number';
      readonly library?: string;
      readonly bound?: FigureClaim['bound'];
      readonly cases: readonly FigureCase[];
    }
  | {
      readonly kind: 'relative';
      readonly quantity?: string;
      readonly bound?: 'at most';
      readonly settings: readonly Setting[];
    }
  | {
      readonly kind: 'circuit';
      readonly cases: readonly { readonly design: string; readonly verification: Verification }[];
    }
  | {
      readonly kind: 'equation';
      readonly tried: number;
      readonly failures: number;
      readonly counterexample?: {
        readonly variables: Values;
        readonly printed: bigint;
        readonly right: bigint;
      };
    }
  | { readonly kind: 'unchecked'; readonly reason: string }
);

/** What does not hold has a `cause`, and may have `byHand` and `headline`. */
export type JudgedClaim = Pick<
  Claim,
  'source' | 'says' | 'remark' | 'cause' | 'byHand' | 'headline' | 'core'
> &
  Finding;

const verdictsOf = (cases: readonly { verdict: Verdict }[]): Verdict[] => cases.map(({ verdict }) => verdict);

/** `libraries` are those in which a relative claim is tried, unless it names its own. */
export async function judgeClaim(
  claim: Claim,
  bench: Workbench,
  libraries: readonly Library[],
): Promise<JudgedClaim> {
  const { source, says, remark, core, byHand, headline } = claim;
  const finding = await findingOf(claim, bench, libraries);
  const adverse = finding.verdict === 'holds' ? {} : { cause: causeOf(claim), byHand, headline };
  return { source, says, remark, core, ...finding, ...adverse };
}

/** A claim that usually holds may not in another library or with another seed. Nobody has read it so, so it is ours. */
function causeOf({ kind, source, cause, byHand }: Claim): Cause {
  if (cause === 'paper' && !byHand) throw new Error(`${source} is laid on the paper with no counterexample.`);
  return cause ?? (kind === 'relative' ? 'cost-model' : 'our-reconstruction');
}

function findingOf(
  claim: Claim,
  bench: Workbench,
  libraries: readonly Library[],
): Finding | Promise<Finding> {
  switch (claim.kind) {
    case 'figure':
      return checkFigure(claim, bench);
    case 'relative':
      return checkRelative(claim, bench, libraries);
    case 'circuit':
      return checkCircuit(claim, bench);
    case 'equation':
      return checkEquation(claim);
    case 'number':
      return checkNumber(claim);
    case 'unchecked':
      return { kind: 'unchecked', verdict: 'not checkable', reason: claim.reason };
  }
}

/** What the paper gives for each design. */
async function claimedFor(claimed: Claimed, designs: readonly string[], bench: Workbench): Promise<number[]> {
  if (typeof claimed === 'number') return designs.map(() => claimed);
  if (typeof claimed === 'function')
    return Promise.all(designs.map(async (design) => claimed((await bench.measured(design)).parameters)));
  if (claimed.length === designs.length) return [...claimed];
  throw new Error(`a claim has ${claimed.length} figures for the designs ${designs.join(' ')}.`);
}

/** A claim's own function may ask for a figure that the library lacks; that must not pass for a verdict. */
async function figureOf(
  bench: Workbench,
  design: string,
  quantity: Quantity,
  library?: Library,
): Promise<number> {
  const figure = await bench.measure(design, quantity, library);
  if (Number.isFinite(figure)) return tidy(figure);
  throw new Error(`a claim measures ${figure} on ${design}.`);
}

async function checkFigure(claim: FigureClaim, bench: Workbench): Promise<Finding> {
  const designs = await bench.expand(claim.design);
  const library = claim.library === undefined ? undefined : await bench.library(claim.library);
  const cases: FigureCase[] = [];
  for (const [i, claimed] of (await claimedFor(claim.claimed, designs, bench)).entries()) {
    const measured = await figureOf(bench, designs[i], claim.measure, library);
    // A formula and a bound are exact, but a printed figure was rounded.
    const compared =
      typeof claim.claimed === 'function' || claim.bound ? measured : roundLike(claimed, measured);
    const verdict = judgeFigure(claimed, compared, claim.bound);
    cases.push({ design: designs[i], claimed: tidy(claimed), measured, verdict });
  }
  return {
    kind: 'figure',
    verdict: worst(verdictsOf(cases)),
    library: claim.library,
    bound: claim.bound,
    cases,
  };
}

function checkNumber({ claimed, bound, compute }: NumberClaim): Finding {
  const measured = tidy(compute());
  const verdict = judgeFigure(claimed, bound ? measured : roundLike(claimed, measured), bound);
  return { kind: 'number', verdict, bound, cases: [{ claimed, measured, verdict }] };
}

async function checkRelative(
  claim: RelativeClaim,
  bench: Workbench,
  chosen: readonly Library[],
): Promise<Finding> {
  const [designs, baselines] = [await bench.expand(claim.design), await bench.expand(claim.baseline)];
  if (designs.length !== baselines.length)
    throw new Error(`a claim has ${baselines.length} baselines for the designs ${designs.join(' ')}.`);
  const { claimed: stated, measure } = claim;
  const claims =
    typeof stated === 'string'
      ? designs.map(() => stated)
      : (await claimedFor(stated, designs, bench)).map(tidy);
  const libraries = claim.libraries
    ? await Promise.all(claim.libraries.map((name) => bench.library(name)))
    : chosen;
  const isOpen = async (text: string): Promise<boolean> => (await bench.withAdder(text, ADDERS[0])) !== text;
  const hasChoice = (await Promise.all([...designs, ...baselines].map(isOpen))).includes(true);

  const settings: Setting[] = [];
  for (const library of libraries) {
    for (const adder of hasChoice ? ADDERS : [undefined]) {
      const figure = async (text: string): Promise<number> =>
        figureOf(bench, adder ? await bench.withAdder(text, adder) : text, measure, library);
      const cases: RatioCase[] = [];
      for (const [i, claimed] of claims.entries()) {
        const [own, rival] = [await figure(designs[i]), await figure(baselines[i])];
        const ratio = own === rival ? 1 : tidy(own / rival);
        cases.push({
          design: designs[i],
          baseline: baselines[i],
          claimed,
          ratio,
          verdict: judgeRatio(claimed, ratio, claim.bound),
        });
      }
      settings.push({ library: library.name, adder, verdict: consensus(verdictsOf(cases)), cases });
    }
  }
  const quantity = typeof measure === 'string' ? measure : undefined;
  return {
    kind: 'relative',
    verdict: consensus(verdictsOf(settings)),
    quantity,
    bound: claim.bound,
    settings,
  };
}

async function checkCircuit(claim: CircuitClaim, bench: Workbench): Promise<Finding> {
  const cases = [];
  for (const design of await bench.expand(claim.design)) {
    const built = await bench.design(design);
    const spec = built.spec as Spec;
    const { interval = 1 } = spec;
    const effort =
      Number(inputCount(spec)) * interval <= CYCLES.exhaustive
        ? { exhaustive: true }
        : { random: Math.max(100, Math.floor(CYCLES.random / interval)) };
    cases.push({ design, verification: await verify(built.netlist, spec, { ...effort, seed: bench.seed }) });
  }
  const isRefuted = cases.some(({ verification }) => verification.status === 'failed');
  return { kind: 'circuit', verdict: isRefuted ? 'fails' : 'holds', cases };
}

function checkEquation(claim: EquationClaim): Finding {
  const operands = Object.entries(claim.over).map(([name, range]) => binary(name, BigInt(range)));
  let [tried, failures] = [0, 0];
  let counterexample: { variables: Values; printed: bigint; right: bigint } | undefined;
  for (const variables of everyOperation({ operands, accepts: claim.where })) {
    const [printed, right] = [claim.printed(variables), claim.right(variables)];
    tried++;
    if (printed === right) continue;
    failures++;
    counterexample ??= { variables, printed, right };
  }
  if (tried === 0) throw new Error(`${claim.source} was tried on nothing.`);
  return { kind: 'equation', verdict: failures > 0 ? 'fails' : 'holds', tried, failures, counterexample };
}
