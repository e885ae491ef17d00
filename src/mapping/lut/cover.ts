import { IntList } from '../../support/int-list.ts';
import { CUT, CutRanking, CutStore, copyCut, LEAVES, mergeCuts, writeCut } from './cuts.ts';
import { Kind, type SubjectGraph } from './graph.ts';
import { LUT_INPUTS } from './truth.ts';

/** What a pass ranks the cuts of a node by. */
type Goal = 'depth, then size' | 'depth, then flow' | 'flow' | 'area';

const PASSES: readonly Goal[] = [
  'depth, then size',
  'depth, then flow',
  'flow',
  'area',
  'flow',
  'area',
  'area',
];
const CUTS_PER_NODE = 10;
/** How many LUTs behind a cut are counted. A bound keeps long chains from taking quadratic time. */
const AREA_HORIZON = 24;
const UNCONSTRAINED = 2 ** 30;

/** Keeps the order of numbers but brings them under 1, to break ties. Flows in a deep graph have no bound. */
const asFraction = (value: number): number => value / (value + 1024);

/**
 * Chooses the LUTs by priority cuts (Mishchenko, Cho, Chatterjee and Brayton, "Combinational and Sequential
 * Mapping with Priority Cuts"): first the least depth, then the least area that keeps it.
 */
export class Cover {
  /** For each node, the chosen cut. */
  private readonly best: Int32Array;
  /** How many chosen LUTs, dedicated cells and roots read each node. */
  private readonly references: Int32Array;
  private readonly expectedReferences: Float32Array;
  private readonly depths: Int32Array;
  private readonly required: Int32Array;
  /** Area flow: the LUTs behind a node, each shared out among its readers. */
  private readonly flows: Float64Array;
  /** How many nodes build their cuts from each node's. */
  private readonly mergers: Int32Array;
  private readonly kinds: Int32Array;
  private readonly ranking = new CutRanking(CUTS_PER_NODE);
  private readonly candidate = new Int32Array(CUT);
  /** The nodes whose references a trial has changed, and those whose cuts it has yet to follow. */
  private readonly touched = new IntList();
  private readonly pending = new IntList();

  constructor(private readonly graph: SubjectGraph) {
    const { size } = graph;
    this.kinds = graph.kinds.items;
    this.best = new Int32Array(size * CUT);
    this.references = new Int32Array(size);
    this.depths = new Int32Array(size);
    this.required = new Int32Array(size).fill(UNCONSTRAINED);
    this.flows = new Float64Array(size);
    this.mergers = new Int32Array(size);
    for (const [node, { inputs }] of graph.fixed) {
      const leaves = new Set(inputs.map((literal) => literal >> 1));
      leaves.delete(0);
      writeCut(this.best, node * CUT, [...leaves]);
    }
    this.countReaders();
    this.expectedReferences = Float32Array.from(this.references, (count) => Math.max(1, count));
    const live = this.references.slice();
    PASSES.forEach((goal, pass) => {
      this.choose(goal, live, pass > 0);
      this.recount(PASSES[pass + 1]?.startsWith('depth') !== true);
    });
  }

  /** The levels of LUTs on the longest path. */
  get depth(): number {
    return this.graph.roots.reduce((most, root) => Math.max(most, this.depths[root >> 1]), 0);
  }

  get area(): number {
    return this.references.reduce((total, count, node) => total + (count > 0 ? this.cost(node) : 0), 0);
  }

  isUsed(node: number): boolean {
    return this.references[node] > 0;
  }

  leavesOf(node: number): number[] {
    const at = node * CUT;
    return [...this.best.subarray(at + LEAVES, at + LEAVES + this.best[at])];
  }

  private hasCuts(node: number): boolean {
    return this.kinds[node] === Kind.and || this.kinds[node] === Kind.propagate;
  }

  /** The LUTs, and so the levels, that a node adds. */
  private cost(node: number): number {
    return this.kinds[node] === Kind.source || this.kinds[node] === Kind.dedicated ? 0 : 1;
  }

  private countReaders(): void {
    const { graph, references } = this;
    for (const root of graph.roots) references[root >> 1]++;
    for (let node = graph.size - 1; node > 0; node--) {
      if (references[node] === 0) continue;
      const merged = this.hasCuts(node) ? [graph.left.items[node] >> 1, graph.right.items[node] >> 1] : [];
      for (const input of merged) this.mergers[input]++;
      for (const input of merged.length > 0 ? merged : this.leavesOf(node)) references[input]++;
    }
  }

  private choose(goal: Goal, live: Int32Array, hasCover: boolean): void {
    const { graph, best, ranking } = this;
    const store = new CutStore(graph.size, CUTS_PER_NODE);
    const waiting = this.mergers.slice();
    for (let node = 0; node < graph.size; node++) {
      if (live[node] === 0) continue;
      if (this.hasCuts(node)) {
        this.rankCuts(node, goal, store, hasCover);
        if (--waiting[graph.left.items[node] >> 1] === 0) store.release(graph.left.items[node] >> 1);
        if (--waiting[graph.right.items[node] >> 1] === 0) store.release(graph.right.items[node] >> 1);
      }
      this.depths[node] = this.depthOf(best, node * CUT) + this.cost(node);
      this.flows[node] = (this.flowOf(best, node * CUT) + this.cost(node)) / this.expectedReferences[node];
      if (waiting[node] > 0)
        store.keep(node, ranking.cuts, this.kinds[node] === Kind.and ? ranking.count : 0);
    }
  }

  private rankCuts(node: number, goal: Goal, store: CutStore, hasCover: boolean): void {
    const { graph, best, ranking, candidate } = this;
    const isReplaced = goal === 'area' && this.references[node] > 0;
    if (isReplaced) this.follow(best, node * CUT, -1, AREA_HORIZON);
    ranking.count = 0;
    if (hasCover) {
      copyCut(best, node * CUT, candidate, 0);
      this.consider(node, goal);
    }
    const hint = graph.hints.get(node);
    if (hint) {
      writeCut(candidate, 0, hint);
      this.consider(node, goal);
    }
    const most = this.kinds[node] === Kind.and ? LUT_INPUTS : LUT_INPUTS - 1;
    const left = graph.left.items[node] >> 1;
    const right = graph.right.items[node] >> 1;
    for (let a = store.start[left]; a < store.end[left]; a += CUT) {
      for (let b = store.start[right]; b < store.end[right]; b += CUT) {
        if (mergeCuts(store.cuts, a, b, most, candidate)) this.consider(node, goal);
      }
    }
    if (isReplaced) {
      this.considerAbsorbing(node, most);
      this.undo(0, -1);
      this.follow(ranking.cuts, 0, 1, Infinity);
      this.follow(best, node * CUT, -1, Infinity);
      this.touched.length = 0;
    }
    copyCut(ranking.cuts, 0, best, node * CUT);
  }

  /** Tries the chosen cut with each of its leaves taken inside, which the cuts that were kept may not offer. */
  private considerAbsorbing(node: number, most: number): void {
    const leaves = this.leavesOf(node);
    for (const leaf of leaves) {
      if (this.kinds[leaf] !== Kind.and) continue;
      const wider = [
        ...leaves.filter((other) => other !== leaf),
        ...this.leavesOf(leaf).filter((inner) => !leaves.includes(inner)),
      ];
      if (wider.length > most) continue;
      writeCut(
        this.candidate,
        0,
        wider.sort((a, b) => a - b),
      );
      this.consider(node, 'area');
    }
  }

  private consider(node: number, goal: Goal): void {
    const { candidate, ranking } = this;
    const depth = this.depthOf(candidate, 0) + 1;
    if ((depth > this.required[node] && ranking.count > 0) || ranking.dominates(candidate)) return;
    const size = candidate[0];
    const area = goal === 'area' ? this.areaOf(candidate) : this.flowOf(candidate, 0);
    if (goal === 'depth, then size') ranking.insert(candidate, 8 * depth + size + asFraction(area));
    else if (goal === 'depth, then flow') ranking.insert(candidate, depth + asFraction(area + size / 64));
    else ranking.insert(candidate, area + (size + asFraction(depth)) / 64);
  }

  private depthOf(cuts: Int32Array, at: number): number {
    let depth = 0;
    for (let i = 0; i < cuts[at]; i++) depth = Math.max(depth, this.depths[cuts[at + LEAVES + i]]);
    return depth;
  }

  private flowOf(cuts: Int32Array, at: number): number {
    let flow = 0;
    for (let i = 0; i < cuts[at]; i++) flow += this.flows[cuts[at + LEAVES + i]];
    return flow;
  }

  /** The LUTs that choosing a cut would add to the cover. */
  private areaOf(cut: Int32Array): number {
    const mark = this.touched.length;
    const area = this.follow(cut, 0, 1, AREA_HORIZON);
    this.undo(mark, 1);
    return area;
  }

  /** Adds `step` to the references of a cut's leaves, and on through the LUTs that so come or go. Counts those. */
  private follow(first: Int32Array, start: number, step: 1 | -1, horizon: number): number {
    const { references, pending } = this;
    let area = 0;
    let cuts = first;
    let at = start;
    pending.length = 0;
    for (let next = 0; ; next++) {
      for (let i = 0; i < cuts[at]; i++) {
        const leaf = cuts[at + LEAVES + i];
        this.touched.push(leaf);
        references[leaf] += step;
        if (references[leaf] !== (step === 1 ? 1 : 0)) continue;
        area += this.cost(leaf);
        pending.push(leaf);
      }
      if (next === pending.length || next >= horizon) return area;
      cuts = this.best;
      at = pending.items[next] * CUT;
    }
  }

  private undo(mark: number, step: 1 | -1): void {
    const { touched, references } = this;
    while (touched.length > mark) references[touched.items[--touched.length]] -= step;
  }

  /** Counts the references of the cover as it now is, and if `constrains`, holds every root to its depth. */
  private recount(constrains: boolean): void {
    const { graph, best, references, required, expectedReferences, depth } = this;
    references.fill(0);
    required.fill(UNCONSTRAINED);
    for (const root of graph.roots) {
      references[root >> 1]++;
      if (constrains) required[root >> 1] = depth;
    }
    for (let node = graph.size - 1; node > 0; node--) {
      if (constrains)
        expectedReferences[node] = (expectedReferences[node] + 2 * Math.max(1, references[node])) / 3;
      if (references[node] === 0) continue;
      for (let i = 0; i < best[node * CUT]; i++) {
        const leaf = best[node * CUT + LEAVES + i];
        references[leaf]++;
        required[leaf] = Math.min(required[leaf], required[node] - this.cost(node));
      }
    }
  }
}
