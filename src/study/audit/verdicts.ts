import { BigNumber } from 'bignumber.js';
import type { FigureClaim } from '../../circuit/audit.ts';
import { tidy } from '../../support/numbers.ts';

export const VERDICTS = ['holds', 'differs', 'fails', 'not checkable'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** How far a ratio may lie from the paper's, whose cells and synthesis were not ours. */
export const RATIO_TOLERANCE = 0.05;

/** Rounds a measured value to as many decimals as a printed one shows. */
export function roundLike(printed: number, measured: number): number {
  const decimals = new BigNumber(printed).decimalPlaces() ?? 0;
  return new BigNumber(tidy(measured)).decimalPlaces(decimals, BigNumber.ROUND_HALF_UP).toNumber();
}

/** A figure holds if it is met exactly, and else differs. A bound holds or fails. */
export function judgeFigure(claimed: number, measured: number, bound?: FigureClaim['bound']): Verdict {
  const excess = tidy(measured) - tidy(claimed);
  if (bound === undefined) return excess === 0 ? 'holds' : 'differs';
  return (bound === 'at most' ? excess <= 0 : excess >= 0) ? 'holds' : 'fails';
}

/** A ratio fails unless it lies on the claimed side of 1. It holds if it is close to the claim, or within its bound. */
export function judgeRatio(
  claimed: number | 'lower' | 'higher',
  measured: number,
  bound?: 'at most',
): Verdict {
  if (claimed === 'lower') return measured < 1 ? 'holds' : 'fails';
  if (claimed === 'higher') return measured > 1 ? 'holds' : 'fails';
  const isClose =
    tidy(Math.abs(measured / claimed - 1)) <= RATIO_TOLERANCE || (bound !== undefined && measured < claimed);
  if (claimed === 1) return isClose ? 'holds' : 'differs';
  if (Math.sign(measured - 1) !== Math.sign(claimed - 1)) return 'fails';
  return isClose ? 'holds' : 'differs';
}

/** The verdict that all cases share; if they disagree, the claim differs. */
export function consensus(verdicts: readonly Verdict[]): Verdict {
  return verdicts.every((verdict) => verdict === verdicts[0]) ? verdicts[0] : 'differs';
}

/** For a statement about every case, which one counterexample refutes. */
export function worst(verdicts: readonly Verdict[]): Verdict {
  return verdicts.includes('fails') ? 'fails' : consensus(verdicts);
}
