import type { Logic } from '../../netlist/logic/logic.ts';
import { times } from '../../support/lists.ts';
import {
  type Code,
  giveBack,
  i32,
  increase,
  least,
  type MakeLocal,
  type Procedure,
  plus,
  routine,
  vector,
  whileTrue,
} from '../kernel/code.ts';
import { evaluate } from '../kernel/evaluate.ts';
import {
  entryBytesFor,
  NEVER,
  offsetsIn,
  Step,
  valueAt,
  type WaveWriter,
  type Widths,
  type Words,
  waveWriter,
} from './word-waveform.ts';

/** One output of a cell. */
export interface Gate {
  /** With one output, and the inversions of its operands folded in. */
  readonly logic: Logic;
  readonly delay: number;
  /** A value passes only if it lasts this many ticks. */
  readonly window: number;
  readonly valueBytes: number;
}

/**
 * Inertia. The waveform holds the gate's function at each time that an operand changes. This writes the output over
 * it: a lane takes a new value only if all entries in the window agree on it.
 */
function filter(wave: WaveWriter, { delay, window }: Gate, widths: Widths, local: MakeLocal): Code {
  const [time, at, ahead] = times(3, () => local('i32'));
  const [offsets, size] = [offsetsIn(widths), entryBytesFor(widths.valueBytes)];
  const flips = offsets.map(() => local('vector'));
  const differing = offsets.map((offset, i) =>
    vector.xor(wave.current[i], vector.load(valueAt(ahead, widths), offset)),
  );
  const flipped: Words = (offset, into) =>
    into.set(vector.xor(wave.current[offsets.indexOf(offset)], flips[offsets.indexOf(offset)]));
  return [
    [wave.last.set(wave.first), at.set(wave.first), time.set(i32.load(at))],
    whileTrue(i32.less(time, i32.of(NEVER)), [
      [increase(at, size), ahead.set(at)],
      flips.map((lanes, i) => lanes.set(differing[i])),
      whileTrue(i32.less(i32.load(ahead), plus(time, window)), [
        increase(ahead, size),
        flips.map((lanes, i) => lanes.set(vector.and(lanes, differing[i]))),
      ]),
      wave.append(plus(time, delay), flipped),
      time.set(i32.load(at)),
    ]),
  ];
}

/**
 * The function for the steps of a gate, whose records end with the addresses of their operands' waveforms. It merges
 * those, writes the output's, counts, and returns the next step.
 */
export function gateKernel(gate: Gate, vectorBytes: number): Procedure {
  const { logic, delay, window, valueBytes } = gate;
  const [widths, size] = [{ valueBytes, vectorBytes }, entryBytesFor(valueBytes)];
  return routine({ parameters: 1, vectorBytes }, (local, step) => {
    const wave = waveWriter(step, widths, local);
    const [time, word] = [local('i32'), local('vector')];
    const operands = times(logic.inputCount, () => ({ at: local('i32'), until: local('i32') }));
    const output: Words = (offset, into) =>
      evaluate(
        logic,
        operands.map(({ at }) => vector.load(valueAt(at, widths), offset)),
        into,
        local,
      );
    const findNext = [
      operands.length > 0 ? [] : time.set(i32.of(NEVER)),
      operands.map(({ at, until }, i) => [until.set(i32.load(at)), time.set(i ? least(until, time) : until)]),
    ];
    const atEachChange = (body: Code): Code => [
      findNext,
      whileTrue(i32.less(time, i32.of(NEVER)), [
        operands.map(({ at, until }) => at.set(i32.select(plus(at, size), at, i32.equal(until, time)))),
        body,
        findNext,
      ]),
    ];
    const appendUnfiltered = (): Code => [
      [i32.store(wave.last, time), increase(wave.last, size)],
      offsetsIn(widths).map((offset) => [
        output(offset, word),
        vector.store(valueAt(wave.last, widths), word, offset),
      ]),
    ];
    return [
      operands.map(({ at }, i) => at.set(plus(i32.load(step, Step.rest + 4 * i), size))),
      wave.begin(output),
      window === 1
        ? atEachChange(wave.append(plus(time, delay), output))
        : [
            atEachChange(appendUnfiltered()),
            i32.store(wave.last, i32.of(NEVER)),
            filter(wave, gate, widths, local),
          ],
      wave.end(),
      giveBack(plus(step, Step.rest + 4 * operands.length)),
    ];
  });
}
