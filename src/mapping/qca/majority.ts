import type { LibraryCell, MappedNetlist } from '../../library/library.ts';
import type { CellType } from '../../netlist/cells.ts';
import { Draft } from '../../netlist/draft.ts';
import { truthTables } from '../../netlist/logic/evaluate.ts';
import { FALSE, type Literal, Op, TRUE } from '../../netlist/logic/logic.ts';
import { inputNets, type Netlist, outputNets, storageCells, typeOf } from '../../netlist/netlist.ts';
import { cellOrder } from '../../netlist/order.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import { cached } from '../../support/lists.ts';
import { checkFunctions } from '../technology.ts';
import { AdderFinder, majorityPolarity } from './adders.ts';
import { INVERTER, MAJORITY, REGISTER } from './cells.ts';
import { MajorityGraph } from './graph.ts';
import { chooseDuals } from './inverters.ts';
import { checkPipeline } from './pipeline.ts';

/** A netlist as a graph, with the literal of each of its nets. */
interface Translation {
  readonly graph: MajorityGraph;
  readonly literals: Int32Array;
}

const NO_NET = -1;

const sourceNets = (netlist: Netlist): Net[] => [
  ...[...netlist.clocks, ...netlist.inputs].flatMap(({ nets }) => nets),
  ...storageCells(netlist).flatMap((cell) => [...outputNets(netlist, cell)]),
];

const sinkNets = (netlist: Netlist): Net[] => [
  ...netlist.outputs.flatMap(({ nets }) => nets),
  ...storageCells(netlist).flatMap((cell) => [...inputNets(netlist, cell)]),
];

const polarityOf = cached(({ inputs, outputs, logic }: CellType): number | undefined =>
  inputs.length === 3 && outputs.length === 1 ? majorityPolarity(Number(truthTables(logic)[0])) : undefined,
);

/** A majority cell stays as its author drew it. In any other, what computes a carry becomes one gate. */
function translate(netlist: Netlist): Translation & { finder: AdderFinder; drawn: Set<number> } {
  const sources = sourceNets(netlist);
  const graph = new MajorityGraph(sources.length);
  const finder = new AdderFinder(graph);
  const drawn = new Set<number>();
  const literals = new Int32Array(netlist.netCount);
  literals[ONE] = TRUE;
  for (const [i, net] of sources.entries()) literals[net] = graph.sources[i];

  const gatesOf = (type: CellType, inputs: readonly Literal[]): Literal[] => {
    const polarity = polarityOf(type);
    if (polarity !== undefined) {
      const [a, b, c] = inputs.map((input, i) => input ^ ((polarity >> i) & 1));
      const gate = graph.majority(a, b, c);
      drawn.add(gate >> 1);
      return [gate];
    }
    const { nodes, outputs } = type.logic;
    const copies = [FALSE, ...inputs];
    const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
    for (let at = 4 * copies.length; at < nodes.length; at += 4) {
      const [a, b, c] = [1, 2, 3].map((i) => copyOf(nodes[at + i]));
      const op = nodes[at];
      const plain =
        op === Op.and ? graph.majority(a, b, FALSE) : op === Op.xor ? graph.xor(a, b) : graph.mux(a, b, c);
      copies.push(drawn.has(plain >> 1) ? plain : finder.asCarry(plain));
    }
    return outputs.map(copyOf);
  };
  for (const cell of cellOrder(netlist)) {
    if (typeOf(netlist, cell).storage) continue;
    graph.block = netlist.cellBlocks[cell];
    const results = gatesOf(
      typeOf(netlist, cell),
      Array.from(inputNets(netlist, cell), (net) => literals[net]),
    );
    for (const [i, net] of outputNets(netlist, cell).entries()) literals[net] = results[i];
  }
  return { graph, literals, finder, drawn };
}

/** Builds each sum on its carry, which leaves a full adder three gates. */
function withNativeSums(netlist: Netlist): Translation {
  const { graph: plain, literals, finder, drawn } = translate(netlist);
  const used = plain.coneOf(sinkNets(netlist).map((net) => literals[net]));
  const graph = new MajorityGraph(plain.sources.length);
  const copies = [FALSE, ...graph.sources];
  const copyOf = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
  for (let node = plain.firstGate; node < plain.size; node++) {
    graph.block = plain.blocks.items[node];
    const sum = used[node] && !drawn.has(node) ? finder.asSum(node, used) : undefined;
    const operands = sum?.operands ?? plain.operandsOf(node);
    const [a, b, c] = operands.map(copyOf);
    copies.push(sum ? graph.sum(a, b, c) ^ sum.inverted : graph.majority(a, b, c));
  }
  return { graph, literals: literals.map(copyOf) };
}

/** A netlist as majority gates and inverters, with no regard yet to clock zones. */
export function toMajority(netlist: Netlist): MappedNetlist {
  checkFunctions(netlist);
  checkPipeline(netlist);
  const { graph, literals } = withNativeSums(netlist);
  const roots = sinkNets(netlist).map((net) => literals[net]);
  const used = graph.coneOf(roots);
  const dual = chooseDuals(graph, roots, used);

  const draft = Draft.around<LibraryCell>(netlist);
  const nets = new Int32Array(2 * graph.size).fill(NO_NET);
  [nets[FALSE], nets[TRUE]] = [ZERO, ONE];
  for (const [i, net] of sourceNets(netlist).entries()) nets[graph.sources[i]] = net;
  const place = (type: LibraryCell, inputs: readonly Net[], block: number): Net => {
    const output = draft.addNet();
    draft.addCell(type, [...inputs, output], { block });
    return output;
  };
  const netOf = (literal: Literal, block: number): Net => {
    if (nets[literal] === NO_NET) nets[literal] = place(INVERTER, [nets[literal ^ 1]], block);
    return nets[literal];
  };
  for (let node = graph.firstGate; node < graph.size; node++) {
    if (!used[node]) continue;
    const block = graph.blocks.items[node];
    const inputs = graph.operandsOf(node).map((operand) => netOf(operand ^ dual[node], block));
    nets[2 * node + dual[node]] = place(MAJORITY, inputs, block);
  }
  for (const root of roots) netOf(root, graph.blocks.items[root >> 1]);
  for (const cell of storageCells(netlist)) {
    const pins = [...inputNets(netlist, cell), ...outputNets(netlist, cell)];
    draft.addCell(REGISTER, pins, { block: netlist.cellBlocks[cell], name: netlist.cellNames[cell] });
  }
  literals.forEach((literal, net) => {
    if (nets[literal] !== NO_NET) draft.join(net, nets[literal]);
  });
  return draft.finish({ sweep: true });
}
