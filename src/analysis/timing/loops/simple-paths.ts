import type { Net } from '../../../netlist/words.ts';
import { components } from '../../../support/components.ts';

/** For each net, the nets that it leads to, and the delay to each. */
export type NetGraph = readonly ReadonlyMap<Net, number>[];

/** A path, from its last net back. */
export interface Trail {
  readonly net: Net;
  readonly time: number;
  readonly before?: Trail;
}

type Trails = Map<Net, Trail>;

/** Loops within loops multiply the work, so a search that is this deep will not end within any budget. */
const MOST_NESTED = 24;

function offer(trails: Trails, trail: Trail): void {
  if (trail.time > (trails.get(trail.net)?.time ?? -Infinity)) trails.set(trail.net, trail);
}

/**
 * For each net, the longest path to it from one of `starts` that repeats no net; undefined if the search would visit
 * more than `budget` nets. A path enters a strongly connected part once, and cannot come back to the net by which
 * it entered. So each entry is tried on the part without that net, which for a ring has no loop left.
 */
export function longestSimplePaths(
  graph: NetGraph,
  starts: readonly Trail[],
  budget: number,
): Trails | undefined {
  const successors = graph.map((arcs) => [...arcs.keys()]);
  let left = budget + graph.length;
  const extend = (before: Trail, into: Trails): Trails => {
    for (const [net, delay] of graph[before.net]) offer(into, { net, time: before.time + delay, before });
    return into;
  };
  const search = (nets: ReadonlySet<Net>, entering: Trails, depth: number): Trails => {
    const found: Trails = new Map();
    left -= depth > MOST_NESTED ? Infinity : nets.size;
    for (const part of left < 0 ? [] : components(nets, (net) => successors[net])) {
      for (const entry of part.flatMap((net) => entering.get(net) ?? [])) {
        offer(found, entry);
        if (part.length === 1 || left < 0) continue;
        const rest = new Set(part.filter((net) => net !== entry.net));
        for (const trail of search(rest, extend(entry, new Map()), depth + 1).values()) offer(found, trail);
      }
      for (const trail of part.flatMap((net) => found.get(net) ?? [])) extend(trail, entering);
    }
    return found;
  };
  const found = search(new Set(graph.keys()), new Map(starts.map((start) => [start.net, start])), 0);
  return left < 0 ? undefined : found;
}

/** Ranks the nets so that a path runs forward, and so do all arcs but those that close a loop. */
export function ranksAlong(graph: NetGraph, path: readonly Net[]): Int32Array {
  const ranks = new Int32Array(graph.length);
  const isMet = new Uint8Array(graph.length);
  const stack: { net: Net; successors: Iterator<Net> }[] = [];
  const enter = (net: Net): void => {
    isMet[net] = 1;
    stack.push({ net, successors: graph[net].keys() });
  };
  let rank = graph.length;
  for (const net of path) enter(net);
  for (let root = 0; root < graph.length || stack.length > 0; ) {
    const top = stack.at(-1);
    const next: Net | undefined = top ? top.successors.next().value : root++;
    if (next === undefined) ranks[stack.pop()?.net as Net] = --rank;
    else if (!isMet[next]) enter(next);
  }
  return ranks;
}
