import type { Logic } from '../../netlist/logic/logic.ts';
import { times } from '../../support/lists.ts';
import {
  type Code,
  giveBack,
  i32,
  increase,
  type Local,
  least,
  type MakeLocal,
  plus,
  type Routine,
  routine,
  vector,
  whileTrue,
} from '../kernel/code.ts';
import { evaluate } from '../kernel/evaluate.ts';
import {
  ENTRY_BYTES,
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
  const [time, at, ahead, value] = times(4, () => local('i32'));
  const offsets = offsetsIn(widths);
  const flips = offsets.map(() => local('vector'));
  const differing = offsets.map((offset, i) => vector.xor(wave.current[i], vector.load(value, offset)));
  return [
    [wave.last.set(wave.first), at.set(wave.first), time.set(i32.load(at))],
    whileTrue(i32.less(time, i32.of(NEVER)), [
      [increase(at, ENTRY_BYTES), ahead.set(at), value.set(valueAt(at, widths))],
      flips.map((lanes, i) => lanes.set(differing[i])),
      whileTrue(i32.less(i32.load(ahead), plus(time, window)), [
        [increase(ahead, ENTRY_BYTES), increase(value, widths.valueBytes)],
        flips.map((lanes, i) => lanes.set(vector.and(lanes, differing[i]))),
      ]),
      wave.append(plus(time, delay), (offset, into) => {
        const i = offsets.indexOf(offset);
        return into.set(vector.xor(wave.current[i], flips[i]));
      }),
      time.set(i32.load(at)),
    ]),
  ];
}

/**
 * The function for the steps of a gate, whose records end with the addresses of their operands' waveforms. It merges
 * those, writes the output's, counts, and returns the next step.
 */
export function gateKernel(gate: Gate, vectorBytes: number): Routine {
  const { logic, delay, window, valueBytes } = gate;
  const widths = { valueBytes, vectorBytes };
  return routine({ parameters: 1, vectorBytes }, (local, step) => {
    const wave = waveWriter(step, widths, local);
    const time = local('i32');
    const operands = times(logic.inputCount, () => ({ at: local('i32'), until: local('i32') }));
    /** Gives some code the output for the entries that the operands are at. */
    const withOutput = (use: (output: Words) => Code): Code => {
      const values = operands.map(() => local('i32'));
      const output = (offset: number, into: Local): Code =>
        evaluate(
          logic,
          values.map((value) => vector.load(value, offset)),
          into,
          local,
        );
      return [operands.map(({ at }, i) => values[i].set(valueAt(at, widths))), use(output)];
    };
    const findNext = [
      operands.length > 0 ? [] : time.set(i32.of(NEVER)),
      operands.map(({ at, until }, i) => [until.set(i32.load(at)), time.set(i ? least(until, time) : until)]),
    ];
    const atEachChange = (use: (output: Words) => Code): Code => [
      findNext,
      whileTrue(i32.less(time, i32.of(NEVER)), [
        operands.map(({ at, until }) =>
          at.set(i32.select(plus(at, ENTRY_BYTES), at, i32.equal(until, time))),
        ),
        withOutput(use),
        findNext,
      ]),
    ];
    const appendUnfiltered = (output: Words): Code => {
      const [value, word] = [local('i32'), local('vector')];
      return [
        [i32.store(wave.last, time), increase(wave.last, ENTRY_BYTES), value.set(valueAt(wave.last, widths))],
        offsetsIn(widths).map((offset) => [output(offset, word), vector.store(value, word, offset)]),
      ];
    };
    return [
      operands.map(({ at }, i) => at.set(plus(i32.load(step, Step.rest + 4 * i), ENTRY_BYTES))),
      withOutput(wave.begin),
      window === 1
        ? atEachChange((output) => wave.append(plus(time, delay), output))
        : [
            atEachChange(appendUnfiltered),
            i32.store(wave.last, i32.of(NEVER)),
            filter(wave, gate, widths, local),
          ],
      wave.end(),
      giveBack(plus(step, Step.rest + 4 * operands.length)),
    ];
  });
}
