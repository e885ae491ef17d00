import type { JudgedClaim } from './claims.ts';

/**
 * Whether a paper's circuit works as printed. `in part` is for a work with several circuits, of which some do.
 * `as we read it` means that it works as we build it, and that our copy or our reading leaves the print in doubt.
 */
export type Standing = 'yes' | 'but for misprints' | 'as we read it' | 'in part' | 'no';

/** From the statements that are marked `core`. Only an error of the paper's can make it `no`. */
export function standingOf(statements: readonly JudgedClaim[]): Standing {
  const causes = statements.filter(({ core }) => core).map(({ cause }) => cause);
  if (causes.includes('paper')) return causes.includes(undefined) ? 'in part' : 'no';
  if (causes.length === 0 || causes.some((cause) => cause && cause !== 'misprint')) return 'as we read it';
  return causes.includes('misprint') ? 'but for misprints' : 'yes';
}
