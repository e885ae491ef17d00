import type { Design } from '../../load/design.ts';
import type { Verification } from '../../verify/verify.ts';
import { type CheckOptions, checkDesign } from '../measure/check.ts';
import type { Advice } from './advice.ts';
import type { Appearance } from './appearance.ts';

/** What a report says beside its verdict. None of it changes the verdict. */
export interface Remarks {
  /** Where there is no spec. */
  readonly appears?: Appearance;
  /** After a failure. */
  readonly advice?: Advice;
}

export async function withRemarks<Verdict extends Verification>(
  design: Design,
  verdict: Verdict,
  options: CheckOptions,
): Promise<Verdict & Remarks> {
  if (options.against) return verdict;
  if (verdict.status === 'unchecked')
    return { ...verdict, appears: (await import('./appearance.ts')).appearanceOf(design) };
  if (verdict.status !== 'failed') return verdict;
  const { seed, random, threads, progress } = options;
  const check = (other: Design) => checkDesign(other, other.netlist, { seed, random, threads, progress });
  return { ...verdict, ...(await (await import('./advice.ts')).adviseOn(design, verdict, check)) };
}
