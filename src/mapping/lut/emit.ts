import type { LibraryCell, MappedNetlist } from '../../library/library.ts';
import { Draft } from '../../netlist/draft.ts';
import { FALSE, invert, type Literal, TRUE } from '../../netlist/logic/logic.ts';
import { type Netlist, storageCells, typeOf } from '../../netlist/netlist.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import { CARRY, flipFlop, lutCell } from './cells.ts';
import type { Cover } from './cover.ts';
import { type FixedNode, Kind } from './graph.ts';
import type { Subject } from './subject.ts';
import { ALWAYS, complementIf, compose, dependsOn, VARIABLES } from './truth.ts';

const NO_NET = -1;

/** Writes a cover as cells. A net of the source keeps its name and labels where a cell still gives it. */
export class LutWriter {
  private readonly draft: Draft<LibraryCell>;
  /** By literal. */
  private readonly nets: Int32Array;
  private readonly wanted: Uint8Array;
  /** By propagate node: the net for the DI pin of its carry stage. */
  private readonly generates = new Map<number, Net>();
  private readonly types = new Map<string, LibraryCell>();

  constructor(
    private readonly netlist: Netlist,
    private readonly subject: Subject,
    private readonly cover: Cover,
  ) {
    this.draft = Draft.around(netlist);
    this.nets = new Int32Array(2 * subject.graph.size).fill(NO_NET);
    this.wanted = new Uint8Array(2 * subject.graph.size);
  }

  write(): MappedNetlist {
    const { netlist, draft, nets } = this;
    const { graph, literals } = this.subject;
    this.choosePolarities();
    [nets[FALSE], nets[TRUE]] = [ZERO, ONE];
    for (let node = 1; node < graph.size; node++) {
      const kind = graph.kinds.items[node];
      if (kind === Kind.source) nets[2 * node] = draft.addNet();
      else if (!this.cover.isUsed(node)) continue;
      else if (kind === Kind.dedicated) this.addDedicated(node);
      else if (kind === Kind.propagate) this.addPropagate(node);
      else for (const literal of [2 * node, 2 * node + 1]) if (this.wanted[literal]) this.addLut(literal);
    }
    for (const cell of storageCells(netlist)) {
      const pins = netlist.pins.subarray(netlist.pinStart[cell], netlist.pinStart[cell + 1]);
      const origin = { block: netlist.cellBlocks[cell], name: netlist.cellNames[cell] };
      draft.addCell(flipFlop(typeOf(netlist, cell)), pins, origin);
    }
    literals.forEach((literal, net) => {
      if (nets[literal] !== NO_NET) draft.join(net, nets[literal]);
    });
    return draft.finish({ sweep: true });
  }

  /** A LUT that only LUTs read may give either polarity, and takes that of a net of the source. */
  private choosePolarities(): void {
    const { wanted } = this;
    const { graph, literals } = this.subject;
    for (const root of graph.roots) wanted[root] = 1;
    for (const [node, { cell, inputs }] of graph.fixed) {
      if (cell && this.cover.isUsed(node)) for (const input of inputs) wanted[input] = 1;
    }
    for (const literal of literals) if (!wanted[invert(literal)]) wanted[literal] = 1;
    for (let node = 1; node < graph.size; node++) if (!wanted[2 * node + 1]) wanted[2 * node] = 1;
  }

  private addDedicated(node: number): void {
    const { inputs, cell, output } = this.subject.graph.fixed.get(node) as Required<FixedNode>;
    if (this.nets[2 * node] !== NO_NET) return;
    const pins = inputs.map((literal) => this.nets[literal]);
    if (cell === CARRY) pins.splice(1, 0, this.generates.get(inputs[0] >> 1) as Net);
    for (const i of cell.outputs.keys()) {
      this.nets[2 * (node - output + i)] = this.draft.addNet();
      pins.push(this.nets[2 * (node - output + i)]);
    }
    this.draft.addCell(cell, pins, { block: this.subject.graph.blocks.items[node] });
  }

  /** A carry stage reads its own LUT, so this one stays even where it only passes a net on. */
  private addPropagate(node: number): void {
    const { left, right } = this.subject.graph;
    const { inputs, truths } = this.functionsOf(node, [left.items[node], right.items[node]]);
    const [first, second] = truths;
    const direct = netWith(first, inputs);
    const outputs = this.place(
      node,
      inputs,
      direct === undefined ? [first ^ second, first] : [first ^ second],
    );
    this.nets[2 * node] = outputs[0];
    this.generates.set(node, direct ?? outputs[1]);
  }

  private addLut(literal: Literal): void {
    const node = literal >> 1;
    const table = this.subject.graph.fixed.get(node);
    const { inputs, truths } = this.functionsOf(node, table?.inputs ?? [2 * node]);
    const truth = complementIf(literal & 1, table ? compose(table.truth as bigint, truths) : truths[0]);
    this.nets[literal] = (table ? undefined : netWith(truth, inputs)) ?? this.place(node, inputs, [truth])[0];
  }

  /** The nets of a node's cut, and some literals inside it as functions of them. */
  private functionsOf(node: number, targets: readonly Literal[]): { inputs: Net[]; truths: bigint[] } {
    const { left, right } = this.subject.graph;
    const known = new Map([[0, 0n]]);
    const inputs = this.cover.leavesOf(node).map((leaf, i) => {
      const inverted = Number(this.nets[2 * leaf] === NO_NET);
      known.set(leaf, complementIf(inverted, VARIABLES[i]));
      return this.nets[2 * leaf + inverted];
    });
    const truthOf = (literal: Literal): bigint =>
      complementIf(literal & 1, known.get(literal >> 1) as bigint);
    const pending = targets.map((literal) => literal >> 1);
    while (pending.length > 0) {
      const at = pending[pending.length - 1];
      const [a, b] = [left.items[at], right.items[at]];
      if (known.has(at)) pending.pop();
      else if (!known.has(a >> 1)) pending.push(a >> 1);
      else if (!known.has(b >> 1)) pending.push(b >> 1);
      else known.set(at, truthOf(a) & truthOf(b));
    }
    return { inputs, truths: targets.map(truthOf) };
  }

  /** Adds a LUT on the inputs that its functions depend on. */
  private place(node: number, inputs: readonly Net[], truths: readonly bigint[]): Net[] {
    const used = [...inputs.keys()].filter((i) => truths.some((truth) => dependsOn(truth, i)));
    if (used.length === 0) return truths.map((truth) => (truth === 0n ? ZERO : ONE));
    const renamed = inputs.map((_, i) => VARIABLES[used.indexOf(i)] ?? 0n);
    const contents = used.length === inputs.length ? truths : truths.map((truth) => compose(truth, renamed));
    const key = `${used.length}:${contents}`;
    if (!this.types.has(key)) this.types.set(key, lutCell(used.length, contents));
    const outputs = truths.map(() => this.draft.addNet());
    this.draft.addCell(this.types.get(key) as LibraryCell, [...used.map((i) => inputs[i]), ...outputs], {
      block: this.subject.graph.blocks.items[node],
    });
    return outputs;
  }
}

/** The constant or input that has a function already. */
function netWith(truth: bigint, inputs: readonly Net[]): Net | undefined {
  if (truth === 0n || truth === ALWAYS) return truth === 0n ? ZERO : ONE;
  return inputs[VARIABLES.indexOf(truth)];
}
