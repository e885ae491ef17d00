import { times } from '../../../support/lists.ts';

/** The time of a signal that is constant, and so costs no gate. */
export const FIXED = -Infinity;

/** When a run of columns has its generate and its propagate, in unit-gate delays. */
export interface Times {
  generate: number;
  propagate: number;
}

/** A node of a prefix graph: a `column`, a join of `high` and `low`, or `low` alone, coming round a ring. */
export interface Span extends Times {
  readonly column?: number;
  high?: Span;
  low?: Span;
  readonly inverts?: boolean;
}

const gate = (a: number, b: number): number => Math.max(a, b) + (a === FIXED || b === FIXED ? 0 : 1);

/** In Ling's form, two neighbouring columns join in one gate. */
export const isLingPair = (high: Span, low: Span): boolean =>
  high.column !== undefined && low.column !== undefined;

function generateTime(high: Times, low: Times, skipsPropagate: boolean): number {
  const isDirect = skipsPropagate || low.generate === FIXED;
  return gate(high.generate, isDirect ? low.generate : gate(high.propagate, low.generate));
}

export function joinSpans(high: Span, low: Span, ling: boolean): Span {
  return {
    high,
    low,
    generate: generateTime(high, low, ling && isLingPair(high, low)),
    propagate: gate(high.propagate, low.propagate),
  };
}

/** For every run of leaves, at `[top][bottom]`, the earliest that any tree can give it. */
export function earliestTimes(leaves: readonly Span[], ling: boolean): Times[][] {
  const table: Times[][] = [];
  for (const [top, leaf] of leaves.entries()) {
    const row = new Array<Times>(top + 1).fill(leaf);
    table.push(row);
    for (let bottom = top - 1; bottom >= 0; bottom--) {
      const isPair = ling && bottom === top - 1 && isLingPair(leaf, leaves[bottom]);
      const best = { generate: Infinity, propagate: Infinity };
      for (let split = top; split > bottom; split--) {
        const [high, low] = [row[split], table[split - 1][bottom]];
        if (high.generate > best.generate) break;
        const generate = generateTime(high, low, isPair);
        if (generate > best.generate) continue;
        const propagate = gate(high.propagate, low.propagate);
        if (generate < best.generate || propagate < best.propagate)
          Object.assign(best, { generate, propagate });
      }
      row[bottom] = best;
    }
  }
  return table;
}

const meets = (has: Times | undefined, due: Times): boolean =>
  has !== undefined && has.generate <= due.generate && has.propagate <= due.propagate;

/**
 * A prefix graph that grows on demand. Each run is cut where its time is still met and its halves need the
 * fewest new nodes, and failing that as high as can be, since a long low half is the next carry that is wanted.
 */
export class SpanGraph {
  private readonly built: Span[][];
  /** For each top, the bottoms of the runs that are built, and for each bottom their tops. */
  private readonly bottoms: number[][];
  private readonly tops: number[][];

  constructor(
    private readonly leaves: readonly Span[],
    private readonly earliest: readonly (readonly Times[])[],
    private readonly ling: boolean,
  ) {
    this.built = leaves.map((leaf, i) => Object.assign([], { [i]: leaf }));
    [this.bottoms, this.tops] = times(2, () => leaves.map((_, i) => [i]));
  }

  /** The run `top..bottom`, by the time that it is due if that can be done. */
  span(top: number, bottom: number, asked: Times): Span {
    const least = this.earliest[top][bottom];
    const due = {
      generate: Math.max(asked.generate, least.generate),
      propagate: Math.max(asked.propagate, least.propagate),
    };
    const known = this.built[top][bottom];
    if (top === bottom || meets(known, due)) return known;

    const split = this.bestSplit(top, bottom, due);
    const [high, low] = this.halvesDue(top, split, bottom, due);
    const joined = joinSpans(this.span(top, split, high), this.span(split - 1, bottom, low), this.ling);
    if (known) return Object.assign(known, joined);
    this.bottoms[top].push(bottom);
    this.tops[bottom].push(top);
    this.built[top][bottom] = joined;
    return joined;
  }

  private halvesDue(top: number, split: number, bottom: number, due: Times): [high: Times, low: Times] {
    const [high, low] = [this.earliest[top][split], this.earliest[split - 1][bottom]];
    const isPair = this.ling && top === bottom + 1 && isLingPair(this.leaves[top], this.leaves[bottom]);
    const passes = !isPair && low.generate !== FIXED && high.propagate !== FIXED;
    const generate = due.generate - (high.generate === FIXED || low.generate === FIXED ? 0 : 1);
    const propagate = due.propagate - (high.propagate === FIXED || low.propagate === FIXED ? 0 : 1);
    return [
      { generate, propagate: passes ? Math.min(propagate, generate - 1) : propagate },
      { generate: passes ? generate - 1 : generate, propagate },
    ];
  }

  private bestSplit(top: number, bottom: number, due: Times): number {
    // How few built runs tile each half. A half of k tiles takes about k - 1 new nodes.
    const above = new Float64Array(top + 2).fill(Infinity).fill(0, top + 1);
    const below = new Float64Array(top + 2).fill(Infinity).fill(0, 0, bottom + 1);
    for (let edge = top; edge > bottom; edge--) {
      for (const end of this.bottoms[edge]) {
        if (end === edge || this.built[edge][end].generate < due.generate - (edge === top ? 0 : 1))
          above[end] = Math.min(above[end], above[edge + 1] + 1);
      }
    }
    for (let edge = bottom; edge < top; edge++) {
      for (const end of this.tops[edge]) {
        if (end < top && (end === edge || this.built[end][edge].generate < due.generate - 1))
          below[end + 1] = Math.min(below[end + 1], below[edge] + 1);
      }
    }

    let [best, fewest] = [top, Infinity];
    for (let split = top; split > bottom; split--) {
      if (above[split] + below[split] >= fewest) continue;
      const [highDue, lowDue] = this.halvesDue(top, split, bottom, due);
      if (!meets(this.earliest[top][split], highDue)) continue;
      if (!meets(this.earliest[split - 1][bottom], lowDue)) continue;
      const tiles =
        (meets(this.built[top][split], highDue) ? 1 : Math.max(2, above[split])) +
        (meets(this.built[split - 1][bottom], lowDue) ? 1 : Math.max(2, below[split]));
      if (tiles < fewest) [best, fewest] = [split, tiles];
    }
    return best;
  }
}
