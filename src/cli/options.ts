// The options that only the command line has: where a result goes, in what form, and who shares the work.

import { oneOf, type SettingsOf, single, text, toggle, wholeNumber } from '../api/options/kinds.ts';
import { FORMATS } from '../report/writers/render.ts';
import { InputError } from '../support/errors.ts';

export const outputOptions = {
  format: oneOf('Output format', FORMATS),
  output: { ...text('Write to this file; its name implies the format'), alias: 'o' },
} as const;

export type OutputSettings = SettingsOf<typeof outputOptions>;

export const depth = wholeNumber('How many levels of blocks to show (default 2)', 1, 256);

/** How a comparison is presented, whichever command made it. */
export const presentationOptions = {
  bibtex: text('Write the papers to this BibTeX file, and cite them in a LaTeX table'),
  charts: text('Write each chart and diagram to this folder, as SVG'),
} as const;

const MOST_SHARDS = 10_000;
export const DEFAULT_SHARDS = 8;

function parseShard(given: string): { index: number; count: number } {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(given) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InputError(
    `--shard ${given} is not allowed. Write i/N, with i from 1 to N and N up to ${MOST_SHARDS}.`,
  );
}

/** For work that several machines can share. */
export const sharingOptions = {
  shard: single('Do only share i/N of the work, and write a file for merge', parseShard),
  slurm: toggle('Write a Slurm job-array script that does the work and merges it'),
  shards: wholeNumber(`Tasks in that array (default ${DEFAULT_SHARDS})`, 1, MOST_SHARDS),
} as const;
