import type { Literal } from '../../../netlist/logic/logic.ts';
import { sum as total } from '../../../support/lists.ts';
import { type Node, nodeOf } from '../graph.ts';
import { centred, commonDivisor, magnitude } from './arithmetic.ts';
import {
  CONSTANT,
  type Fact,
  factorsOf,
  type Monomial,
  monomialOf,
  type Polynomial,
  spanOf,
} from './polynomial.ts';
import type { Row } from './rows.ts';

/** Where a node stands in the word that it belongs to. */
export type Places = ReadonlyMap<Node, { readonly bits: readonly Literal[]; readonly index: number }>;

/** Monomials that the facts only ever use together, as `members`. That sum has these weights, by fact. */
export interface Group {
  readonly members: Polynomial;
  readonly weights: ReadonlyMap<number, bigint>;
}

/** Past this many groups in proportion, they become one even if their sum has gaps. */
const MOST_APART = 8;

/** The monomials with one factor a place lower in its word, and how many times more this one should weigh. */
function* halves(monomial: Monomial, places: Places): Generator<[Monomial, bigint]> {
  const factors = factorsOf(monomial);
  for (const [i, node] of factors.entries()) {
    const place = places.get(node);
    if (!place || place.index === 0) continue;
    const [own, below] = [place.bits[place.index], place.bits[place.index - 1]];
    yield [monomialOf(factors.with(i, nodeOf(below))), (own ^ below) & 1 ? -2n : 2n];
  }
}

/** Slices of words: monomials whose weights double from one to the next in every fact, up to that fact's modulus. */
export function slicesOf(facts: readonly Pick<Fact, 'sum' | 'modulus'>[], places: Places): Group[] {
  const columns = new Map<Monomial, Map<number, bigint>>();
  for (const [i, { sum, modulus }] of facts.entries()) {
    for (const [monomial, given] of sum) {
      const weight = modulus ? centred(given, modulus) : given;
      if (monomial !== CONSTANT && weight !== 0n)
        columns.set(monomial, (columns.get(monomial) ?? new Map()).set(i, weight));
    }
  }
  const byHeight = [...columns]
    .map(([monomial, weights]) => ({
      monomial,
      weights,
      height: total(factorsOf(monomial).map((node) => places.get(node)?.index ?? 0)),
    }))
    .sort((a, b) => a.height - b.height);

  const groups = new Map<Monomial, Group>();
  for (const { monomial, weights } of byHeight) {
    const fits = (group: Group, share: bigint): boolean =>
      [...weights.keys()].every((i) => group.weights.has(i)) &&
      [...group.weights].every(([i, weight]) => {
        const [gap, modulus] = [(weights.get(i) ?? 0n) - share * weight, facts[i].modulus];
        return (modulus ? gap % modulus : gap) === 0n;
      });
    for (const [half, factor] of halves(monomial, places)) {
      const group = groups.get(half);
      const share = factor * (group?.members.get(half) ?? 0n);
      if (!group || !fits(group, share)) continue;
      group.members.set(monomial, share);
      groups.set(monomial, group);
      break;
    }
    if (!groups.has(monomial)) groups.set(monomial, { members: new Map([[monomial, 1n]]), weights });
  }
  return [...new Set(groups.values())];
}

/** Joins the groups whose weights are in one proportion in all facts. */
function joinProportional(groups: readonly Group[]): Group[] {
  const alike = new Map<string, { group: Group; size: bigint }[]>();
  for (const group of groups) {
    const [first] = group.weights.values();
    const size = commonDivisor(group.weights.values()) * (first < 0n ? -1n : 1n);
    const key = [...group.weights].map(([i, weight]) => `${i}:${(weight / size).toString(16)}`).join();
    if (!alike.has(key)) alike.set(key, []);
    alike.get(key)?.push({ group, size });
  }
  const join = (parts: readonly { group: Group; size: bigint }[]): Group => {
    if (parts.length === 1) return parts[0].group;
    const unit = commonDivisor(parts.map(({ size }) => size));
    const members: Polynomial = new Map();
    for (const { group, size } of parts)
      for (const [each, share] of group.members) members.set(each, (share * size) / unit);
    const [{ group, size }] = parts;
    return {
      members,
      weights: new Map([...group.weights].map(([i, weight]) => [i, (weight * unit) / size])),
    };
  };
  return [...alike.values()].flatMap((parts) => {
    const runs: (typeof parts)[] = [];
    let reach = 0n;
    for (const part of parts.sort((a, b) => Number(magnitude(a.size) - magnitude(b.size)))) {
      const [size, unit] = [magnitude(part.size), magnitude(runs.at(-1)?.[0].size ?? 0n)];
      if (unit === 0n || size % unit !== 0n || size > reach + unit) {
        runs.push([]);
        reach = 0n;
      }
      runs[runs.length - 1].push(part);
      const { low, high } = spanOf(part.group.members);
      reach += size * (high - low);
    }
    return runs.length > MOST_APART ? [join(parts)] : runs.map(join);
  });
}

/**
 * Facts about bits as rows over a few integers: one for each group, which may take any value in its span, and one for
 * each modulus. Bits that meet the facts give integers that meet the rows, so rows with no solution refute the facts.
 */
export function asRows(facts: readonly Fact[], places: Places): { rows: Row[]; groups: Group[] } {
  const groups = joinProportional(slicesOf(facts, places));
  const rows = facts.map(({ sum, low, high }): Row => {
    const constant = sum.get(CONSTANT) ?? 0n;
    return { weights: new Map(), low: low - constant, high: high - constant };
  });
  for (const [unknown, { weights }] of groups.entries())
    for (const [i, weight] of weights) rows[i].weights.set(unknown, weight);
  for (const [i, { modulus }] of facts.entries())
    if (modulus) rows[i].weights.set(groups.length + i, modulus);
  const spans = groups.map(({ members }, unknown) => ({
    weights: new Map([[unknown, 1n]]),
    ...spanOf(members),
  }));
  return { rows: [...spans, ...rows], groups };
}

/** Values of the members that give a group its value, or come near it. */
export function spelled({ members }: Group, value: bigint): [Monomial, boolean][] {
  let left = value - spanOf(members).low;
  return [...members]
    .sort(([, a], [, b]) => Number(magnitude(b) - magnitude(a)))
    .map(([monomial, share]) => {
      const isTaken = magnitude(share) <= left;
      if (isTaken) left -= magnitude(share);
      return [monomial, isTaken === share > 0n];
    });
}
