import type { Port } from '../../netlist/netlist.ts';
import { gcd, pow2, product } from '../../rns/integers.ts';
import { fromResidues } from '../../rns/moduli.ts';
import { compare, sign } from '../../spec/families.ts';
import { times } from '../../support/lists.ts';
import { type Bench, type Finding, isNear, likeliest } from './bench.ts';
import { moduliText, numbered, setText } from './converters.ts';
import { specialModuli } from './moduli.ts';

const RELATIONS = [
  [0, '>', 1],
  [1, '>', 0],
  [0, '=', 1],
  [0, '>=', 1],
  [1, '>=', 0],
  [0, '!=', 1],
] as const;
const MOST_CHANNELS = 12;
const MOST_STEPS = 300;
const MOST_SETS = 4000;
const PROBES = 48;

/** A flag that compares two binary words. */
export function findRelation(bench: Bench, inputs: readonly Port[], output: Port): Finding | undefined {
  if (inputs.length !== 2 || output.nets.length > 1) return undefined;
  function* findings(): Generator<Finding> {
    for (const isSigned of [false, true]) {
      const names = inputs.map((word) => (isSigned ? `signed(${bench.text(word)})` : bench.text(word)));
      for (const [a, relation, b] of RELATIONS) {
        const claim = { holds: `${bench.text(output)} = (${names[a]} ${relation} ${names[b]})`, where: [] };
        const fit = bench.fitOfClaim(claim);
        // Much logic that is no comparator agrees with one on three inputs in four.
        if (isNear(fit) && fit.failing < 0.1)
          yield {
            kind: `a comparator${isSigned ? ' of signed words' : ''}`,
            inputs: [inputs[a], inputs[b]],
            outputs: [output],
            relation: isSigned ? undefined : relation,
            claim,
            fit,
          };
      }
    }
  }
  return likeliest(findings());
}

/** The flags gt and eq of two unsigned words of one width, as one comparator. */
export function asComparator(findings: readonly Finding[]): Finding | undefined {
  const [gt, eq] = ['>', '='].map((wanted) => findings.find(({ relation }) => relation === wanted));
  if (findings.length !== 2 || !gt || !eq) return undefined;
  const [a, b] = gt.inputs;
  if (a.nets.length !== b.nets.length || !eq.inputs.every((word) => gt.inputs.includes(word)))
    return undefined;
  const wiring = new Map(Object.entries({ a, b, gt: gt.outputs[0], eq: eq.outputs[0] }));
  return { ...gt, named: { text: `compare:width=${a.nets.length}`, wiring } };
}

/** gt, and perhaps eq, of two numbers that are given as residues. */
export function findResidueComparator(
  bench: Bench,
  inputs: readonly Port[],
  flags: readonly Port[],
): Finding | undefined {
  const channels = inputs.length / 2;
  if (channels < 2 || channels > MOST_CHANNELS || !Number.isInteger(channels)) return undefined;
  const row = (...set: (readonly [Port, bigint])[]): bigint[] =>
    inputs.map((word) => set.find(([port]) => port === word)?.[1] ?? 0n);
  // A residue of 1 makes its number greater than 0.
  const alone = bench.probe(inputs, [row(), ...inputs.map((word) => row([word, 1n]))], flags);
  const ones = (column: readonly bigint[]): number => column.filter(Boolean).length;
  const at = alone.findIndex((column) => column[0] === 0n && ones(column) === channels);
  if (at < 0) return undefined;
  const [gt, eq] = [flags[at], flags[alone.findIndex((column) => column[0] === 1n && ones(column) === 1)]];
  const sides = [1n, 0n].map((value) => inputs.filter((_, i) => alone[at][i + 1] === value));
  const greater = (...pairs: (readonly [Port, bigint, Port, bigint])[]): boolean[] =>
    bench
      .probe(
        inputs,
        pairs.map(([p, u, q, v]) => row([p, u], [q, v])),
        [gt],
      )[0]
      .map(Boolean);

  // The numbers with one residue of 1 have the same order on both sides, which pairs the channels.
  const wins = sides[0].map((p) => greater(...sides[1].map((q) => [p, 1n, q, 1n] as const)));
  const a = sides[0];
  const b = wins.map((own) => {
    const rank = own.filter(Boolean).length;
    return sides[1].find((_, j) => wins.filter((each) => !each[j]).length === rank + 1);
  });
  if (new Set(b).size < channels || b.some((word, i) => word?.nets.length !== a[i].nets.length))
    return undefined;
  const paired = b as Port[];

  const options = a.map((p, i) =>
    channelModuli(p.nets.length, (pairs) => greater(...pairs.map(([u, v]) => [p, u, paired[i], v] as const))),
  );
  const rows = times(PROBES, () => [...a, ...paired].map((word) => validValue(bench, word)));
  const [results] = bench.probe([...a, ...paired], rows, [gt]);
  const moduli = bestSet(
    options,
    results,
    (number, i) => number(rows[i].slice(0, channels)) > number(rows[i].slice(channels)),
  );
  const wiring = new Map([
    ...numbered('a', a),
    ...numbered('b', paired),
    ['gt', gt],
    ...(eq ? [['eq', eq] as const] : []),
  ]);
  const findings = moduli.map((set) => ({
    kind: `a comparator for ${setText(set)}`,
    inputs,
    outputs: eq ? [gt, eq] : [gt],
    named: { text: `compare:moduli=${moduliText(set)}`, wiring },
    fit: bench.fitOf(compare(set), wiring),
  }));
  return likeliest(findings.filter(({ fit }) => isNear(fit)));
}

/** A flag that says whether the number with these residues is in the upper half of its range. */
export function findSign(bench: Bench, inputs: readonly Port[], output: Port): Finding | undefined {
  if (inputs.length < 2 || inputs.length > MOST_CHANNELS || output.nets.length > 1) return undefined;
  const rows = times(PROBES, () => inputs.map((word) => validValue(bench, word)));
  const [results] = bench.probe(inputs, rows, [output]);
  const options = inputs.map(({ nets }) => usualModuli(nets.length));
  const wiring = new Map([...numbered('x', inputs), ['negative', output]]);
  const findings = bestSet(options, results, (number, i, range) => 2n * number(rows[i]) >= range).map(
    (set) => ({
      kind: `a sign detector for ${setText(set)}`,
      inputs,
      outputs: [output],
      named: { text: `sign:moduli=${moduliText(set)}`, wiring },
      fit: bench.fitOf(sign(set), wiring),
    }),
  );
  return likeliest(findings.filter(({ fit }) => isNear(fit) && fit.failing < 0.1));
}

/** A residue that is valid for any modulus which fills the port. */
const validValue = (bench: Bench, { nets }: Port): bigint => bench.random.below(pow2(nets.length - 1) + 1n)();

/** A modulus, and where it is known, what the product of the others must be modulo it. */
interface Option {
  readonly m: bigint;
  readonly others?: bigint;
}

/** The special moduli of a width, and for a small width all. */
function usualModuli(width: number): Option[] {
  const all = width <= 5 ? times(2 ** (width - 1), (i) => pow2(width) - BigInt(i)) : [];
  return [...new Set([...specialModuli(width), ...all])].map((m) => ({ m }));
}

/**
 * With the other residues 0, a residue v stands for the share (v u mod m) / m of the range, for some u. Among those
 * shares, the sum of the v with the least and the v with the greatest is the next to set a record, until that sum is
 * m (the three-distance theorem). The last v with the least share is the inverse of u.
 */
function channelModuli(
  width: number,
  greater: (pairs: readonly (readonly [bigint, bigint])[]) => boolean[],
): Option[] {
  let [least, greatest] = [1n, 1n];
  for (let step = 0; least + greatest <= pow2(width - 1); step++) {
    if (step === MOST_STEPS) return usualModuli(width);
    const [isLeast] = greater([[least, least + greatest]]);
    if (isLeast) least += greatest;
    else greatest += least;
  }
  const beyond = times(MOST_STEPS, BigInt).flatMap((more) => [
    { m: least + greatest + more * least, others: least },
    { m: least + greatest + more * greatest, others: least + more * greatest },
  ]);
  return [...specialModuli(width).map((m) => ({ m })), ...beyond.filter(({ m }) => m <= pow2(width))];
}

type Predict = (number: (residues: readonly bigint[]) => bigint, probe: number, range: bigint) => boolean;

/** The few coprime sets, of one option for each port, that predict the most results. */
function bestSet(options: readonly Option[][], results: readonly bigint[], predict: Predict): bigint[][] {
  const scored = new Map<string, { set: bigint[]; wrong: number }>();
  let [steps, tried] = [0, 0];
  const extend = (chosen: readonly Option[]): void => {
    if (steps++ > 25 * MOST_SETS || tried > MOST_SETS) return;
    if (chosen.length < options.length) {
      for (const option of options[chosen.length])
        if (chosen.every(({ m }) => gcd(m, option.m) === 1n)) extend([...chosen, option]);
      return;
    }
    const set = chosen.map(({ m }) => m);
    const range = product(set);
    if (chosen.some(({ m, others }) => others !== undefined && (range / m) % m !== others % m)) return;
    const number = fromResidues(set);
    let wrong = 0;
    for (let i = 0; i < results.length && wrong <= PROBES / 6; i++)
      if (predict(number, i, range) !== (results[i] === 1n)) wrong++;
    if (wrong <= PROBES / 6) scored.set(set.join(), { set, wrong });
    tried++;
  };
  extend([]);
  return [...scored.values()]
    .sort((a, b) => a.wrong - b.wrong)
    .slice(0, 4)
    .map(({ set }) => set);
}
