import { parseInteger } from '../../rns/notation.ts';
import type { Conditions } from '../../study/compare/plan.ts';
import { BASIC_COSTS, SORT_KEYS, type SortKey } from '../../study/compare/ranking.ts';
import type { Tolerance } from '../../study/compare/regression.ts';
import { InputError } from '../../support/errors.ts';
import { designOptions, loadingOf, runOptions } from './design.ts';
import {
  atMostOne,
  type OneOrMore,
  type Option,
  oneOf,
  type SettingsOf,
  text,
  toggle,
  wholeNumber,
} from './kinds.ts';
import { checkProofOptions, reportOptions } from './measure.ts';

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

function sortKeyOf(given: string): string {
  const title = given.replace(/[ _-]?ratio$/i, '');
  const letters = title.toLowerCase().replace(/[^a-z]/g, '');
  return Object.hasOwn(KEY_OF_TITLE, letters) ? KEY_OF_TITLE[letters] : title;
}

function bitsOf(given: string): number {
  const bits = Number(parseInteger(given));
  if (bits >= 1 && bits <= MOST_RANGE_BITS) return bits;
  throw new InputError(`--range-bits ${given} is not allowed. Give an integer from 1 to ${MOST_RANGE_BITS}.`);
}

const rangeBits: Option<number[], OneOrMore<number>> = {
  describe: 'Size each circuit to the smallest that covers 2^N; several, as in 16,32, make curves',
  read: (texts) => [...new Set(texts.join(',').split(',').map(bitsOf))],
};

/** What all the designs of a study are measured with. */
const conditionOptions = {
  ...designOptions,
  ...runOptions,
  exhaustive: reportOptions.exhaustive,
  prove: reportOptions.prove,
  proofSeconds: reportOptions.proofSeconds,
  random: reportOptions.random,
  operations: wholeNumber('Simulate this many random operations for the energy', 1),
  delayMode: reportOptions.delayMode,
  sdc: reportOptions.sdc,
} as const;

export function conditionsOf(settings: SettingsOf<typeof conditionOptions>): Conditions {
  atMostOne(settings, 'random', 'exhaustive');
  const { seed, random, exhaustive, prove, proofSeconds, operations, sdc, delayMode } = settings;
  checkProofOptions(settings);
  return {
    ...loadingOf(settings),
    seed,
    random,
    exhaustive,
    prove,
    proofSeconds,
    operations,
    sdc,
    delayMode,
  };
}

/** What a saved study has settled. */
export const studyOptions = {
  rangeBits,
  baseline: text('Give ratios to this design'),
  rivals: toggle(
    'Add every circuit of the catalogue that meets the same spec, and say where each design stands',
  ),
  sort: oneOf('Order the rows by a column', SORT_KEYS, sortKeyOf),
  ...conditionOptions,
} as const;

export const DEFAULT_TOLERANCE: Tolerance = { area: 1, delay: 1, energy: 1 };

/** `2` for every cost, or `area=0,energy=5`. */
function toleranceOf(texts: readonly string[]): Tolerance {
  const pieces = texts.join(',').toLowerCase();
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

const tolerance: Option<Tolerance, number | string> = {
  describe: 'The growth that --check allows, in per cent: 2, or area=0,energy=5 (default 1)',
  read: toleranceOf,
};

export const compareOptions = {
  ...studyOptions,
  check: text('Measure the study in this JSON file again; exit 1 if a design turned wrong or grew'),
  tolerance,
} as const;
