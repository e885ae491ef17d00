import { designOptions, runOptions } from './design.ts';
import { oneOf, repeatable, text, toggle, wholeNumber } from './kinds.ts';
import { switchingOptions } from './measure.ts';

/** Where the vectors of `sim` come from. */
export const stimulusOptions = {
  set: repeatable('An input and its value, such as a=3; once for each input'),
  random: wholeNumber('Simulate this many random valid operations', 1),
  vectors: switchingOptions.vectors,
} as const;

export const simulateOptions = {
  delayMode: switchingOptions.delayMode,
  vcd: text('Write the waveform to this file'),
  engine: oneOf('The engine; a waveform or a loop needs the second', ['compiled', 'event']),
  ...designOptions,
  ...runOptions,
} as const;

const { library: _, ...withoutLibrary } = designOptions;

export const zoneOptions = {
  unbalanced: toggle('Leave out the delay elements that balance the paths'),
  random: wholeNumber('Simulate this many random vectors', 1, 1e6),
  ...withoutLibrary,
  seed: runOptions.seed,
} as const;
