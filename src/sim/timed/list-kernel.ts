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
  type Procedure,
  plus,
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

/**
 * The byte offsets in the header of a waveform: its list, the bytes of room there and of its times, its first value,
 * and a bit for the value at the end of each cycle.
 */
export const List = { address: 0, room: 4, bytes: 8, initial: 12, ends: 16, size: 24 } as const;

/**
 * How a step finds its delays, which follow the operands in its record.
 * - `byMove`: for each row of the truth table and each set of operands that change, the delay, or -1 if the output
 *   stays, and the address of the next row's moves. It is the fastest, but grows with the square of the rows.
 * - `byState`: for each row, one for each operand.
 * - `byValue`: for each value of the output, one for each operand.
 */
export const FORMS = ['byMove', 'byState', 'byValue'] as const;
export type Form = (typeof FORMS)[number];
export const MOST_MOVING_OPERANDS = 3;
export const MOVE_BYTES = 8;

/** The byte offsets in the record of a step. An operand is its header, and whether it is inverted. */
const Step = { wave: 4, counts: 8, table: 12, operands: 16 } as const;
const Operand = { wave: 0, inverted: 4, size: 8 } as const;

interface Reader {
  readonly at: Local;
  readonly next: Local;
  readonly offset: number;
}

/** The variables that the parts of a kernel share. `delay` is negative at an instant at which the output stays. */
interface Scope extends Readonly<Record<'step' | 'table' | 'row' | 'time' | 'delay' | 'initial', Local>> {
  readonly operands: readonly Reader[];
  readonly delaysAt: number;
  local(): Local;
}

/** Code that takes the operands' changes at `time` and sets `delay`, with what comes before and after its loop. */
interface Response {
  readonly start: Code;
  readonly take: Code;
  /** Sets a variable to the header's `ends`. */
  ends(into: Local): Code;
  readonly delayBytes: number;
}

const shifted = (bit: Value, places: number): Value => i32.shiftLeft(bit, i32.of(places));
const spread = (bit: Value): Value => i32.subtract(i32.of(0), bit);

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

function byMove({ step, table, row, time, delay, operands, delaysAt, local }: Scope): Response {
  const move = local();
  const arity = operands.length;
  // Two operands need not wait for the least of their times, and one comparison serves both.
  const ifChanging = (i: number, then: Value, otherwise: Value): Value =>
    arity === 2
      ? i32.select(otherwise, then, (i === 0 ? i32.greater : i32.less)(operands[0].next, operands[1].next))
      : i32.select(then, otherwise, i32.equal(operands[i].next, time));
  const words = operands.map(local);
  const output = (first: number, operand: number, into: Local): Code => {
    if (operand < 0) return into.set(spread(i32.loadByte(table, first)));
    const other = local();
    const chosen = i32.xor(into, i32.and(i32.xor(other, into), words[operand]));
    return [
      output(first, operand - 1, into),
      output(first + (1 << operand), operand - 1, other),
      into.set(chosen),
    ];
  };
  return {
    start: move.set(i32.add(shifted(row, Math.log2(MOVE_BYTES) + arity), plus(step, delaysAt))),
    take: [
      operands.map(({ at }, i) => [
        at.set(ifChanging(i, plus(at, 4), at)),
        move.set(ifChanging(i, plus(move, MOVE_BYTES << i), move)),
      ]),
      [delay.set(i32.load(move)), move.set(i32.load(move, 4))],
    ],
    ends: (into) => [
      operands.map(({ offset }, i) => {
        const ends = i32.load(i32.load(step, offset + Operand.wave), List.ends);
        return words[i].set(i32.xor(spread(i32.load(step, offset + Operand.inverted)), ends));
      }),
      output(0, arity - 1, into),
    ],
    delayBytes: MOVE_BYTES << (2 * arity),
  };
}

function byRow(
  { step, table, row, time, delay, initial, operands, delaysAt, local }: Scope,
  form: Form,
): Response {
  const [value, final, differs, changed, isNext, arcs, arc] = times(7, local);
  const arity = operands.length;
  const takeChanges = [
    operands.map(({ at, next }, i) => [
      isNext.set(i32.equal(next, time)),
      at.set(i32.add(at, shifted(isNext, 2))),
      row.set(i32.xor(row, shifted(isNext, i))),
    ]),
    [value.set(i32.loadByte(i32.add(table, row))), differs.set(i32.xor(value, final)), final.set(value)],
    changed.set(i32.xor(changed, i32.shiftLeft(differs, i32.shiftRight(time, i32.of(CYCLE_BITS))))),
  ];
  // Of the operands that change together, the fastest arc counts. Without its sign, a missing arc is the slowest.
  const findDelay = [
    arcs.set(i32.add(i32.multiply(form === 'byState' ? row : value, i32.of(4 * arity)), step)),
    operands.map(({ next }, i) => [
      arc.set(i32.select(i32.load(arcs, delaysAt + 4 * i), i32.of(-1), i32.equal(next, time))),
      delay.set(i === 0 ? arc : i32.select(arc, delay, i32.below(arc, delay))),
    ]),
    delay.set(i32.or(delay, plus(differs, -1))),
  ];
  return {
    start: final.set(initial),
    take: [takeChanges, findDelay],
    // A cycle ends at the first value, inverted by every change up to it.
    ends: (into) => [
      [1, 2, 4, 8, 16].map((span) => changed.set(i32.xor(changed, shifted(changed, span)))),
      into.set(i32.xor(changed, spread(initial))),
    ],
    delayBytes: (4 * arity) << (form === 'byState' ? arity : 1),
  };
}

/** A change that is still pending is cancelled; else a new one is added. It has no branch, since none could be predicted. */
function withInertia({ time, delay, local }: Scope, last: Local): Code {
  const [due, pending, moved] = times(3, local);
  const [isPending, changes] = [i32.less(time, pending), i32.greater(delay, i32.of(-1))];
  return [
    [due.set(i32.add(time, delay)), i32.store(last, due, 4)],
    [
      moved.set(i32.select(plus(last, -4), plus(last, 4), isPending)),
      due.set(i32.select(time, due, isPending)),
    ],
    [last.set(i32.select(moved, last, changes)), pending.set(i32.select(due, pending, changes))],
  ];
}

/** A change overtakes all that are due no sooner. It is added unless the list then ends at its value. */
function withTransport({ time, delay, local }: Scope, list: Local, last: Local): Code {
  const [due, changes] = times(2, local);
  return when(i32.greater(delay, i32.of(-1)), [
    [due.set(i32.add(time, delay)), increase(changes, 4)],
    whileTrue(i32.isZero(i32.less(i32.load(last), due)), increase(last, -4)),
    when(i32.and(i32.xor(changes, i32.subtract(last, list)), i32.of(4)), [
      increase(last, 4),
      i32.store(last, due),
    ]),
  ]);
}

/**
 * The function for one output of any cell with so many operands. It merges their lists of times, looks the output up,
 * writes its list, counts, and returns the next step.
 */
export function listKernel(arity: number, form: Form, inertial: boolean): Procedure {
  return routine({ parameters: 1 }, (make, step) => {
    const local = (): Local => make('i32');
    const [source, wave, needed, list, last, table, row, time, delay, initial, ends] = times(11, local);
    const operands = times(arity, (i) => ({
      at: local(),
      next: local(),
      offset: Step.operands + i * Operand.size,
    }));
    const delaysAt = Step.operands + arity * Operand.size;
    const scope = { step, table, row, time, delay, initial, operands, delaysAt, local };
    const response = form === 'byMove' ? byMove(scope) : byRow(scope, form);
    const findNext = [
      operands.map(({ at, next }) => next.set(i32.load(at))),
      operands.map(({ next }, i) => time.set(i === 0 ? next : least(next, time))),
    ];
    const start = [
      [needed.set(i32.of(8)), time.set(i32.of(END))],
      operands.map(({ at, offset }, i) => {
        const bit = i32.xor(i32.load(source, List.initial), i32.load(step, offset + Operand.inverted));
        return [
          [
            source.set(i32.load(step, offset + Operand.wave)),
            at.set(plus(i32.load(source, List.address), 4)),
          ],
          [needed.set(i32.add(needed, i32.load(source, List.bytes))), row.set(i32.or(row, shifted(bit, i)))],
        ];
      }),
      [wave.set(i32.load(step, Step.wave)), makeRoom(step, wave, needed, local())],
      [list.set(i32.load(wave, List.address)), last.set(list), table.set(i32.load(step, Step.table))],
      initial.set(i32.loadByte(i32.add(table, row))),
    ];
    const counts = i32.load(step, Step.counts);
    const onesIn = (lanes: Value): Value => i64.ones(i64.widen(i32.and(lanes, i32.load(i32.of(COUNTED)))));
    return [
      [start, response.start, findNext],
      whileTrue(i32.less(time, i32.of(END)), [
        response.take,
        inertial ? withInertia(scope, last) : withTransport(scope, list, last),
        findNext,
      ]),
      [i32.store(last, i32.of(END), 4), i32.store(wave, i32.subtract(last, list), List.bytes)],
      [response.ends(ends), i32.store(wave, ends, List.ends), i32.store(wave, initial, List.initial)],
      addToCount(counts, i64.widen(i32.shiftRight(i32.subtract(last, list), i32.of(2)))),
      addToCount(counts, onesIn(i32.xor(i32.or(shifted(ends, 1), initial), ends)), 8 * Count.useful),
      addToCount(counts, onesIn(ends), 8 * Count.high),
      giveBack(plus(step, delaysAt + response.delayBytes)),
    ];
  });
}
