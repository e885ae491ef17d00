import type { Host } from '../api/host.ts';
import { checkOutput } from '../support/output.ts';
import { writeTo } from './output.ts';
import { progress, say, warn } from './terminal.ts';

/** The terminal as the engine's host, for a command that is going to write these files. */
export function terminalHost({
  output,
  bibtex,
}: {
  readonly output?: string;
  readonly bibtex?: string;
}): Host {
  const reading: Host['reading'] = (files) => {
    for (const each of [output, bibtex]) checkOutput(each, files);
  };
  return { warn, note: say, progress, reading, writeTo };
}
