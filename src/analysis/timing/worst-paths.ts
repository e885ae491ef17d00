import TinyQueue from 'tinyqueue';
import { tidy } from '../../support/numbers.ts';
import { NEVER } from './arrivals.ts';

/** Nodes with their latest arrivals. A node is a net, or one edge of one kind of signal on a net. */
export interface PathGraph {
  readonly arrivals: ArrayLike<number>;
  /** A path starts at a node with no arc into it. */
  eachArcInto(node: number, visit: (from: number, delay: number) => void): void;
}

/** A node on a path, linked towards the endpoint. */
export interface PathLink {
  readonly node: number;
  /** The delay of the arc from this node to the next. */
  readonly delay: number;
  readonly next?: PathLink;
}

/** Where paths end, and the slack of the latest one. */
export interface PathEnd {
  readonly node: number;
  readonly slack: number;
}

export interface FoundPath<End extends PathEnd> {
  readonly end: End;
  readonly start: PathLink;
  readonly slack: number;
}

/**
 * The `count` paths with the least slack. Of equal ones, those to different endpoints come first.
 * A candidate is the end of a path; following the latest inputs back completes it, and each other input
 * on the way gives a new candidate.
 */
export function worstPaths<End extends PathEnd>(
  graph: PathGraph,
  ends: readonly End[],
  count: number,
): FoundPath<End>[] {
  const { arrivals } = graph;
  type Candidate = FoundPath<End> & { readonly serial: number };
  const candidates = new TinyQueue<Candidate>([], (a, b) => a.slack - b.slack || a.serial - b.serial);
  let serial = 0;
  const offer = (end: End, start: PathLink, slack: number): void => {
    candidates.push({ end, start, slack: tidy(slack), serial: serial++ });
  };
  const cutoff = Float64Array.from(ends, ({ slack }) => slack).sort()[count - 1] ?? Infinity;
  for (const end of ends) if (end.slack <= cutoff) offer(end, { node: end.node, delay: 0 }, end.slack);

  const paths: FoundPath<End>[] = [];
  while (paths.length < count && candidates.length > 0) {
    const { end, slack, start: last } = candidates.pop() as Candidate;
    let start = last;
    for (let next: PathLink | undefined; next !== start; ) {
      const link = start;
      next = link;
      graph.eachArcInto(link.node, (node, delay) => {
        if (arrivals[node] === NEVER) return;
        const shortfall = arrivals[link.node] - (arrivals[node] + delay);
        if (shortfall === 0 && start === link) start = { node, delay, next: link };
        else if (paths.length + 1 < count && node !== start.node)
          offer(end, { node, delay, next: link }, slack + shortfall);
      });
    }
    paths.push({ end, start, slack });
  }
  return paths;
}
