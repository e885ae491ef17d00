import { parseInteger } from '../../rns/notation.ts';
import type { Conditions } from '../../study/comparison-plan.ts';
import { SORT_KEYS, type SortKey } from '../../study/ranking.ts';
import { InputError } from '../../support/errors.ts';
import type { ValuesOf } from '../command.ts';
import { designOptions, designSettings } from './design.ts';
import { atMostOne, oneOf, repeatable, text, wholeNumber } from './kinds.ts';
import { runOptions } from './run.ts';
import { switchingOptions } from './switching.ts';
import { timingOptions } from './timing.ts';
import { verifyOptions } from './verify.ts';

const MOST_RANGE_BITS = 4096;

/** The titles of columns that are not their sort keys. */
const KEY_OF_TITLE: Readonly<Record<string, SortKey>> = {
  bits: 'range',
  ad: 'area-delay',
  axd: 'area-delay',
  areadelay: 'area-delay',
  ed: 'energy-delay',
  exd: 'energy-delay',
  energydelay: 'energy-delay',
};

const sortKey = oneOf('sort', 'Order the rows by a column', SORT_KEYS);

function rangeBits(given: string): number {
  const bits = Number(parseInteger(given));
  if (bits >= 1 && bits <= MOST_RANGE_BITS) return bits;
  throw new InputError(`--range-bits ${given} is not allowed. Give an integer from 1 to ${MOST_RANGE_BITS}.`);
}

/** What all the designs of a study are measured with. */
export const conditionOptions = {
  ...designOptions,
  ...runOptions,
  exhaustive: verifyOptions.exhaustive,
  random: wholeNumber('random', 'Verify on the corner cases and this many random inputs', 0),
  operations: wholeNumber('operations', 'Simulate this many random operations for the energy', 1),
  'delay-mode': switchingOptions['delay-mode'],
  sdc: timingOptions.sdc,
} as const;

export function conditionsOf(values: ValuesOf<typeof conditionOptions>): Conditions {
  atMostOne(values, 'random', 'exhaustive');
  const { warn: _, ...design } = designSettings(values);
  const { seed, random, exhaustive, operations, sdc } = values;
  return { ...design, seed, random, exhaustive, operations, sdc, delayMode: values['delay-mode'] };
}

export const rankingOptions = {
  'range-bits': {
    ...repeatable('Size each circuit to the smallest that covers 2^N; several, as in 16,32, make curves'),
    coerce: (given: string | string[]) => [...new Set([given].flat().join(',').split(',').map(rangeBits))],
  },
  baseline: text('Give ratios to this design'),
  sort: {
    ...sortKey,
    coerce(given: string | string[]): SortKey {
      const title = String([given].flat().at(-1)).replace(/[ _-]?ratio$/i, '');
      const letters = title.toLowerCase().replace(/[^a-z]/g, '');
      return Object.hasOwn(KEY_OF_TITLE, letters) ? KEY_OF_TITLE[letters] : sortKey.coerce(title);
    },
  },
} as const;

/** How a comparison is presented, whichever command made it. */
export const presentationOptions = {
  bibtex: text('Write the papers to this BibTeX file, and cite them in a LaTeX table'),
  charts: text('Write each chart and diagram to this folder, as SVG'),
} as const;
