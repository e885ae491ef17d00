import type { Literal } from '../../netlist/logic/logic.ts';
import { Random } from '../../support/random.ts';
import type { MajorityGraph } from './graph.ts';

/** The search visits about this many gates, within the bounds on its sweeps. */
const VISITS = 2e6;
const SWEEPS = { least: 20, most: 400 };
const FIRST_TEMPERATURE = 0.45;

/**
 * Chooses which gates to replace by their duals, so that the fewest signals need an inverter. It anneals from a
 * fixed seed and keeps the best state, so the result is never worse than the graph as it stands.
 */
export function chooseDuals(graph: MajorityGraph, roots: readonly Literal[], used: Uint8Array): Uint8Array {
  const operands = graph.operands.items;
  const gates = [...used.keys()].filter((node) => used[node] && node >= graph.firstGate);
  const dual = new Uint8Array(graph.size);
  /** By literal: how many gates and roots read it. Literal 2n is node n as it is now built. */
  const readers = new Int32Array(2 * graph.size);
  for (const literal of [...roots, ...gates.flatMap((gate) => graph.operandsOf(gate))]) readers[literal]++;
  const inverted = (node: number): number => (node > 0 && readers[2 * node + 1] > 0 ? 1 : 0);

  /** Returns the change in the count of inverters. */
  const toggle = (gate: number): number => {
    let change = -inverted(gate);
    const plainReaders = readers[2 * gate];
    readers[2 * gate] = readers[2 * gate + 1];
    readers[2 * gate + 1] = plainReaders;
    for (let at = 3 * gate; at < 3 * gate + 3; at++) {
      const node = operands[at] >> 1;
      const read = operands[at] ^ dual[node] ^ dual[gate];
      change -= inverted(node);
      readers[read]--;
      readers[read ^ 1]++;
      change += inverted(node);
    }
    dual[gate] ^= 1;
    return change + inverted(gate);
  };

  const random = new Random(1);
  const sweeps = Math.max(SWEEPS.least, Math.min(SWEEPS.most, Math.round(VISITS / gates.length)));
  const best = dual.slice();
  let [count, least] = [0, 0];
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const temperature = FIRST_TEMPERATURE * Math.max(0, 1 - (1.25 * sweep) / sweeps);
    // The chance of taking a step that adds 0, 1, 2... inverters, in 65,536ths.
    const chances = [0, 1, 2, 3, 4].map((more) =>
      more === 0 ? 2 ** 15 : 2 ** 16 * Math.exp(-more / temperature),
    );
    for (const gate of gates) {
      const change = toggle(gate);
      if (change < 0 || random.word() >>> 16 < Math.floor(chances[change])) count += change;
      else toggle(gate);
    }
    if (count >= least) continue;
    least = count;
    best.set(dual);
  }
  return best;
}
