import { parseInteger } from '../../rns/notation.ts';
import type { Conditions } from '../../study/comparison-plan.ts';
import { BASIC_COSTS, SORT_KEYS, type SortKey } from '../../study/ranking.ts';
import type { Tolerance } from '../../study/regression.ts';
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

export const DEFAULT_TOLERANCE: Tolerance = { area: 1, delay: 1, energy: 1 };

/** `2` for every cost, or `area=0,energy=5`. */
function tolerance(given: string | string[]): Tolerance {
  const pieces = [given].flat().join(',').toLowerCase();
  const limits = { ...DEFAULT_TOLERANCE };
  for (const piece of pieces.split(',')) {
    const [, name, amount] = /^\s*(?:(area|delay|energy)=)?(\d*\.?\d+)%?\s*$/.exec(piece) ?? [];
    if (amount === undefined || /^\d+,\d+%?$/.test(pieces)) {
      throw new InputError(
        `--tolerance ${pieces} is not allowed. Give per cent, like 2.5 or area=0,delay=0,energy=5.`,
      );
    }
    for (const cost of BASIC_COSTS) if (name === undefined || name === cost) limits[cost] = Number(amount);
  }
  return limits;
}

export const regressionOptions = {
  check: text('Measure the study in this JSON file again; exit 1 if a design turned wrong or grew'),
  tolerance: {
    ...text('The growth that --check allows, in per cent: 2, or area=0,energy=5 (default 1)'),
    coerce: tolerance,
  },
} as const;
