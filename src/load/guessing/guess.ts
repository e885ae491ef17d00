import { isDeepStrictEqual } from 'node:util';
import { simulationObstacle } from '../../netlist/clocks.ts';
import type { Netlist, Port } from '../../netlist/netlist.ts';
import type { Expression } from '../../spec/expression/tree.ts';
import { sum, times } from '../../support/lists.ts';
import { settingsOf } from '../fitting/handshake.ts';
import { fieldsOf } from '../fitting/layouts.ts';
import { mayBePin, usualLevel } from '../fitting/pins.ts';
import { anyLength, Rig, type Setting } from '../fitting/rig.ts';
import { unusedWords } from '../fitting/trial.ts';
import { findArithmetic, findModulusOnPort, findQuotient } from './arithmetic.ts';
import { Bench, type Finding, isExact, likeliest } from './bench.ts';
import { channelsOf } from './channels.ts';
import { asComparator, findRelation, findResidueComparator, findSign } from './comparators.ts';
import { asForward, findReverse, residuesIn, residuesOut } from './converters.ts';

/** What a design appears to compute. It is only a guess until it has been verified. */
export interface Guess {
  /** In words, such as "an adder modulo 7". */
  readonly kind: string;
  /** As text that `--spec` takes. */
  readonly spec: string;
  /** As in `--ports`. */
  readonly pairs: ReadonlyMap<string, string>;
  readonly moduli?: readonly bigint[];
  /** Whether it passed every probe. */
  readonly isExact: boolean;
  /** Outputs that look as if they belong to those which were identified, and fit nothing. */
  readonly unexplained: readonly string[];
}

export interface GuessOptions {
  readonly tied?: Setting['tied'];
  /** Over the file's own ports. */
  readonly assumed?: readonly Expression[];
  readonly latency?: number;
}

/** No guess is made at a design with more words than this on a side, or more bits in one. */
const [MOST_WORDS, MOST_BITS] = [128, 8192];
/** So many settings of the pins are tried, and so many outputs may fit nothing before the rest are given up. */
const [MOST_SETTINGS, MOST_MISSES] = [4, 4];

/** Finds out from probes what a netlist computes, if it is one of the usual functions of RNS hardware. */
export function guessSpec(
  netlist: Netlist,
  { tied = new Map(), assumed = [], latency }: GuessOptions = {},
): Guess | undefined {
  const free = unusedWords(netlist.inputs, new Set(tied.keys()));
  const isLarge = (ports: readonly Port[]): boolean =>
    ports.length > MOST_WORDS || ports.some(({ nets }) => nets.length > MOST_BITS);
  if (isLarge(free) || isLarge(netlist.outputs) || simulationObstacle(netlist) !== undefined)
    return undefined;
  const rig = new Rig(netlist);
  // A one-bit input of a clocked design is first taken for a pin, and then for data.
  const likely = free.filter((port) => mayBePin(port, rig.isClocked));
  const named = likely.filter((port) => usualLevel(port) !== undefined);
  let nearest: Guess | undefined;
  for (const pins of named.length < likely.length ? [named, likely] : [likely]) {
    const inputs = free.filter((port) => !pins.includes(port));
    if (inputs.length === 0) continue;
    for (const setting of settingsOf(rig, tied, pins, inputs).slice(0, MOST_SETTINGS)) {
      const bench = new Bench(rig, { ...setting, cycles: latency ?? setting.cycles }, assumed);
      const settles = (port: Port): boolean =>
        latency !== undefined || setting.latencies.get(port) !== Infinity;
      const guess = guessOn(bench, inputs, netlist.outputs.filter(settles));
      const held = guess && { ...guess, pairs: new Map([...guess.pairs, ...setting.levels]) };
      if (held?.isExact) return held;
      nearest ??= held;
    }
  }
  return nearest;
}

function guessOn(bench: Bench, inputs: readonly Port[], outputs: readonly Port[]): Guess | undefined {
  let nearest: Guess | undefined;
  for (const [ins, outs] of layoutsFor(bench, inputs, outputs)) {
    const sources = sourcesOf(bench, ins, outs);
    const live = outs.filter((port) => (sources.get(port) as Port[]).length > 0);
    const guess = joined(findingsFor(bench, live, sources), ins, live);
    if (guess?.isExact && guess.unexplained.length === 0) return guess;
    nearest ??= guess;
  }
  return nearest;
}

/** Channels side by side; the ports as they are; then, where there is one bus each way, with operands or residues cut from it. */
function* layoutsFor(
  bench: Bench,
  inputs: readonly Port[],
  outputs: readonly Port[],
): Generator<(readonly Port[])[]> {
  const wide = outputs.filter(({ nets }) => nets.length > 1);
  // Taken whole, such buses would pass for their lowest channel.
  const channels = wide.length === 1 && inputs.length > 1 ? channelsOf(bench, inputs, wide[0]) : undefined;
  if (channels) yield channels;
  yield [inputs, outputs];
  if (inputs.length !== 1 || wide.length !== 1) return;
  const [[input], [output]] = [inputs, wide];
  const half = input.nets.length / 2;
  const cuts = [
    [residuesIn(bench, input, output), wide],
    [inputs, residuesOut(bench, input, output)],
    [Number.isInteger(half) ? fieldsOf(input, [half, half]) : inputs, wide],
  ];
  const areWords = (words: readonly Port[]): boolean =>
    words.filter(({ nets }) => nets.length === 1).length <= 1;
  yield* cuts.filter((cut) => cut.flat().length > 2 && cut.every(areWords));
}

/** For each output, the inputs that were seen to change it. */
function sourcesOf(bench: Bench, inputs: readonly Port[], outputs: readonly Port[]): Map<Port, Port[]> {
  const draw = ({ nets }: Port, i: number): bigint =>
    i % 8 === 0 ? 0n : i % 2 ? bench.random.bits(nets.length) : anyLength(bench.random, nets.length);
  const rows = times(128, (i) => inputs.map((port) => draw(port, i)));
  const before = bench.probe(inputs, rows, outputs);
  const after = inputs.map((port, at) =>
    bench.probe(
      inputs,
      rows.map((row, i) => row.with(at, draw(port, i + 1))),
      outputs,
    ),
  );
  const changes = (input: number, output: number): boolean =>
    after[input][output].some((value, i) => value !== before[output][i]);
  return new Map(outputs.map((port, output) => [port, inputs.filter((_, input) => changes(input, output))]));
}

function findingsFor(bench: Bench, outputs: readonly Port[], sources: ReadonlyMap<Port, Port[]>): Finding[] {
  const flags = outputs.filter(({ nets }) => nets.length === 1);
  const comparator =
    flags.length > 0
      ? findResidueComparator(bench, [...new Set(flags.flatMap((flag) => sources.get(flag) ?? []))], flags)
      : undefined;
  if (comparator) return [comparator];
  const findings: Finding[] = [];
  const missed: Port[] = [];
  function* attempts(output: Port): Generator<Finding> {
    const finders = [findRelation, findReverse, findArithmetic, findModulusOnPort, findSign];
    for (const find of finders) yield* [find(bench, sources.get(output) as Port[], output) ?? []].flat();
  }
  for (const output of outputs) {
    const finding = missed.length < MOST_MISSES ? likeliest(attempts(output)) : undefined;
    if (finding) findings.push(finding);
    if (!finding || !isExact(finding.fit)) missed.push(output);
  }
  for (const output of missed.slice(0, MOST_MISSES)) {
    const others = findings.filter((each) => each.outputs[0] !== output);
    const quotient = findQuotient(bench, output, others);
    if (quotient && (isExact(quotient.fit) || others.length === findings.length))
      findings.splice(0, findings.length, ...others, quotient);
  }
  // A word of a carry-save pair is often the result itself, and is no faulty copy of it.
  const isCopy = (each: Finding): boolean =>
    !isExact(each.fit) &&
    findings.some(({ fit, residue }) => isExact(fit) && residue && isDeepStrictEqual(residue, each.residue));
  return findings.filter((each) => !isCopy(each));
}

/** One spec for all the findings: a named one if that says as much. */
function joined(
  findings: readonly Finding[],
  inputs: readonly Port[],
  outputs: readonly Port[],
): Guess | undefined {
  const bitsOf = (ports: readonly Port[]): number => sum(ports.map(({ nets }) => nets.length));
  const known = findings.flatMap((each) => each.outputs);
  // Any logic has a few outputs that are an input's low bits, or the sum of two bits.
  const isTelling = ({ kind, outputs }: Finding): boolean =>
    kind !== 'a wire' && (bitsOf(outputs) > 1 || !/modulo 2$/.test(kind));
  if (!findings.some(isTelling) || 3 * bitsOf(known) < bitsOf(outputs)) return undefined;
  const whole = findings.length === 1 ? findings[0] : (asForward(findings) ?? asComparator(findings));
  const stem = ({ name }: Port): string => name.replace(/[\d_]*(\[.*\])?$/, '');
  const isForward = findings.length > 1 && findings.every((each) => each.inputs.length === 1 && each.residue);
  const strays = outputs.filter(
    (port) => !known.includes(port) && (isForward || known.some((each) => stem(each) === stem(port))),
  );
  const common = {
    isExact: findings.every(({ fit }) => isExact(fit)),
    unexplained: strays.map(({ name }) => name),
  };

  if (whole?.named && inputs.every((port) => whole.inputs.includes(port))) {
    const pairs = new Map(Array.from(whole.named.wiring, ([name, word]) => [name, word.name]));
    if (pairs.has('gt') && !pairs.has('eq')) pairs.set('eq', 'none');
    return { ...common, kind: whole.kind, spec: whole.named.text, pairs };
  }
  const claims = findings.flatMap(({ claim }) => claim ?? []);
  if (claims.length < findings.length) return undefined;
  const where = [...new Set(claims.flatMap((claim) => claim.where))].join(' and ');
  const kinds = whole ? [whole.kind] : [...new Set(findings.map(({ kind }) => kind))];
  const moduli = [...new Set(findings.flatMap((each) => each.moduli ?? []))];
  return {
    ...common,
    kind: kinds.length > 3 ? `${kinds[0]}, and ${kinds.length - 1} more` : kinds.join(', and '),
    spec: claims.map(({ holds }) => holds).join(' and ') + (where && ` where ${where}`),
    pairs: new Map(),
    moduli: moduli.length > 0 ? moduli : undefined,
  };
}
