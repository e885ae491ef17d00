/**
 * The strongly connected components of the graph on `nodes`, each before those that it leads to, by Tarjan's method.
 * Successors that are not among the nodes are passed over.
 */
export function components(
  nodes: ReadonlySet<number>,
  successorsOf: (node: number) => readonly number[],
): number[][] {
  const found: number[][] = [];
  /** For each node met, the earliest place on `open` that it is known to reach; Infinity once it has its component. */
  const lowest = new Map<number, number>();
  const open: number[] = [];
  const path: { node: number; place: number; successors: readonly number[]; next: number }[] = [];
  const enter = (node: number): void => {
    lowest.set(node, open.length);
    path.push({ node, place: open.push(node) - 1, successors: successorsOf(node), next: 0 });
  };
  for (const root of nodes) {
    if (!lowest.has(root)) enter(root);
    while (path.length > 0) {
      const step = path[path.length - 1];
      const own = lowest.get(step.node) as number;
      if (step.next < step.successors.length) {
        const successor = step.successors[step.next];
        const reached = nodes.has(successor) ? lowest.get(successor) : Infinity;
        if (reached === undefined) enter(successor);
        else {
          lowest.set(step.node, Math.min(own, reached));
          step.next++;
        }
        continue;
      }
      path.pop();
      if (own < step.place) continue;
      found.push(open.splice(step.place));
      for (const node of found[found.length - 1]) lowest.set(node, Infinity);
    }
  }
  return found.reverse();
}
