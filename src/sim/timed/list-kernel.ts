import { times } from '../../support/lists.ts';
import {
  addToCount,
  type Code,
  giveBack,
  i32,
  i64,
  increase,
  type Local,
  least,
  plus,
  type Routine,
  routine,
  type Value,
  when,
  whileTrue,
} from '../kernel/code.ts';
import { Count } from './schedule.ts';
import { INTERRUPTED } from './stepper.ts';

/** 32 cycles follow each other in a list, so a time is `lane << CYCLE_BITS | ticks`. */
export const CYCLE_BITS = 25;
/** A list begins with -1, which is before all times, and ends with this, which is after them. */
export const END: number = 2 ** 30;

/** The addresses of three integers: where free memory begins, the lanes that count, and where memory ends. */
export const FREE = 0;
export const COUNTED = 4;
export const LIMIT = 8;

/** The byte offsets in the header of a waveform: its list, the bytes of room there and of its times, its first value. */
export const List = { address: 0, room: 4, bytes: 8, initial: 12, size: 16 } as const;

/**
 * The byte offsets in the record of a step. An operand is its header, whether it is inverted, and its two delays.
 * Delays by state follow the operands: one for each of them in each row.
 */
const Step = { wave: 4, counts: 8, table: 12, operands: 16 } as const;
const Operand = { wave: 0, inverted: 4, delays: 8, size: 16 } as const;

/** Moves a list that has less than some room to free memory. If that is too small, the step is left undone. */
function makeRoom(step: Local, wave: Local, needed: Local, free: Local): Code {
  return when(i32.less(i32.load(wave, List.room), needed), [
    [free.set(i32.load(i32.of(FREE))), needed.set(i32.add(needed, needed))],
    when(i32.below(i32.subtract(i32.load(i32.of(LIMIT)), free), needed), giveBack(plus(step, INTERRUPTED))),
    [i32.store(wave, free, List.address), i32.store(wave, needed, List.room)],
    i32.store(i32.of(FREE), i32.add(free, needed)),
    i32.store(free, i32.of(-1)),
  ]);
}

/**
 * The function for one output of any cell with so many operands. It merges their lists of times, looks the output up
 * in a truth table, writes its list, counts, and returns the next step. With inertial delay, the loop has no branch
 * but its own, since none could be predicted.
 */
export function listKernel(arity: number, inertial: boolean, byState: boolean): Routine {
  const statesAt = Step.operands + arity * Operand.size;
  return routine({ parameters: 1 }, (local, step) => {
    const [wave, needed, list, last, table, row, time, value, final, delay, differs, changed] = times(
      12,
      () => local('i32'),
    );
    const operands = times(arity, (i) => ({
      at: local('i32'),
      next: local('i32'),
      offset: Step.operands + i * Operand.size,
    }));
    const [isNext, arcs] = times(2, () => local('i32'));
    const lookUp = i32.loadByte(i32.add(table, row));
    const shifted = (bit: Value, places: number): Value => i32.shiftLeft(bit, i32.of(places));
    const findNext = [
      operands.map(({ at, next }) => next.set(i32.load(at))),
      operands.map(({ next }, i) => time.set(i === 0 ? next : least(time, next))),
    ];

    const start = [
      [needed.set(i32.of(8)), time.set(i32.of(END))],
      operands.map(({ at, offset }, i) => [
        wave.set(i32.load(step, offset + Operand.wave)),
        at.set(plus(i32.load(wave, List.address), 4)),
        needed.set(i32.add(needed, i32.load(wave, List.bytes))),
        row.set(
          i32.or(
            row,
            shifted(i32.xor(i32.load(wave, List.initial), i32.load(step, offset + Operand.inverted)), i),
          ),
        ),
      ]),
      [wave.set(i32.load(step, Step.wave)), makeRoom(step, wave, needed, list)],
      [list.set(i32.load(wave, List.address)), last.set(list), table.set(i32.load(step, Step.table))],
      [final.set(lookUp), i32.store(wave, final, List.initial)],
    ];

    const takeChanges = [
      operands.map(({ at, next }, i) => [
        isNext.set(i32.equal(next, time)),
        at.set(i32.add(at, shifted(isNext, 2))),
        row.set(i32.xor(row, shifted(isNext, i))),
      ]),
      [value.set(lookUp), differs.set(i32.xor(value, final)), final.set(value)],
      changed.set(i32.xor(changed, i32.shiftLeft(differs, i32.shiftRight(time, i32.of(CYCLE_BITS))))),
    ];
    // Of the operands that change together, the fastest arc counts. Without its sign, a missing arc is the slowest.
    const findDelay = [
      arcs.set(i32.add(step, byState ? i32.multiply(row, i32.of(4 * arity)) : shifted(value, 2))),
      operands.map(({ next, offset }, i) => {
        const own = i32.load(arcs, byState ? statesAt + 4 * i : offset + Operand.delays);
        const arc = i32.select(own, i32.of(-1), i32.equal(next, time));
        return i === 0
          ? delay.set(arc)
          : [isNext.set(arc), delay.set(i32.select(isNext, delay, i32.below(isNext, delay)))];
      }),
    ];
    const due = i32.add(time, delay);
    // A change that is still pending is cancelled; else a new one is added.
    const withInertia = [
      i32.store(last, due, 4),
      differs.set(shifted(differs, 2)),
      last.set(
        i32.select(i32.subtract(last, differs), i32.add(last, differs), i32.less(time, i32.load(last))),
      ),
    ];
    const listedValue = i32.xor(
      i32.load(wave, List.initial),
      i32.shiftRight(i32.subtract(last, list), i32.of(2)),
    );
    const withTransport = when(differs, [
      whileTrue(i32.isZero(i32.less(i32.load(last), due)), increase(last, -4)),
      when(i32.and(i32.xor(value, listedValue), i32.of(1)), [increase(last, 4), i32.store(last, due)]),
    ]);

    const counts = i32.load(step, Step.counts);
    return [
      start,
      findNext,
      whileTrue(i32.less(time, i32.of(END)), [
        takeChanges,
        findDelay,
        inertial ? withInertia : withTransport,
        findNext,
      ]),
      [i32.store(last, i32.of(END), 4), i32.store(wave, i32.subtract(last, list), List.bytes)],
      addToCount(counts, i64.widen(i32.shiftRight(i32.subtract(last, list), i32.of(2)))),
      addToCount(counts, i64.ones(i64.widen(changed)), 8 * Count.useful),
      // A cycle ends at the first value, inverted by every change up to it.
      [1, 2, 4, 8, 16].map((span) => changed.set(i32.xor(changed, shifted(changed, span)))),
      changed.set(i32.xor(changed, i32.subtract(i32.of(0), i32.load(wave, List.initial)))),
      addToCount(counts, i64.ones(i64.widen(i32.and(changed, i32.load(i32.of(COUNTED))))), 8 * Count.high),
      giveBack(plus(step, statesAt + (byState ? (4 * arity) << arity : 0))),
    ];
  });
}
