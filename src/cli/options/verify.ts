import { parseDesignText } from '../../design/design-text.ts';
import type { Library } from '../../library/library.ts';
import type { CheckOptions } from '../../study/check.ts';
import type { ValuesOf } from '../command.ts';
import { checkOutput } from '../output.ts';
import { type designOptions, designSettings } from './design.ts';
import { text, wholeNumber } from './kinds.ts';

export const verifyOptions = {
  exhaustive: { type: 'boolean', describe: 'Try every valid input, however long that takes' },
  against: text('Compare with another design, by simulation and then SAT'),
  'sat-seconds': wholeNumber('sat-seconds', 'The time that SAT may take with --against (default 20)', 0, 1e6),
} as const;

export async function verifySettings(
  values: Partial<ValuesOf<typeof verifyOptions>> &
    ValuesOf<typeof designOptions> & { readonly output?: string },
  library: Library,
): Promise<CheckOptions> {
  const { exhaustive, against } = values;
  if (against === undefined) return { exhaustive };
  checkOutput(values.output, [parseDesignText(against).source]);
  const options = { ...designSettings(values), cells: library.cells };
  return { exhaustive, against: { text: against, options }, satSeconds: values['sat-seconds'] };
}
