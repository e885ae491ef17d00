import { IntList } from '../../support/int-list.ts';

export const SOURCE = 0;
export const SINK = 1;
export const UNLIMITED: number = 2 ** 30;

/** A flow network in which every path from source to sink has an edge of small capacity. */
export class FlowNetwork {
  /** Edge e and its reverse e ^ 1 lie side by side. */
  private readonly targets = new IntList();
  private readonly spare = new IntList();
  private readonly nextEdge = new IntList();
  private readonly firstEdge = new IntList();

  constructor() {
    this.addNode();
    this.addNode();
  }

  addNode(): number {
    this.firstEdge.push(-1);
    return this.firstEdge.length - 1;
  }

  addEdge(from: number, to: number, capacity: number): void {
    this.link(from, to, capacity);
    this.link(to, from, 0);
  }

  /** Marks the nodes on the source's side of a minimum cut. */
  minimumCut(): Uint8Array {
    for (;;) {
      const { visited, pushed } = this.pushPaths();
      if (pushed === 0) return visited;
    }
  }

  private link(from: number, to: number, capacity: number): void {
    this.nextEdge.push(this.firstEdge.items[from]);
    this.firstEdge.items[from] = this.targets.length;
    this.targets.push(to);
    this.spare.push(capacity);
  }

  /** One depth-first sweep, which pushes a unit along each of some paths that share no node. */
  private pushPaths(): { visited: Uint8Array; pushed: number } {
    const [targets, spare, nextEdge] = [this.targets.items, this.spare.items, this.nextEdge.items];
    const cursor = this.firstEdge.toArray();
    const visited = new Uint8Array(cursor.length);
    const path: number[] = [];
    let pushed = 0;
    visited[SOURCE] = 1;
    for (let node = SOURCE; ; ) {
      const edge = cursor[node];
      if (edge < 0) {
        if (node === SOURCE) return { visited, pushed };
        node = targets[(path.pop() as number) ^ 1];
        continue;
      }
      cursor[node] = nextEdge[edge];
      if (spare[edge] === 0 || visited[targets[edge]]) continue;
      path.push(edge);
      node = targets[edge];
      if (node !== SINK) {
        visited[node] = 1;
        continue;
      }
      for (const used of path.splice(0)) {
        spare[used]--;
        spare[used ^ 1]++;
      }
      pushed++;
      node = SOURCE;
    }
  }
}
