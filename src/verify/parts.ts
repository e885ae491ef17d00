import { InputError } from '../support/errors.ts';
import { sum } from '../support/lists.ts';
import { tidy } from '../support/numbers.ts';
import type { Verification } from './verify.ts';

/**
 * The result of a whole exhaustive verification, from those of all its parts, in any order. It is exactly what
 * one run gives. Counterexamples are only passed on, so the parts may have been through JSON.
 */
export function mergeVerifications(results: readonly Verification[]): Verification {
  const parts = results.toSorted((a, b) => (a.part?.index ?? 0) - (b.part?.index ?? 0));
  if (
    parts.length === 0 ||
    !parts.every(({ part }, i) => part?.index === i + 1 && part.count === parts.length)
  ) {
    const given = parts.map(({ part }) => (part ? `${part.index}/${part.count}` : 'a whole')).join(', ');
    throw new InputError(
      `the parts of this verification are ${given || 'missing'}. Give each of 1/N to N/N once.`,
    );
  }
  const tried = sum(parts.map(({ vectors }) => Number(vectors)));
  const failed = sum(parts.map(({ failures }) => Number(failures ?? 0)));
  const whole = { vectors: String(tried), method: 'exhaustive' } as const;
  if (failed === 0) return { status: parts[0].part?.proves ? 'proved' : 'tested', ...whole };
  const counterexample = parts.find((part) => part.counterexample)?.counterexample;
  return {
    status: 'failed',
    ...whole,
    failures: String(failed),
    failureShare: tidy(failed / tried),
    counterexample,
  };
}
