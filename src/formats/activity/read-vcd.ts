import { UNKNOWN } from '../../netlist/logic/evaluate.ts';
import { LIMITS } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';
import { pathOf, type Recording, shortened, type Trace, type Traces, WordStream } from './recording.ts';

/** The bits whose changes begin a cycle: a clock's rising edges, or else any change of the inputs. */
export interface CycleMarks {
  readonly traces: readonly Trace[];
  readonly risingOnly: boolean;
  /** Called as a cycle ends, while the traces still hold its values. */
  readonly sample?: () => void;
}

/** Keywords that only bracket value changes. */
const BRACKETS = new Set(['$dumpvars', '$dumpall', '$dumpon', '$dumpoff', '$end']);
const LEVELS: Record<string, number> = { 0: 0, l: 0, L: 0, 1: 1, h: 1, H: 1 };
const DIGITS = /^[01xzuwlh-]+$/i;

class Bit implements Trace {
  toggles = 0;
  useful = 0;
  timeHigh = 0;
  timeLow = 0;
  value = UNKNOWN;
  isMark = false;
  /** The last value that was 0 or 1, so that 0, X, 1 is one toggle. */
  private known = UNKNOWN;
  private since = 0;
  private cycle = -1;
  private togglesInCycle = 0;

  set(value: number, time: number, cycle: number): void {
    if (this.value === 1) this.timeHigh += time - this.since;
    if (this.value === 0) this.timeLow += time - this.since;
    this.since = time;
    this.value = value;
    if (value === UNKNOWN) return;
    if (value + this.known === 1) {
      if (cycle !== this.cycle) this.togglesInCycle = 0;
      this.cycle = cycle;
      this.toggles++;
      // Each second toggle of a cycle undoes the one before it.
      this.useful += ++this.togglesInCycle % 2 === 1 ? 1 : -1;
    }
    this.known = value;
  }

  forget(time: number, cycle: number): void {
    this.set(UNKNOWN, time, cycle);
    this.known = UNKNOWN;
  }
}

/** Counts the changes in a waveform, in one pass. `marksIn` is asked once the signals are declared. */
export async function readVcd(file: string, marksIn: (traces: Traces) => CycleMarks): Promise<Recording> {
  const reader = new VcdReader(file, marksIn);
  await reader.words.each((word) => reader.take(word));
  return reader.finish();
}

/** As `readVcd`, for a caller that works on its samples between the pieces of the file. */
export async function* playVcd(file: string, marksIn: (traces: Traces) => CycleMarks): AsyncGenerator<void> {
  const reader = new VcdReader(file, marksIn);
  yield* reader.words.feed((word) => reader.take(word));
  reader.finish();
  yield;
}

class VcdReader {
  readonly words: WordStream;
  private readonly traces = new Map<string, Bit>();
  /** By identifier code, the bits from the leftmost. */
  private readonly variables = new Map<string, Bit[]>();
  private readonly scopes: string[] = [];
  private unit = 1;
  private marks?: CycleMarks;
  /** The command that is open, and its words so far. */
  private command?: string[];
  /** The digits of a vector whose code comes next; empty for a real number or a string. */
  private digits?: string;
  private start?: number;
  private time = 0;
  /** When recording was turned off, if it is; and for how long it has been off before. */
  private pausedAt?: number;
  private unrecorded = 0;
  private cycles = 0;
  /** A clock's falling edge starts a new half cycle too, or its own toggles would count as glitches. */
  private phase = 0;
  /** The changes of this instant, held until it is known whether they begin a cycle. */
  private readonly changed: Bit[] = [];
  private readonly values: number[] = [];

  constructor(
    file: string,
    private readonly marksIn: (traces: Traces) => CycleMarks,
  ) {
    this.words = new WordStream(file, /\n|\S+/g);
  }

  take(word: string): void {
    if (this.command) {
      if (word === '$end') this.declare(this.command);
      else if (this.command[0] !== '$comment') this.command.push(word);
    } else if (this.digits !== undefined) {
      this.change(this.digits, word);
      this.digits = undefined;
    } else if (word[0] === '$') {
      if (!BRACKETS.has(word)) this.command = [word];
      else if (word === '$dumpoff') this.pause();
      else if (word === '$dumpon') this.resume();
    } else if (!this.marks) {
      this.words.refuse(`"${shortened(word)}" stands where a VCD declaration should. Check the file.`);
    } else if (word[0] === '#') this.advance(word);
    else if ('bB'.includes(word[0])) this.digits = word.slice(1);
    else if ('rRsS'.includes(word[0])) this.digits = '';
    else this.change(word[0], word.slice(1));
  }

  finish(): Recording {
    if (!this.marks || this.command || this.digits !== undefined)
      this.words.refuse('the waveform is cut short. Let the simulator finish it.');
    this.flush();
    this.resume();
    if (!this.marks.risingOnly) this.marks.sample?.();
    for (const bits of this.variables.values())
      for (const bit of bits) bit.set(UNKNOWN, this.time, this.phase);
    return {
      traces: this.traces,
      duration: (this.time - (this.start ?? 0) - this.unrecorded) * this.unit,
      cycles: this.cycles,
      isUntimed: this.unit >= 1e9,
    };
  }

  /** What happens while recording is off is not known, so neither that time nor a change across it counts. */
  private pause(): void {
    this.flush();
    this.start ??= this.time;
    this.pausedAt ??= this.time;
    for (const bits of this.variables.values()) for (const bit of bits) bit.forget(this.time, this.phase);
  }

  private resume(): void {
    this.unrecorded += this.time - (this.pausedAt ?? this.time);
    this.pausedAt = undefined;
  }

  private declare([keyword, ...words]: readonly string[]): void {
    this.command = undefined;
    if (keyword === '$timescale') this.unit = this.words.timescale(words);
    else if (keyword === '$scope') this.scopes.push(pathOf(words.at(-1) ?? ''));
    else if (keyword === '$upscope') this.scopes.pop();
    else if (keyword === '$var') this.declareVariable(words);
    else if (keyword === '$enddefinitions') {
      this.marks = this.marksIn(this.traces);
      for (const bit of this.marks.traces) (bit as Bit).isMark = true;
    }
    if (this.scopes.length > LIMITS.nesting)
      this.words.refuse(`scopes nest deeper than the limit of ${LIMITS.nesting}. Flatten the design.`);
  }

  private declareVariable([kind, size, code, ...reference]: readonly string[]): void {
    if (reference.length === 0 || !/^\d+$/.test(size))
      this.words.refuse('a $var needs a kind, a width, a code and a name. Correct it.');
    // No net is as wide as that; a testbench's memory may be.
    const width = /^(real|string|event)/.test(kind) || Number(size) > LIMITS.wordBits ? 0 : Number(size);
    const bits = this.variables.get(code) ?? times(width, () => new Bit());
    this.variables.set(code, bits);
    const [, name, left, right] = /^(.*?)(?:\[(-?\d+):(-?\d+)\])?$/.exec(
      pathOf(reference.join('')),
    ) as RegExpExecArray;
    const path = [...this.scopes, name].join('/');
    const [first, last] = left === undefined ? [bits.length - 1, 0] : [Number(left), Number(right)];
    if (bits.length === 1) this.traces.set(path, bits[0]);
    if (bits.length === 1 && left === undefined) return;
    for (const [i, bit] of bits.entries())
      this.traces.set(`${path}[${first + i * Math.sign(last - first)}]`, bit);
  }

  private advance(word: string): void {
    const time = word.length > 1 ? Number(word.slice(1)) : Number.NaN;
    if (!(time >= this.time && Number.isFinite(time)))
      this.words.refuse(`${shortened(word)} is not a time at or after #${this.time}. Correct it.`);
    this.start ??= this.changed.length > 0 ? 0 : time;
    if (time > this.time) this.flush();
    this.time = time;
  }

  private change(digits: string, code: string): void {
    const bits = this.variables.get(code);
    if (!bits || (digits !== '0' && digits !== '1' && digits !== '' && !DIGITS.test(digits)))
      this.words.refuse(`"${shortened(digits + code)}" is no value of a declared variable. Check the file.`);
    if (digits === '') return;
    const padding = LEVELS[digits[0]] === undefined ? UNKNOWN : 0;
    for (let i = 0, at = digits.length - bits.length; i < bits.length; i++, at++) {
      this.changed.push(bits[i]);
      this.values.push(at < 0 ? padding : (LEVELS[digits[at]] ?? UNKNOWN));
    }
  }

  private flush(): void {
    const { changed, values } = this;
    const edges = values.filter((value, i) => changed[i].isMark && value + changed[i].value === 1);
    if (edges.length > 0) this.phase++;
    if (this.marks?.risingOnly ? edges.includes(1) : edges.length > 0) {
      this.cycles++;
      this.marks?.sample?.();
    }
    for (let i = 0; i < changed.length; i++) changed[i].set(values[i], this.time, this.phase);
    changed.length = 0;
    values.length = 0;
  }
}
