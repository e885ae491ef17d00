// `rnsgate/testing`: keeps a circuit correct and within budget, from any test runner.

import { AssertionError } from 'node:assert';
import { type ParameterValue, withParameters } from './api/script.ts';
import type { Circuit } from './circuit/circuit.ts';
import { buildDesign, loadDesign } from './load/design.ts';
import { bestInLibrary } from './load/libraries/finalists.ts';
import { loadLibrary } from './load/libraries/libraries.ts';
import { facts } from './report/document.ts';
import { verificationFact } from './report/sections/verification.ts';
import { renderText } from './report/writers/text.ts';
import { measure, type Report, type Section } from './study/measure/measure.ts';

export type { Report };

export interface Expectations {
  /** Those left out take their defaults. */
  readonly parameters?: Readonly<Record<string, ParameterValue>>;
  /** A bundled library or a file. Default `unit-gate`. */
  readonly library?: string;
  /** Try every valid input, however long that takes. */
  readonly exhaustive?: boolean;
  /** Try the corner cases and this many random inputs. */
  readonly random?: number;
  readonly seed?: number;
  /** Budgets in the library's units, all inclusive. Energy is per operation. */
  readonly maxArea?: number;
  readonly maxDelay?: number;
  readonly maxEnergy?: number;
}

/**
 * Rejects unless a circuit is correct and within its budgets; else gives its report.
 * The circuit is an object from `defineCircuit`, or a design as the command line takes it.
 */
export async function assertCircuit(
  circuit: Circuit | string,
  expectations: Expectations = {},
): Promise<Report> {
  const { parameters = {}, exhaustive, random, seed, maxArea, maxDelay, maxEnergy } = expectations;
  const library = await loadLibrary(expectations.library === undefined ? [] : [expectations.library]);
  const given = Object.entries(parameters).map(([name, value]): [string, string] => [name, String(value)]);
  const design =
    typeof circuit === 'string'
      ? await bestInLibrary(withParameters(circuit, parameters), library, (each) =>
          loadDesign(each, { cells: library.cells }),
        )
      : buildDesign(circuit, new Map(given));
  const sections: Section[] = [
    'verification',
    'area',
    'timing',
    ...(maxEnergy === undefined ? [] : ['power' as const]),
  ];
  const report = await measure(design, library, { sections, exhaustive, random, seed });

  const budgets = [
    ['area', report.area?.total, maxArea],
    ['delay', report.timing?.delay, maxDelay],
    ['energy', report.power?.energy, maxEnergy],
  ] as const;
  const problems = budgets
    .filter(([, value = 0, budget = Infinity]) => !(value <= budget))
    .map(([name, value, budget]) => `${name} ${value} is over the budget of ${budget}\n`);
  const { verification } = report;
  if (verification && verification.status !== 'proved' && verification.status !== 'tested') {
    problems.unshift(renderText([facts(verificationFact(verification))]));
  }
  if (problems.length === 0) return report;
  throw new AssertionError({
    message: `${report.design} in ${report.library}:\n${problems.join('').trimEnd()}`,
  });
}
