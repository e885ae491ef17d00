import { appendFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { InputError } from '../../support/errors.ts';
import { fileError } from '../../support/files.ts';
import { digest, encode } from './codec.ts';

const HEADER = 'rnsgate journal, version 1\n';

/**
 * The outcomes of finished jobs, a line each, so that a study that was interrupted can go on.
 * A line is `JOB CHECK OUTCOME`. One that was cut short fails its check, and its job is done again.
 */
export class Journal {
  /** How many jobs were not done again. */
  recalled = 0;
  private readonly outcomes = new Map<string, string>();

  /** `context` is that of `contextOf`. */
  constructor(
    private readonly file: string,
    private readonly context: string,
  ) {
    if (!existsSync(file)) return;
    const text = this.attempt(() => readFileSync(file, 'utf8'));
    if (!text.startsWith(HEADER) && !HEADER.startsWith(text)) {
      throw new InputError('this is not a journal that this release wrote. Move it away.', { file });
    }
    if (text.length < HEADER.length) this.discard();
    for (const [, key, check, outcome] of text.matchAll(/^(\w+) (\w+) ([^\n]*)/gm)) {
      if (check === digest(outcome)) this.outcomes.set(key, outcome);
    }
  }

  /** The outcome of a job, if it is here and `isCurrent` accepts it. */
  async recall(
    job: unknown,
    isCurrent: (outcome: string) => Promise<boolean> | boolean,
  ): Promise<string | undefined> {
    const outcome = this.outcomes.get(this.keyOf(job));
    if (outcome === undefined || !(await isCurrent(outcome))) return undefined;
    this.recalled++;
    return outcome;
  }

  record(job: unknown, outcome: string): void {
    const opening = existsSync(this.file) ? '\n' : HEADER;
    this.attempt(() =>
      appendFileSync(this.file, `${opening}${this.keyOf(job)} ${digest(outcome)} ${outcome}`),
    );
  }

  discard(): void {
    rmSync(this.file, { force: true });
  }

  private keyOf(job: unknown): string {
    return digest(this.context + encode(job));
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw fileError(error, this.file);
    }
  }
}
