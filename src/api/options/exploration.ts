import { EXPLORE_DEFAULTS } from '../../study/explore/defaults.ts';
import { designOptions, runOptions } from './design.ts';
import { oneOf, positiveNumber, text, toggle, wholeNumber } from './kinds.ts';

const { workload, maxModuli, keep } = EXPLORE_DEFAULTS;

export const exploreOptions = {
  rangeBits: wholeNumber('The range that the moduli must cover, as a power of 2', 2, 256),
  workload: text(`mac, dot or fir, with parameters such as fir:taps=64 (default ${workload})`),
  period: positiveNumber(
    'The clock period that every design is pipelined to meet (default: that of the binary twin)',
  ),
  maxModuli: wholeNumber(`The most moduli in a set (default ${maxModuli})`, 2, 16),
  maxWidth: wholeNumber('The most bits of a residue (default: a third of the range, and 1)', 2, 256),
  keep: wholeNumber(`The most sets to build in full (default ${keep})`, 1, 1000),
  prune: toggle('Prune by estimates; --no-prune builds every set'),
  library: designOptions.library,
  ...runOptions,
} as const;

export const CHOICES = ['area-delay', 'area', 'delay', 'energy', 'energy-delay'] as const;
export type Choice = (typeof CHOICES)[number];

/** What to do with the best design of an exploration. */
export const choiceOptions = {
  export: text("Write the chosen RNS design's Verilog, testbench and SDC to this folder"),
  choose: oneOf('What the exported design is least in', CHOICES),
} as const;
