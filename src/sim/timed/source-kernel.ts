import { I32, type WasmFunction, WORD_BYTES } from '../kernel/wasm.ts';
import { i32, plus, routine, v128 } from '../kernel/wasm-code.ts';
import { IDLE_LANES, Step, type Words, waveWriter } from './word-waveform.ts';

/** The address of a row with a 1 in each lane that counts. */
export const COUNTED: number = IDLE_LANES + WORD_BYTES;

/** The byte offsets in the record of a source: the addresses of its rows, and the time of its change. */
const Source = {
  before: Step.rest,
  after: Step.rest + 4,
  time: Step.rest + 8,
  size: Step.rest + 12,
} as const;

/** The function for the step of a source. It writes the waveform, counts, and returns the next step. */
export function sourceKernel(words: number): WasmFunction {
  return routine({ parameters: 1, returns: true }, (local, step) => {
    const wave = waveWriter(step, words, local);
    const row = local(I32);
    const value: Words = (word) =>
      v128.and(v128.load(row, word * WORD_BYTES), v128.load(i32.of(COUNTED), word * WORD_BYTES));
    return [
      [row.set(i32.load(step, Source.before)), wave.begin(value)],
      [row.set(i32.load(step, Source.after)), wave.append(i32.load(step, Source.time), value)],
      wave.end(),
      plus(step, Source.size),
    ];
  });
}
