import TinyQueue from 'tinyqueue';
import type { MappedNetlist } from '../library/library.ts';
import type { Endpoint } from '../netlist/endpoints.ts';
import type { Net } from '../netlist/words.ts';
import { tidy } from '../support/numbers.ts';
import { eachArcInto, NEVER, setupAt } from './arrivals.ts';

/** A net on a path, linked towards the endpoint. */
export interface PathLink {
  readonly net: Net;
  /** The delay of the arc from this net to the next. */
  readonly delay: number;
  readonly next?: PathLink;
}

export interface FoundPath {
  readonly endpoint: Endpoint;
  readonly start: PathLink;
}

/**
 * The `count` longest paths, setup times included. Of equally long ones, those to different endpoints come first.
 * A candidate is the end of a path; following the latest inputs back completes it, and each other input
 * on the way gives a new candidate.
 */
export function worstPaths(
  netlist: MappedNetlist,
  arrivals: Float64Array,
  endpoints: readonly Endpoint[],
  count: number,
): FoundPath[] {
  type Candidate = FoundPath & { readonly length: number; readonly serial: number };
  const candidates = new TinyQueue<Candidate>([], (a, b) => b.length - a.length || a.serial - b.serial);
  let serial = 0;
  const offer = (endpoint: Endpoint, start: PathLink, length: number): void => {
    if (length !== NEVER) candidates.push({ endpoint, start, length: tidy(length), serial: serial++ });
  };
  for (const endpoint of endpoints) {
    offer(endpoint, { net: endpoint.net, delay: 0 }, arrivals[endpoint.net] + setupAt(netlist, endpoint));
  }

  const paths: FoundPath[] = [];
  while (paths.length < count && candidates.length > 0) {
    const { endpoint, length, start: end } = candidates.pop() as Candidate;
    let start = end;
    while (netlist.drivers[start.net] >= 0) {
      const next = start;
      eachArcInto(netlist, next.net, (net, delay) => {
        const shortfall = arrivals[next.net] - (arrivals[net] + delay);
        if (shortfall === 0 && start === next) start = { net, delay, next };
        else if (paths.length + 1 < count && net !== start.net)
          offer(endpoint, { net, delay, next }, length - shortfall);
      });
    }
    paths.push({ endpoint, start });
  }
  return paths;
}
