import { times } from '../../support/lists.ts';
import { Random } from '../../support/random.ts';

/** A step looks at this many chosen sets for one to give up. */
const SAMPLE = 48;

/**
 * The indices of a few sets that together hold every element, 0 to `elementCount` - 1. A greedy cover is
 * improved by `steps` of local search, in which an element gains weight for as long as it lies uncovered.
 */
export function smallCover(
  sets: readonly (readonly number[])[],
  elementCount: number,
  steps: number,
): number[] {
  const cover = new Cover(sets, elementCount);
  const { chosen, uncovered, holders } = cover;
  // The elements with the fewest holders leave the least choice, so they go first.
  for (const element of [...holders.keys()].sort((a, b) => holders[a].length - holders[b].length)) {
    if (uncovered.has(element)) cover.flip(cover.best(holders[element], 1));
  }
  cover.prune();

  const random = new Random(0);
  let best = [...chosen.items];
  for (let step = 0, added = -1; step < steps && best.length > 1; step++) {
    let removed = -1;
    while (chosen.items.length >= best.length - 1) {
      const sample = times(SAMPLE, () => chosen.pick(random));
      removed = cover.best(sample, -1, added);
      cover.flip(removed);
    }
    if (uncovered.items.length > 0) {
      added = cover.best(holders[uncovered.pick(random)], 1, removed);
      cover.flip(added);
    }
    if (uncovered.items.length > 0) cover.weighUncovered();
    else {
      cover.prune();
      best = [...chosen.items];
    }
  }
  return best.sort((a, b) => a - b);
}

/** A choice of sets, which keeps track of what each set is worth. */
class Cover {
  readonly chosen: IndexSet;
  readonly uncovered: IndexSet;
  /** For each element, the sets that hold it. */
  readonly holders: number[][];
  /** The weight that choosing a set would cover, or that giving up a chosen one would uncover. */
  private readonly worth: Float64Array;
  private readonly flippedAt: Float64Array;
  private readonly weights: Float64Array;
  private readonly timesCovered: Int32Array;
  /** The XOR of an element's chosen holders: where there is only one, that one. */
  private readonly owners: Int32Array;
  private flips = 0;

  constructor(
    private readonly sets: readonly (readonly number[])[],
    elementCount: number,
  ) {
    this.chosen = new IndexSet(sets.length);
    this.uncovered = new IndexSet(elementCount);
    this.holders = times(elementCount, () => []);
    this.worth = Float64Array.from(sets, ({ length }) => length);
    this.flippedAt = new Float64Array(sets.length);
    this.weights = new Float64Array(elementCount).fill(1);
    this.timesCovered = new Int32Array(elementCount);
    this.owners = new Int32Array(elementCount);
    for (let element = 0; element < elementCount; element++) this.uncovered.flip(element);
    for (const [set, elements] of sets.entries())
      for (const element of elements) this.holders[element].push(set);
  }

  /** The set of the most worth, or with `sign` -1 of the least. A tie goes to the one left alone longest. */
  best(candidates: readonly number[], sign: 1 | -1, avoid = -1): number {
    let best = candidates[0];
    for (const set of candidates) {
      const lead = sign * (this.worth[set] - this.worth[best]) || this.flippedAt[best] - this.flippedAt[set];
      if (best === avoid || (set !== avoid && lead > 0)) best = set;
    }
    return best;
  }

  /** Chooses a set, or gives it up. Its own worth is the same either way. */
  flip(set: number): void {
    const { worth, owners, timesCovered } = this;
    const adding = this.chosen.flip(set);
    this.flippedAt[set] = ++this.flips;
    for (const element of this.sets[set]) {
      const others = adding ? timesCovered[element]++ : --timesCovered[element];
      const change = adding ? -this.weights[element] : this.weights[element];
      if (others === 1) worth[adding ? owners[element] : owners[element] ^ set] += change;
      owners[element] ^= set;
      if (others > 0) continue;
      this.uncovered.flip(element);
      for (const holder of this.holders[element]) if (holder !== set) worth[holder] += change;
    }
  }

  /** Gives up the sets that others have made needless. */
  prune(): void {
    for (const set of [...this.chosen.items]) if (this.worth[set] === 0) this.flip(set);
  }

  weighUncovered(): void {
    for (const element of this.uncovered.items) {
      this.weights[element]++;
      for (const holder of this.holders[element]) this.worth[holder]++;
    }
  }
}

/** Small integers, of which one can be drawn at random. */
class IndexSet {
  readonly items: number[] = [];
  private readonly places: Int32Array;

  constructor(size: number) {
    this.places = new Int32Array(size).fill(-1);
  }

  has(item: number): boolean {
    return this.places[item] >= 0;
  }

  /** Adds an item or takes it out, and tells whether it is now in. */
  flip(item: number): boolean {
    const place = this.places[item];
    if (place < 0) {
      this.places[item] = this.items.push(item) - 1;
      return true;
    }
    const last = this.items[this.items.length - 1];
    this.items[place] = last;
    this.places[last] = place;
    this.items.pop();
    this.places[item] = -1;
    return false;
  }

  pick(random: Random): number {
    return this.items[random.index(this.items.length)];
  }
}
