import type { Edge } from '../../../library/cell-model.ts';
import { cached } from '../../../support/lists.ts';
import { type Exception, LATE, NO_CLOCK, type Point, type Selection } from '../constraints.ts';
import type { ClockNode } from './clock-network.ts';

/** A kind of signal. Arrivals of different kinds are kept apart, since their checks differ. */
export interface Tag {
  /** The edge that launched it, if it has a clock: on the register's own net only if that can earn a credit. */
  readonly launch?: ClockNode;
  /** An index into `Tags.states`. */
  readonly state: number;
  /** A clock that is on its way to an output or a data pin. */
  readonly isClock: boolean;
}

/** An exception that a signal may still meet, by its index, and how many of its `through` lists the signal has passed. */
type Progress = readonly [exception: number, passed: number];

/** The tags of one run, as small integers. */
export class Tags {
  readonly all: Tag[] = [];
  /** The points that some exception goes through. */
  readonly waypoints = new Set<Point>();
  /** The exceptions that start at each point, and those that may start anywhere or at a clock. */
  private readonly origins = new Map<Point, number[]>();
  private readonly general: number[] = [];
  private readonly states: (readonly Progress[])[] = [];
  private readonly stateIndex = new Map<string, number>();
  private readonly known = new Map<string | number, number>();

  constructor(private readonly exceptions: readonly Exception[]) {
    for (const [index, { from, through }] of exceptions.entries()) {
      if (!from || from.clocks.size > 0) this.general.push(index);
      for (const point of from?.points ?? []) {
        if (!this.origins.has(point)) this.origins.set(point, []);
        this.origins.get(point)?.push(index);
      }
      for (const { points } of through) for (const point of points) this.waypoints.add(point);
    }
  }

  /** The tag of a signal that begins at a port, or at the clock pin and output of a register, each with its edge. */
  begin(launch: ClockNode | undefined, places: readonly (readonly [Point, Edge])[], isClock = false): number {
    const named = this.origins.size > 0 ? places.filter(([point]) => this.origins.has(point)) : [];
    // Most starts are named by no exception, and a number is the quicker key.
    const key =
      named.length > 0 ? `begin ${launch?.id} ${named} ${isClock}` : 2 * (launch?.id ?? -2) + Number(isClock);
    return this.remember(key, () => {
      const begins = ({ from }: Exception): boolean =>
        !from || selects(from, [], 0, launch) || named.some(([point, edge]) => selects(from, [point], edge));
      const candidates = new Set([
        ...this.general,
        ...named.flatMap(([point]) => this.origins.get(point) ?? []),
      ]);
      const begun = [...candidates].filter((index) => begins(this.exceptions[index])).sort((a, b) => a - b);
      return this.tagOf(
        { launch, isClock },
        begun.map((index) => [index, 0]),
      );
    });
  }

  /** The tag that a signal has after it passes a point. */
  pass(tag: number, point: Point, edge: Edge): number {
    if (!this.waypoints.has(point)) return tag;
    return this.remember(`pass ${tag} ${point} ${edge}`, () => {
      const passed = this.states[this.all[tag].state].map(([index, count]): Progress => {
        const next = this.exceptions[index].through[count];
        return [index, next && selects(next, [point], edge) ? count + 1 : count];
      });
      return this.tagOf(this.all[tag], passed);
    });
  }

  /** The exceptions whose start and way a signal has met, the one that takes precedence first. */
  readonly met: (tag: Tag) => Exception[] = cached(({ state }: Tag) =>
    this.states[state]
      .filter(([index, count]) => count === this.exceptions[index].through.length)
      .map(([index]) => this.exceptions[index])
      .sort((a, b) => precedence(b) - precedence(a) || tightness(b) - tightness(a)),
  );

  private tagOf({ launch, isClock }: Omit<Tag, 'state'>, passed: readonly Progress[]): number {
    const key = String(passed);
    const state = this.stateIndex.get(key) ?? this.states.push(passed) - 1;
    this.stateIndex.set(key, state);
    return this.remember(
      `tag ${launch?.id} ${state} ${isClock}`,
      () => this.all.push({ launch, state, isClock }) - 1,
    );
  }

  private remember(key: string | number, make: () => number): number {
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key) as number;
  }
}

/** Whether a selection names a point with the edge of its signal, or a clock with the edge at its source. */
export function selects(
  selection: Selection,
  points: readonly Point[],
  edge: Edge,
  node?: ClockNode,
): boolean {
  const fits = (given?: Edge): boolean => selection.edge === undefined || selection.edge === given;
  return (
    (fits(edge) && points.some((point) => selection.points.has(point))) ||
    (fits(node?.clockEdge) && selection.clocks.has(node?.clock ?? NO_CLOCK))
  );
}

/** SDC's order: false paths, then delays, then cycles; and pins before clocks, the start before the end. */
function precedence({ kind, from, through, to, isImplied }: Exception): number {
  const traits = [
    kind === 'false',
    kind === 'delay',
    from?.points.size,
    to?.points.size,
    through.length,
    from?.clocks.size,
    to?.clocks.size,
    !isImplied,
  ];
  return traits.reduce<number>((rank, trait) => 2 * rank + (trait ? 1 : 0), 0);
}

/** Of two exceptions that are equally specific, the one that asks for more holds. */
const tightness = ({ kind, corner, value }: Exception): number =>
  kind === 'delay' && corner !== LATE ? value : -value;
