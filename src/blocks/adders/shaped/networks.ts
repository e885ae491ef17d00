import { chunks, times } from '../../../support/lists.ts';
import { earliestTimes, FIXED, joinSpans, type Span, SpanGraph, type Times } from './spans.ts';

/** The carry out of each column that is wanted. */
export type Network = readonly (Span | undefined)[];

/** Networks from the fastest to the smallest: each is `slack` gate delays slower than it could be. */
export type Family = (slack: number) => Network;

/** For each column, how long before the end its carry is needed; undefined if it is not. */
export type Leads = readonly (number | undefined)[];

/** Finding the earliest times takes the cube of the width. Wider adders pair their columns first. */
const WIDEST = 96;

const by = (generate: number): Times => ({ generate, propagate: Infinity });

function finishOf(earliest: readonly (readonly Times[])[], leads: Leads): number {
  return Math.max(0, ...leads.map((lead, i) => (lead === undefined ? 0 : earliest[i][0].generate + lead)));
}

/** The highest carry goes first: the lower ones find much of what they need in its tree. */
function carriesOf(graph: SpanGraph, leads: Leads, finish: number): Network {
  return [...leads.entries()]
    .reverse()
    .map(([top, lead]) => (lead === undefined ? undefined : graph.span(top, 0, by(finish - lead))))
    .reverse();
}

function chain([first, ...rest]: readonly Span[], ling: boolean): Network {
  const carries = [first];
  for (const leaf of rest) carries.push(joinSpans(leaf, carries[carries.length - 1], ling));
  return carries;
}

export function openNetworks(leaves: readonly Span[], leads: Leads, ling: boolean): Family[] {
  if (leaves.length > WIDEST)
    return [() => chain(leaves, ling), ...inPairs(leaves, leads, ling, false, openNetworks)];
  const earliest = earliestTimes(leaves, ling);
  const finish = finishOf(earliest, leads);
  return [(slack) => carriesOf(new SpanGraph(leaves, earliest, ling), leads, finish + slack)];
}

/** Networks in which the top carry comes round to the lowest column, inverted or not. */
export function ringNetworks(
  leaves: readonly Span[],
  leads: Leads,
  ling: boolean,
  inverts: boolean,
): Family[] {
  if (leaves.length > WIDEST)
    return inPairs(leaves, leads, ling, true, (...halved) => ringNetworks(...halved, inverts));
  const counts = inverts ? [1] : times(Math.floor(Math.log2(leaves.length)) + 1, (i) => 2 ** i);
  return counts.flatMap((count) => sparseRing(leaves, leads, ling, inverts, count));
}

/**
 * The ring is cut into `count` arcs. A cyclic Kogge-Stone network over the arcs gives each its carry in, and
 * each arc is then an open adder whose carry in is late. With one arc that is the classical feedback row.
 */
function sparseRing(
  leaves: readonly Span[],
  leads: Leads,
  ling: boolean,
  inverts: boolean,
  count: number,
): Family[] {
  const edges = times(count + 1, (i) => Math.floor((i * leaves.length) / count));
  const arcs = times(count, (i) => leaves.slice(edges[i], edges[i + 1]));
  const fastest = Math.max(0, ...arcs.map((arc) => earliestTimes(arc, ling)[arc.length - 1][0].generate));
  const tables = new Map<number, Times[][][]>();

  const network = (early: number, late: number): Network => {
    const summed = fastest + early;
    const entries = arcs.map(
      (): Span => ({ generate: summed + 2 * Math.log2(count), propagate: FIXED, inverts }),
    );
    const columns = arcs.map((arc, i) => [entries[i], ...arc]);
    const earliest = tables.get(early) ?? columns.map((each) => earliestTimes(each, ling));
    tables.set(early, earliest);
    const graphs = columns.map((each, i) => new SpanGraph(each, earliest[i], ling));

    const due = { generate: summed, propagate: count > 1 ? summed - 1 : Infinity };
    let ring = graphs.map((graph, i) => graph.span(arcs[i].length, 1, due));
    for (let step = 1; step < count; step *= 2)
      ring = ring.map((high, i, all) => joinSpans(high, all[(i - step + count) % count], ling));
    for (const [i, entry] of entries.entries()) entry.low = ring[(i + count - 1) % count];

    const inner = arcs.map((_, i) => [undefined, ...leads.slice(edges[i], edges[i + 1] - 1)]);
    const finish = Math.max(...inner.map((each, i) => finishOf(earliest[i], each))) + late;
    return graphs.flatMap((graph, i) => [
      ...carriesOf(graph, inner[i], finish).slice(1),
      entries[(i + 1) % count],
    ]);
  };
  // The slack is spent before the ring, or after it, or half and half.
  const shares = count === leaves.length ? [0] : [0, 0.5, 1];
  return shares.map((share) => (slack) => network(Math.floor(share * slack), Math.ceil((1 - share) * slack)));
}

/** The sparse form: a network for every other carry, and a last row for those between. */
function inPairs(
  leaves: readonly Span[],
  leads: Leads,
  ling: boolean,
  isRing: boolean,
  halved: (leaves: readonly Span[], leads: Leads, ling: boolean) => Family[],
): Family[] {
  const pairs = chunks(leaves, 2).map(([low, high]) => (high ? joinSpans(high, low, ling) : low));
  const pairLeads = pairs.map((_, j) => {
    const [own, next] = [leads[Math.min(2 * j + 1, leads.length - 1)], leads[2 * j + 2]];
    return next === undefined ? own : Math.max(own ?? 0, next + 2);
  });
  return halved(pairs, pairLeads, ling).map((family) => (slack) => {
    const carries = family(slack);
    return leaves.map((leaf, i) => {
      if (leads[i] === undefined) return undefined;
      if (i % 2 === 1 || i === leaves.length - 1) return carries[i >> 1];
      return i > 0 || isRing ? joinSpans(leaf, carries.at(i / 2 - 1) as Span, ling) : leaf;
    });
  });
}
