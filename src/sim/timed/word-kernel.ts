import { coneOf, type Literal, type Logic, nodeCount, Op } from '../../netlist/logic/logic.ts';
import { times } from '../../support/lists.ts';
import { I32, V128, type WasmFunction } from '../kernel/wasm.ts';
import {
  type Code,
  i32,
  increase,
  type Local,
  least,
  plus,
  routine,
  v128,
  whileTrue,
} from '../kernel/wasm-code.ts';
import { NEVER, Step, type WaveWriter, type Words, waveWriter, wordAt } from './word-waveform.ts';

/** One output of a cell. */
export interface Gate {
  /** With one output, and the inversions of its operands folded in. */
  readonly logic: Logic;
  readonly delay: number;
  /** A value passes only if it lasts this many ticks. */
  readonly window: number;
  /** How many SIMD words a value has. */
  readonly words: number;
}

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

/**
 * Inertia. The waveform holds the gate's function at each time that an operand changes. This writes the output over
 * it: a lane takes a new value only if all entries in the window agree on it.
 */
function filter(wave: WaveWriter, { delay, window, words }: Gate, local: (type: number) => Local): Code {
  const [time, at, ahead] = times(3, () => local(I32));
  const flips = times(words, () => local(V128));
  const differing = (entry: Local, word: number): Code =>
    v128.xor(wave.current[word], v128.load(entry, wordAt(word)));
  return [
    [wave.last.set(wave.first), at.set(wave.first), time.set(i32.load(at))],
    whileTrue(i32.less(time, i32.of(NEVER)), [
      [increase(at, wordAt(words)), ahead.set(at)],
      flips.map((lanes, word) => lanes.set(differing(at, word))),
      whileTrue(i32.less(i32.load(ahead), plus(time, window)), [
        increase(ahead, wordAt(words)),
        flips.map((lanes, word) => lanes.set(v128.and(lanes, differing(ahead, word)))),
      ]),
      wave.append(plus(time, delay), (word) => v128.xor(wave.current[word], flips[word])),
      time.set(i32.load(at)),
    ]),
  ];
}

/**
 * The function for the steps of a gate, whose records end with the addresses of their operands' waveforms. It merges
 * those, writes the output's, counts, and returns the next step.
 */
export function gateKernel(gate: Gate): WasmFunction {
  const { logic, delay, window, words } = gate;
  const size = wordAt(words);
  return routine({ parameters: 1, returns: true }, (local, step) => {
    const wave = waveWriter(step, words, local);
    const time = local(I32);
    const operands = times(logic.inputCount, () => ({ at: local(I32), until: local(I32) }));
    const evaluate = evaluator(logic, local);
    const output: Words = (word) => evaluate(operands.map(({ at }) => v128.load(at, wordAt(word))));
    const findNext = [
      time.set(i32.of(NEVER)),
      operands.map(({ at, until }, i) => [until.set(i32.load(at)), time.set(i ? least(time, until) : until)]),
    ];
    const atEachChange = (body: Code): Code => [
      findNext,
      whileTrue(i32.less(time, i32.of(NEVER)), [
        operands.map(({ at, until }) => at.set(i32.select(plus(at, size), at, i32.equal(until, time)))),
        body,
        findNext,
      ]),
    ];
    const appendUnfiltered = [
      [i32.store(wave.last, time), increase(wave.last, size)],
      times(words, (word) => v128.store(wave.last, output(word), wordAt(word))),
    ];
    return [
      operands.map(({ at }, i) => at.set(i32.load(step, Step.rest + 4 * i))),
      wave.begin(output),
      window === 1
        ? atEachChange(wave.append(plus(time, delay), output))
        : [atEachChange(appendUnfiltered), i32.store(wave.last, i32.of(NEVER)), filter(wave, gate, local)],
      wave.end(),
      plus(step, Step.rest + 4 * operands.length),
    ];
  });
}
