import { coneOf, type Literal, type Logic, nodeCount, Op } from '../../netlist/logic.ts';
import { times } from '../../support/lists.ts';
import { I32, I64, V128, type WasmFunction, WORD_BYTES } from '../wasm.ts';
import {
  addToCount,
  type Code,
  doWhile,
  greatest,
  i32,
  i64,
  increase,
  type Local,
  least,
  onesIn,
  plus,
  routine,
  v128,
  when,
  whileTrue,
} from '../wasm-code.ts';
import { Count } from './schedule.ts';

/** Instants are computed this many at a time. A waveform repeats its end words, so that they can be read so too. */
export const GROUP = 4;
export const PADDING: number = (GROUP - 1) * WORD_BYTES;

/**
 * The byte offsets in a waveform, which has a word for each instant. Times count in bytes too: the word of time t
 * is at `origin + t`. `from` is the last time before any lane changes, and `to` is that of the last change.
 * A group may be read at addresses from `low` to `high`; before and after, the words are the same as there.
 */
export const Wave = { from: 0, to: 4, origin: 8, low: 12, high: 16, words: 32 + PADDING } as const;
/** `from` where nothing changes; `to` is then its negative. */
export const NEVER: number = 2 ** 30;

/** The address of the word of lanes that count. */
export const COUNTED = 0;

/** The byte offsets in the record of a step. The addresses of its operands' waveforms come last. */
const Step = { wave: 4, counts: 8, operands: 12 } as const;

/** One output of a cell. */
export interface Gate {
  /** With one output, and the inversions of its operands folded in. */
  readonly logic: Logic;
  readonly delay: number;
  /** A value passes only if it has lasted this many instants. */
  readonly window: number;
}

const same = (a: Code, b: Code): Code => i32.isZero(v128.any(v128.xor(a, b)));

/** Code that computes logic from the words of its inputs, and leaves its output. */
function evaluator(logic: Logic, local: (type: number) => Local): (inputs: readonly Code[]) => Code {
  const values = times(nodeCount(logic), () => local(V128));
  const read = (literal: Literal): Code =>
    literal & 1 ? v128.not(values[literal >> 1]) : values[literal >> 1];
  const used = coneOf(logic);
  const inner = values.map((value, node) => {
    if (node <= logic.inputCount || !used[node]) return [];
    const [op, a, b, c] = logic.nodes.subarray(4 * node, 4 * node + 4);
    if (op === Op.mux) return value.set(v128.select(read(b), read(c), read(a)));
    if (op === Op.xor) return value.set(v128.xor(read(a), read(b)));
    const [first, second] = a & 1 ? [b, a] : [a, b];
    return value.set(second & 1 ? v128.andNot(read(first), read(second ^ 1)) : v128.and(read(a), read(b)));
  });
  return (inputs) => [inputs.map((input, i) => values[i + 1].set(input)), inner, read(logic.outputs[0])];
}

/** The function for the steps of a gate: it writes the output's waveform, counts, and returns the next step. */
export function gateKernel({ logic, delay, window }: Gate): WasmFunction {
  return routine({ parameters: 1, returns: true }, (local, step) => {
    const [wave, from, end, time, at, low] = times(6, () => local(I32));
    const [initial, value, previous, rising, changed] = times(5, () => local(V128));
    const recent = times(window, () => local(V128));
    const rises = local(I64);
    const operands = times(logic.inputCount, () => ({
      origin: local(I32),
      low: local(I32),
      high: local(I32),
      at: local(I32),
    }));
    const evaluate = evaluator(logic, local);
    const pad = (address: Code, word: Code, offset: number): Code =>
      times(GROUP - 1, (i) => v128.store(address, word, offset + i * WORD_BYTES));

    const start = [
      [wave.set(i32.load(step, Step.wave)), from.set(i32.of(NEVER)), end.set(i32.of(-NEVER))],
      operands.map((operand, i) => [
        at.set(i32.load(step, Step.operands + 4 * i)),
        (['origin', 'low', 'high'] as const).map((field) => operand[field].set(i32.load(at, Wave[field]))),
        from.set(least(from, i32.load(at, Wave.from))),
        end.set(greatest(end, i32.load(at, Wave.to))),
      ]),
      initial.set(evaluate(operands.map((operand) => v128.load(operand.low)))),
      [value, ...recent].map((word) => word.set(initial)),
      [
        at.set(plus(wave, Wave.words)),
        low.set(at),
        v128.store(at, initial),
        pad(wave, initial, Wave.words - PADDING),
      ],
    ];

    // Inertia: the output follows once the whole window agrees, and else keeps its value.
    const over = (join: (a: Code, b: Code) => Code): Code => (recent as Code[]).reduce((a, b) => join(a, b));
    const filtered = window === 1 ? recent[0] : v128.or(over(v128.and), v128.and(previous, over(v128.or)));
    // Rises are two windows apart or more, so one count serves for those of several instants.
    const instantsPerCount = window === 1 ? 2 : GROUP;
    const instant = (i: number): Code => [
      recent.slice(1).map((word, age) => recent[age].set(word)),
      recent[window - 1].set(evaluate(operands.map((operand) => v128.load(operand.at, i * WORD_BYTES)))),
      [previous.set(value), value.set(filtered), v128.store(at, value, (i + 1) * WORD_BYTES)],
      rising.set(
        i % instantsPerCount ? v128.or(rising, v128.andNot(value, previous)) : v128.andNot(value, previous),
      ),
      (i + 1) % instantsPerCount ? [] : rises.set(i64.add(rises, onesIn(rising))),
    ];
    const group = [
      operands.map((operand) => [
        operand.at.set(i32.add(operand.origin, time)),
        operand.at.set(greatest(operand.at, operand.low)),
        operand.at.set(least(operand.at, operand.high)),
      ]),
      times(GROUP, instant),
      [time, at].map((each) => increase(each, GROUP * WORD_BYTES)),
    ];
    const simulate = [
      [time.set(plus(from, WORD_BYTES)), increase(end, window * WORD_BYTES)],
      doWhile(group, i32.less(time, end)),
    ];

    const note = (field: keyof typeof Wave, content: Code): Code => i32.store(wave, content, Wave[field]);
    const origin = time;
    const counts = i32.load(step, Step.counts);
    const finish = [
      pad(at, value, WORD_BYTES),
      whileTrue(same(v128.load(low, WORD_BYTES), initial), increase(low, WORD_BYTES)),
      whileTrue(same(v128.load(plus(at, -WORD_BYTES)), value), increase(at, -WORD_BYTES)),
      origin.set(i32.subtract(plus(wave, Wave.words - (delay - window + 1) * WORD_BYTES), from)),
      [note('from', i32.subtract(low, origin)), note('to', i32.subtract(at, origin))],
      [note('origin', origin), note('low', plus(low, -PADDING)), note('high', at)],
      // A glitch is a rise and a fall. What is left is one transition in each lane that ends at a new value.
      [rising.set(v128.andNot(value, initial)), rises.set(i64.subtract(rises, onesIn(rising)))],
      changed.set(v128.xor(value, initial)),
      addToCount(counts, i64.add(i64.add(rises, rises), onesIn(changed))),
      addToCount(counts, onesIn(changed), 8 * Count.useful),
    ];
    const quiet = [
      [note('from', i32.of(NEVER)), note('to', i32.of(-NEVER))],
      [note('low', plus(low, -PADDING)), note('high', plus(low, -PADDING))],
    ];
    const changes = i32.or(i64.differ(rises, i64.of(0)), v128.any(v128.xor(value, initial)));
    return [
      start,
      when(i32.less(from, end), simulate),
      when(changes, finish, quiet),
      value.set(v128.and(value, v128.load(i32.of(COUNTED)))),
      addToCount(counts, onesIn(value), 8 * Count.high),
      plus(step, Step.operands + 4 * operands.length),
    ];
  });
}
