import { InputError } from '../../support/errors.ts';
import { streamText } from '../text-file.ts';

/** What a file says of one bit. Times are in the file's own unit. */
export interface Trace {
  /** Changes between 0 and 1, and those among them that were no glitch, if the file can tell. */
  toggles: number;
  useful?: number;
  timeHigh: number;
  timeLow: number;
  /** While a waveform is being read: 0, 1 or unknown. */
  readonly value?: number;
}

/** Traces by path, as `pathOf` writes it. */
export type Traces = ReadonlyMap<string, Trace>;

export interface Recording {
  readonly traces: Traces;
  /** In ns. */
  readonly duration: number;
  /** For a waveform: at how many instants after the first a new cycle began. */
  readonly cycles?: number;
  /** Its unit is the second, which simulators take where a design has no `timescale. */
  readonly isUntimed?: boolean;
}

/** A hierarchical name in one spelling: no escapes, and `/` between its levels. */
export const pathOf = (name: string): string => name.replace(/[\\\s]/g, '').replaceAll('.', '/');

const NANOSECONDS: Record<string, number> = { s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3, fs: 1e-6 };
/** A word that runs on this far is not text of either format. */
const LONGEST_WORD = 1 << 24;

/** Hands out the words of a file of any length, and knows the line that it is on. */
export class WordStream {
  private line = 1;

  /** `pattern` is global, and matches each line end as a word of its own. */
  constructor(
    private readonly file: string,
    private readonly pattern: RegExp,
  ) {}

  /** Pauses after each piece of the file. */
  async *feed(take: (word: string) => void): AsyncGenerator<void> {
    const scan = (text: string): void => {
      for (const word of text.match(this.pattern) ?? []) {
        if (word === '\n') this.line++;
        else take(word);
      }
    };
    let held = '';
    for await (const piece of streamText(this.file)) {
      const end = piece.lastIndexOf('\n') + 1 || piece.lastIndexOf(' ') + 1;
      if (end > 0) scan(held + piece.slice(0, end));
      held = (end > 0 ? '' : held) + piece.slice(end);
      if (held.length > LONGEST_WORD) this.refuse('this is no VCD or SAIF text. Check the file.');
      yield;
    }
    scan(held);
  }

  async each(take: (word: string) => void): Promise<void> {
    for await (const _ of this.feed(take));
  }

  refuse(cause: string): never {
    throw new InputError(cause, { file: this.file, line: this.line });
  }

  /** A time unit such as `10ps`, in ns. */
  timescale(words: readonly string[]): number {
    const [, count, unit] = /^([\d.]*)([a-z]+)$/.exec(words.join('').toLowerCase()) ?? [];
    const size = Number(count || 1) * NANOSECONDS[unit];
    return size > 0
      ? size
      : this.refuse(`"${shortened(words.join(' '))}" is no time scale. Give one such as 1 ps.`);
  }
}

export const shortened = (word: string): string => (word.length > 40 ? `${word.slice(0, 40)}...` : word);
