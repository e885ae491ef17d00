import { readText } from '../../formats/text-file.ts';
import { InputError } from '../../support/errors.ts';
import { times } from '../../support/lists.ts';
import type { Part } from '../../verify/plan.ts';
import type { Outcome } from '../compare/job.ts';
import { decode, digest, encode } from './codec.ts';
import { jobsOfStudy, type Study } from './study.ts';

const FORMAT = 'rnsgate shard';
const VERSION = 1;

/** The outcomes of every Nth job of a study. */
export interface Shard {
  readonly shard: Part;
  /** See `contextOf`. */
  readonly context: string;
  /** Stands for the command line that wrote it. */
  readonly command: string;
  readonly study: Study;
  readonly outcomes: readonly Outcome[];
}

/** The items that fall to a shard. They are dealt in turn, since neighbours tend to cost alike. */
export function shareOf<T>(items: readonly T[], { index, count }: Part): T[] {
  return items.filter((_, i) => i % count === index - 1);
}

export function shardText(shard: Shard): string {
  return `${encode({ format: FORMAT, version: VERSION, checksum: digest(encode(shard)), ...shard })}\n`;
}

export function readShard(file: string): Shard {
  const text = readText(file);
  const refuse = (problem: string): never => {
    throw new InputError(problem, { file });
  };
  let found: Shard & { format?: string; version?: number; checksum?: string };
  try {
    found = decode(text);
  } catch {
    return refuse('this is not a whole shard file. Run its --shard again, with -o.');
  }
  if (found?.format !== FORMAT) refuse('this is not a shard file. Give merge only what --shard wrote.');
  const { format: _, version, checksum, ...shard } = found;
  if (version !== VERSION)
    refuse(`this shard has version ${version}, and only ${VERSION} is known here. Upgrade rnsgate.`);
  return checksum === digest(encode(shard))
    ? shard
    : refuse('this shard was changed after it was written. Run it again.');
}

/** What all the shards of one study have in common. */
export const identityOf = ({ context, study, shard }: Omit<Shard, 'outcomes' | 'command'>): string =>
  digest(encode([context, study, shard.count]));

/** The outcomes of a whole study. Throws unless the files are all its shards, and no others. */
export function mergeShards(files: readonly string[]): { study: Study; outcomes: Outcome[] } {
  const shards = files.map(readShard);
  const [{ study, shard: first }] = shards;
  const byIndex = new Map<number, number>();
  for (const [i, each] of shards.entries()) {
    const file = files[i];
    if (identityOf(each) !== identityOf(shards[0])) {
      const causes = 'its command, its files, its number of shards or the build of rnsgate differs';
      throw new InputError(
        `this shard is of another study than ${files[0]}: ${causes}. Merge the shards of one.`,
        { file },
      );
    }
    const twin = byIndex.get(each.shard.index);
    if (twin !== undefined) {
      throw new InputError(
        `this is shard ${each.shard.index}/${first.count}, as ${files[twin]} is. Give it once.`,
        { file },
      );
    }
    byIndex.set(each.shard.index, i);
  }
  checkSameInputs(shards, files);
  const missing = times(first.count, (i) => i + 1).filter((index) => !byIndex.has(index));
  if (missing.length > 0) {
    const names = missing.slice(0, 20).map((index) => `${index}/${first.count}`);
    const list =
      missing.length > names.length
        ? `${names.join(', ')} and ${missing.length - names.length} more`
        : names.join(', ');
    throw new InputError(
      `${missing.length === 1 ? `shard ${list} is` : `the shards ${list} are`} missing. Run what is missing, and merge again.`,
    );
  }
  const outcomeOf = (job: number): Outcome =>
    shards[byIndex.get((job % first.count) + 1) as number].outcomes[Math.floor(job / first.count)];
  return { study, outcomes: times(jobsOfStudy(study).length, outcomeOf) };
}

/** Throws if a file changed between the runs of two shards. */
function checkSameInputs(shards: readonly Shard[], files: readonly string[]): void {
  const seen = new Map<string, { stamp: string; file: string }>();
  for (const [i, { study, outcomes }] of shards.entries()) {
    for (const { inputs = {} } of outcomes) {
      // The parts of a verification are of one design, so they must have read the same files too.
      const sameList = study.kind === 'verify' ? [['its list of files', Object.keys(inputs).join()]] : [];
      for (const [input, stamp] of [...Object.entries(inputs), ...sameList]) {
        const first = seen.get(input) ?? { stamp, file: files[i] };
        seen.set(input, first);
        if (first.stamp === stamp) continue;
        throw new InputError(
          `${input} changed between the runs of this shard and of ${first.file}. Run the older one again.`,
          { file: files[i] },
        );
      }
    }
  }
}
