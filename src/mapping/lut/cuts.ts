import { onesIn } from '../../support/bits.ts';
// A cut is a run of CUT integers in an array: its size, a signature of its leaves, and the leaves in rising order.
import { LUT_INPUTS } from './truth.ts';

export const SIGNATURE = 1;
export const LEAVES = 2;
export const CUT: number = LEAVES + LUT_INPUTS;

export function writeCut(cuts: Int32Array, at: number, leaves: readonly number[]): void {
  cuts[at] = leaves.length;
  cuts[at + SIGNATURE] = 0;
  for (let i = 0; i < leaves.length; i++) {
    cuts[at + LEAVES + i] = leaves[i];
    cuts[at + SIGNATURE] |= 1 << leaves[i];
  }
}

export function copyCut(from: Int32Array, at: number, to: Int32Array, place: number): void {
  for (let i = 0; i < CUT; i++) to[place + i] = from[at + i];
}

/** Writes the union of two cuts to `union`, unless it has more than `most` leaves. */
export function mergeCuts(cuts: Int32Array, a: number, b: number, most: number, union: Int32Array): boolean {
  const signature = cuts[a + SIGNATURE] | cuts[b + SIGNATURE];
  if (onesIn(signature) > most) return false;
  let i = a + LEAVES;
  let j = b + LEAVES;
  const iEnd = i + cuts[a];
  const jEnd = j + cuts[b];
  let size = 0;
  while (i < iEnd || j < jEnd) {
    if (size === most) return false;
    const leaf = j === jEnd || (i < iEnd && cuts[i] < cuts[j]) ? cuts[i] : cuts[j];
    if (i < iEnd && cuts[i] === leaf) i++;
    if (j < jEnd && cuts[j] === leaf) j++;
    union[LEAVES + size++] = leaf;
  }
  union[0] = size;
  union[SIGNATURE] = signature;
  return true;
}

function isSubset(small: Int32Array, a: number, large: Int32Array, b: number): boolean {
  if (small[a] > large[b] || (small[a + SIGNATURE] & ~large[b + SIGNATURE]) !== 0) return false;
  let found = 0;
  for (let j = 0; j < large[b] && found < small[a]; j++) {
    if (large[b + LEAVES + j] === small[a + LEAVES + found]) found++;
  }
  return found === small[a];
}

/** The cheapest cuts seen for one node, in order of cost. None contains another. */
export class CutRanking {
  readonly cuts: Int32Array;
  count = 0;
  private readonly costs: Float64Array;

  constructor(private readonly capacity: number) {
    this.cuts = new Int32Array(capacity * CUT);
    this.costs = new Float64Array(capacity);
  }

  /** Whether a cut that is held has only leaves of this one. */
  dominates(cut: Int32Array): boolean {
    for (let i = 0; i < this.count; i++) if (isSubset(this.cuts, i * CUT, cut, 0)) return true;
    return false;
  }

  insert(cut: Int32Array, cost: number): void {
    const { cuts, costs } = this;
    if (this.count === this.capacity && cost >= costs[this.count - 1]) return;
    let kept = 0;
    for (let i = 0; i < this.count; i++) {
      if (isSubset(cut, 0, cuts, i * CUT)) continue;
      if (kept < i) this.move(i, kept);
      kept++;
    }
    this.count = Math.min(kept + 1, this.capacity);
    let place = this.count - 1;
    for (; place > 0 && costs[place - 1] > cost; place--) this.move(place - 1, place);
    copyCut(cut, 0, cuts, place * CUT);
    costs[place] = cost;
  }

  private move(from: number, to: number): void {
    copyCut(this.cuts, from * CUT, this.cuts, to * CUT);
    this.costs[to] = this.costs[from];
  }
}

/** The cuts of the nodes whose readers are still to come. A node's place is used again after its last reader. */
export class CutStore {
  cuts = new Int32Array(1024);
  readonly start: Int32Array;
  readonly end: Int32Array;
  private readonly free: number[] = [];
  private used = 0;

  constructor(
    nodeCount: number,
    private readonly capacity: number,
  ) {
    this.start = new Int32Array(nodeCount);
    this.end = new Int32Array(nodeCount);
  }

  /** Keeps the first `count` of some cuts for a node, and the cut that is the node itself. */
  keep(node: number, cuts: Int32Array, count: number): void {
    const start = this.free.pop() ?? this.claim();
    for (let i = 0; i < count * CUT; i++) this.cuts[start + i] = cuts[i];
    writeCut(this.cuts, start + count * CUT, node === 0 ? [] : [node]);
    this.start[node] = start;
    this.end[node] = start + (count + 1) * CUT;
  }

  release(node: number): void {
    this.free.push(this.start[node]);
  }

  private claim(): number {
    const start = this.used;
    this.used += (this.capacity + 1) * CUT;
    if (this.used > this.cuts.length) {
      const grown = new Int32Array(2 * this.used);
      grown.set(this.cuts);
      this.cuts = grown;
    }
    return start;
  }
}
