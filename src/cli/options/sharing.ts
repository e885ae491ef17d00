import { InputError } from '../../support/errors.ts';
import type { Part } from '../../verify/plan.ts';
import { text, wholeNumber } from './kinds.ts';

const MOST_SHARDS = 10_000;
export const DEFAULT_SHARDS = 8;

function parseShard(given: string | string[]): Part {
  const last = String([given].flat().at(-1));
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(last) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count && count <= MOST_SHARDS) return { index, count };
  throw new InputError(
    `--shard ${last} is not allowed. Write i/N, with i from 1 to N and N up to ${MOST_SHARDS}.`,
  );
}

/** For work that several machines can share. */
export const sharingOptions = {
  shard: { ...text('Do only share i/N of the work, and write a file for merge'), coerce: parseShard },
  slurm: { type: 'boolean', describe: 'Write a Slurm job-array script that does the work and merges it' },
  shards: wholeNumber('shards', `Tasks in that array (default ${DEFAULT_SHARDS})`, 1, MOST_SHARDS),
} as const;
