import { createRequire } from 'node:module';
import type { SingleBar } from 'cli-progress';
import type { Progress, Warn } from '../support/errors.ts';
import { messageText } from '../support/text.ts';

/** Work that ends sooner than this shows no progress. */
const QUIET_MILLISECONDS = 1000;
const REDRAW_MILLISECONDS = 100;

const warned = new Set<string>();
let bar: SingleBar | undefined;
let nextDraw = QUIET_MILLISECONDS;

/** One line on standard error. */
export function say(message: string): void {
  endProgress();
  process.stderr.write(`rnsgate: ${messageText(message)}\n`);
}

export const warn: Warn = (message) => {
  if (!warned.has(message)) say(`warning: ${message}`);
  warned.add(message);
};

/** Draws a bar on standard error, if that is a terminal. */
export const progress: Progress = (task, done, total) => {
  if (!process.stderr.isTTY || performance.now() < nextDraw) return;
  nextDraw = performance.now() + REDRAW_MILLISECONDS;
  if (!bar) {
    const { SingleBar: Bar } = createRequire(import.meta.url)(
      'cli-progress',
    ) as typeof import('cli-progress');
    // Left to itself the bar turns line wrapping off, and Ctrl-C would leave the terminal so.
    bar = new Bar({
      format: '{task} {bar} {percentage}%',
      stream: process.stderr,
      clearOnComplete: true,
      linewrap: true,
    });
    bar.start(total, done, { task });
  }
  bar.setTotal(total);
  bar.update(done, { task });
};

export function endProgress(): void {
  bar?.stop();
  bar = undefined;
}
