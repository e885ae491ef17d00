import { findPort } from '../../formats/vectors/port-values.ts';
import type { Port } from '../../netlist/netlist.ts';
import { decode, encode, meets, type PortShape, type Spec, type Values } from '../../spec/spec.ts';
import { sum } from '../../support/lists.ts';
import { trialOperations } from './judge.ts';
import type { Rig, Setting } from './rig.ts';

/** For ports of a spec, by name, the bits of the file that stand for them. */
export type Wiring = ReadonlyMap<string, Port>;

/** What is known of a pairing, and the words from which the rest is to be chosen. */
export interface Choice {
  readonly fixed: Wiring;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  /** The outputs of the spec that are to be paired, or are. */
  readonly wanted: readonly PortShape[];
}

export interface Pairing {
  readonly wiring: Wiring;
  /** The share of the trials that pass, plus the share of the outputs that have their value. */
  readonly score: number;
}

export const PERFECT = 2;
const TRIALS = 32;
/** So many pairings of the first ports are carried on. */
const BEAM = 12;

/** Some trials: operands, their values on the ports, and the outputs that are due. */
interface Trials {
  readonly operations: readonly Values[];
  readonly ports: readonly Values[];
  readonly due: readonly Values[];
}

/**
 * Pairs the ports of a spec one at a time, each on inputs in which those still to come are 0. So n residues take
 * about n^2 runs, and not n!. Among equals, a port of the same name wins, and then the first.
 */
export class Pairer {
  private readonly all: readonly Values[];
  private readonly stages = new Map<string, Trials>();

  constructor(
    private readonly rig: Rig,
    private readonly spec: Spec,
  ) {
    this.all = trialOperations(spec, TRIALS).operations;
  }

  /** Undefined if the widths allow no pairing. */
  best(setting: Setting, choice: Choice): Pairing | undefined {
    // The widest first, since they have the least choice; and channel by channel, since one channel alone can be judged.
    const open = this.spec.operands
      .flatMap(({ ports }) => ports.map((port, channel) => ({ ...port, channel })))
      .filter(({ name }) => !choice.fixed.has(name))
      .sort((a, b) => b.width - a.width || a.channel - b.channel);
    let beam = [choice.fixed];
    for (const [i, port] of open.entries()) {
      const trials = this.trialsWithout(open.slice(i + 1));
      const scored = beam
        .flatMap((wiring) =>
          wordsFor(port, choice.inputs, wiring).map((word) => new Map(wiring).set(port.name, word)),
        )
        .map((wiring) => ({ wiring, score: this.judge(setting, wiring, choice, trials)?.score ?? 0 }))
        .sort((a, b) => b.score - a.score);
      const kept = scored[0]?.score === PERFECT ? scored.filter(({ score }) => score === PERFECT) : scored;
      beam = kept.slice(0, BEAM).map(({ wiring }) => wiring);
    }
    return beam.length > 0 ? this.judge(setting, beam[0], choice, this.trialsWithout([])) : undefined;
  }

  private trialsWithout(zero: readonly PortShape[]): Trials {
    const { spec } = this;
    const key = zero.map(({ name }) => name).join();
    if (!this.stages.has(key)) {
      const zeros = Object.fromEntries(zero.map(({ name }) => [name, 0n]));
      const operations =
        zero.length === 0
          ? this.all
          : this.all
              .slice(0, 1.5 * TRIALS)
              .map((each) => decode(spec, { ...encode(spec, each), ...zeros }))
              .filter((each) => each !== undefined);
      this.stages.set(key, {
        operations,
        ports: operations.map((operands) => encode(spec, operands)),
        due: operations.map((operands) => spec.reference(operands, () => operands)),
      });
    }
    return this.stages.get(key) as Trials;
  }

  /** Runs the trials, and gives each open output the word that most often has its value. */
  private judge(
    setting: Setting,
    inputs: Wiring,
    choice: Choice,
    { operations, ports, due }: Trials,
  ): Pairing | undefined {
    const { spec } = this;
    const drives = [...inputs]
      .filter(([name]) => name in (ports[0] ?? {}))
      .map(([name, word]) => [word, ports.map((values) => values[name])] as const);
    const words = [...choice.outputs, ...choice.wanted.flatMap(({ name }) => choice.fixed.get(name) ?? [])];
    const columns = this.rig.probe(setting, drives, words);
    const columnOf = (word: Port): bigint[] => columns[words.indexOf(word)];
    const share = (test: (trial: number) => boolean): number =>
      operations.filter((_, trial) => test(trial)).length / Math.max(1, operations.length);

    const offers = choice.wanted.flatMap((port) => {
      const fixed = choice.fixed.get(port.name);
      return (fixed ? [fixed] : wordsFor(port, choice.outputs, new Map())).map((word) => ({
        name: port.name,
        word,
        agreement: share((trial) => columnOf(word)[trial] === due[trial][port.name]),
      }));
    });
    const taken: typeof offers = [];
    for (const offer of offers.sort((a, b) => b.agreement - a.agreement))
      if (!taken.some(({ name, word }) => name === offer.name || word === offer.word)) taken.push(offer);
    // Only a flag may be missing, as eq is from many comparators.
    const missing = choice.wanted.filter(({ name }) => !taken.some((offer) => offer.name === name));
    if (
      taken.length === 0 ||
      missing.some(({ width }) => width > 1 || spec.outputs.some((port) => port.width > 1))
    )
      return undefined;

    const outputsIn = (trial: number): Values =>
      Object.fromEntries(taken.map(({ name, word }) => [name, columnOf(word)[trial]]));
    const passed = share((trial) => meets(spec, operations[trial], outputsIn(trial), due[trial]));
    const agreement = passed === 1 ? 1 : sum(taken.map((offer) => offer.agreement)) / taken.length;
    return {
      wiring: new Map([...inputs, ...taken.map(({ name, word }) => [name, word] as const)]),
      score: passed + agreement,
    };
  }
}

/** The unused words that are wide enough for a port: one of its name first, then the narrowest. */
function wordsFor({ name, width }: PortShape, words: readonly Port[], used: Wiring): Port[] {
  const namesake = findPort(words, name);
  const taken = new Set(used.values());
  return words
    .filter((word) => word.nets.length >= width && !taken.has(word))
    .sort((a, b) => Number(b === namesake) - Number(a === namesake) || a.nets.length - b.nets.length);
}
