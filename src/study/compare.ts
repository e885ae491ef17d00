import { type DesignOptions, loadDesign } from '../design/design.ts';
import { expandSweep } from '../design/sweep.ts';
import type { Library } from '../library/library.ts';
import { type MeasureOptions, measure, type Report } from './measure.ts';

export interface Comparison {
  readonly schema: 1;
  readonly results: readonly Report[];
}

/** Measures every design of some sweeps in every library. */
export async function compareDesigns(
  texts: readonly string[],
  libraries: readonly Library[],
  { progress, ...options }: MeasureOptions & DesignOptions = {},
): Promise<Comparison> {
  const designs: string[] = [];
  for (const text of texts) designs.push(...(await expandSweep(text)));
  const results: Report[] = [];
  for (const library of libraries) {
    for (const text of designs) {
      progress?.('comparing', results.length, designs.length * libraries.length);
      results.push(
        await measure(await loadDesign(text, { ...options, cells: library.cells }), library, options),
      );
    }
  }
  return { schema: 1, results };
}
