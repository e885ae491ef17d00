import { giveBack, i32, type Procedure, plus, routine, vector } from '../kernel/code.ts';
import { LINE_BYTES } from '../kernel/memory.ts';
import { IDLE_LANES, Step, type Widths, type Words, waveWriter } from './word-waveform.ts';

/** The address of a row with a 1 in each lane that counts. */
export const COUNTED: number = IDLE_LANES + LINE_BYTES;

/** The byte offsets in the record of a source: the addresses of its rows, and the time of its change. */
const Source = {
  before: Step.rest,
  after: Step.rest + 4,
  time: Step.rest + 8,
  size: Step.rest + 12,
} as const;

/** The function for the step of a source. It writes the waveform, counts, and returns the next step. */
export function sourceKernel(widths: Widths): Procedure {
  return routine({ parameters: 1, ...widths }, (local, step) => {
    const wave = waveWriter(step, widths, local);
    const row = local('i32');
    const value: Words = (offset, into) =>
      into.set(vector.and(vector.load(row, offset), vector.load(i32.of(COUNTED), offset)));
    return [
      [row.set(i32.load(step, Source.before)), wave.begin(value)],
      [row.set(i32.load(step, Source.after)), wave.append(i32.load(step, Source.time), value)],
      wave.end(),
      giveBack(plus(step, Source.size)),
    ];
  });
}
