import { type CellType, FA, gate, HA, INV, MAJ, MUX } from '../../netlist/cells.ts';
import { inputNets, type Netlist, outputNets, typeOf } from '../../netlist/netlist.ts';
import { type Find, type Phase, recogniseCells } from '../../netlist/recognition/recognise.ts';
import type { Net } from '../../netlist/words.ts';
import { From, outputBits, Rewrite, readersOf, type Traced } from './origins.ts';

/** A find, with the cells that it would replace. */
interface Claim extends Find {
  readonly cells: readonly number[];
  readonly block: number;
  /** Whether a net that would vanish has a name. */
  readonly hidesName: boolean;
}

/** No one writes a cell of three inputs with more gates than this. */
const MOST_GATES = 96;
const AND = gate('and');
const OR = gate('or');

/**
 * Puts a full adder, half adder, multiplexer or majority gate in place of the gates of expressions that compute one.
 * Gates stay where other logic reads a net between them, since the cell would not spare them.
 */
export function recoverCells(source: Traced): Traced {
  const claims = new Recovery(source).claims();
  if (claims.length === 0) return source;
  const replaced = new Map(claims.flatMap((claim) => claim.cells.map((cell) => [cell, claim])));
  const rewrite = new Rewrite(source);
  for (let cell = 0; cell < source.netlist.cellCount; cell++) {
    const claim = replaced.get(cell);
    if (!claim) rewrite.keep(cell);
    else if (claim.cells[0] === cell) place(rewrite, claim);
  }
  return rewrite.finish();
}

function place(rewrite: Rewrite, { type, inputs, outputs, cells, block }: Claim): void {
  const { draft } = rewrite;
  const inPhase = (net: Net, inverted: boolean): Net => {
    if (!inverted) return net;
    const inverse = draft.addNet();
    rewrite.add(INV, [net, inverse], cells[0], From.expression, block);
    return inverse;
  };
  const read = inputs.map(({ net, inverted }) => inPhase(net, inverted));
  const made = outputs.map(() => draft.addNet());
  rewrite.add(type, [...read, ...made], cells[0], From.recovery, block);
  for (const [i, { net, inverted }] of outputs.entries()) draft.join(net, inPhase(made[i], inverted));
}

class Recovery {
  private readonly netlist: Netlist;
  private readonly isTaken: Uint8Array;
  /** For each block, its cells and those of its inner blocks, inverters aside. */
  private readonly sizes: Int32Array;

  constructor(private readonly source: Traced) {
    const { netlist } = source;
    this.netlist = netlist;
    this.isTaken = new Uint8Array(netlist.cellCount);
    this.sizes = new Int32Array(netlist.blocks.length);
    for (let cell = 0; cell < netlist.cellCount; cell++)
      if (typeOf(netlist, cell) !== INV) this.sizes[netlist.cellBlocks[cell]]++;
    for (let block = netlist.blocks.length - 1; block > 0; block--)
      this.sizes[netlist.blocks[block].parent] += this.sizes[block];
  }

  claims(): Claim[] {
    const { netlist } = this;
    const inverters = ({ inputs, outputs }: Find): number =>
      [...inputs, ...outputs].filter(({ inverted }) => inverted).length;
    const finds = recogniseCells(netlist, (cell) => this.isOpen(cell))
      .map((find) => ({ find, cost: inverters(find) }))
      .sort((a, b) => a.cost - b.cost)
      .map(({ find }) => find);
    const take = (type: CellType, isWanted: (claim: Claim) => boolean = () => true): Claim[] =>
      finds.flatMap((find) => {
        const claim = find.type === type ? this.claimOf(find) : undefined;
        if (!claim || !isWanted(claim)) return [];
        for (const cell of claim.cells) this.isTaken[cell] = 1;
        return [claim];
      });

    const full = take(FA);
    // With named nets inside, a majority is the carry operator of a design that calls it so.
    const others = [
      ...take(MUX, (claim) => !this.isParity(claim)),
      ...take(MAJ, ({ hidesName }) => !hidesName),
    ];
    const meant = this.release(
      full,
      (claim) => claim.hidesName && !this.fillsBlock(claim) && this.entersCarryOperator(claim),
    );
    const carriesIn = new Set(
      finds
        .filter((find) => find.type === FA && this.isOpen(netlist.drivers[find.outputs[1].net]))
        .map((find) => this.asWritten(find)[2].net),
    );
    const half = take(HA, ({ cells, block }) => cells.every((cell) => netlist.cellBlocks[cell] === block));
    return [
      ...meant,
      ...others,
      ...this.release(
        half,
        (claim) => carriesIn.has(claim.outputs[1].net) || this.entersCarryOperator(claim),
      ),
    ];
  }

  private isOpen(cell: number): boolean {
    return this.source.from[cell] === From.expression && !this.isTaken[cell];
  }

  /** A choice between a net and its complement. */
  private isParity({ inputs }: Claim): boolean {
    const { netlist } = this;
    return inputs.some(({ net }) => {
      const cell = netlist.drivers[net];
      return (
        cell >= 0 &&
        typeOf(netlist, cell) === INV &&
        inputs.some((other) => other.net === inputNets(netlist, cell)[0])
      );
    });
  }

  /**
   * Every column of a prefix adder begins with the function of a half adder, and its lowest columns have that of a
   * full adder. Our own prefix adders are gates there, so such columns are given back. Returns the rest.
   */
  private release(adders: readonly Claim[], isColumn: (claim: Claim) => boolean): Claim[] {
    const columns = new Set(adders.filter(isColumn));
    for (const { cells } of columns) for (const cell of cells) this.isTaken[cell] = 0;
    return adders.filter((claim) => !columns.has(claim));
  }

  /** Whether an adder's carry goes into either gate of an AND that feeds an OR, or the reverse. */
  private entersCarryOperator({ outputs: [, { net }] }: Claim): boolean {
    const { netlist } = this;
    return this.gatesOn(net).some((cell) => {
      const before = Array.from(inputNets(netlist, cell), (input) =>
        input === net ? -1 : netlist.drivers[input],
      );
      const dual = typeOf(netlist, cell) === AND ? OR : AND;
      return [...before, ...this.gatesOn(outputNets(netlist, cell)[0])].some(
        (other) => other >= 0 && typeOf(netlist, other) === dual,
      );
    });
  }

  /** The free AND and OR gates that read a net, directly or through an inverter. */
  private gatesOn(net: Net): number[] {
    const { netlist } = this;
    return [...readersOf(netlist, net)]
      .flatMap((cell) =>
        typeOf(netlist, cell) === INV ? [...readersOf(netlist, outputNets(netlist, cell)[0])] : cell,
      )
      .filter((cell) => this.isOpen(cell) && [AND, OR].includes(typeOf(netlist, cell)));
  }

  private fillsBlock({ cells, block }: Claim): boolean {
    return this.sizes[block] === cells.filter((cell) => typeOf(this.netlist, cell) !== INV).length;
  }

  /** Undefined unless the gates between a find's inputs and outputs are free, and serve nothing else. */
  private claimOf(find: Find): Claim | undefined {
    const { netlist } = this;
    const roots = find.outputs.map(({ net }) => net);
    const leaves = find.inputs.map(({ net }) => net);
    if (roots.some((net) => leaves.includes(net))) return undefined;
    const cone = new Set(roots.map((net) => netlist.drivers[net]));
    for (const cell of cone) {
      if (cell < 0 || !this.isOpen(cell) || cone.size > MOST_GATES) return undefined;
      for (const net of inputNets(netlist, cell)) if (!leaves.includes(net)) cone.add(netlist.drivers[net]);
    }
    // An inverter on an input or an output may have other readers, so it stays until the sweep.
    const ends = new Set([...leaves, ...roots]);
    for (const net of ends) {
      for (const cell of cone) {
        if (typeOf(netlist, cell) !== INV || inputNets(netlist, cell)[0] !== net) continue;
        cone.delete(cell);
        ends.add(outputNets(netlist, cell)[0]);
      }
    }
    const cells = [...cone].sort((a, b) => a - b);
    const inner = cells
      .flatMap((cell) => [...outputNets(netlist, cell)])
      .filter((net) => !roots.includes(net));
    const isPrivate = (net: Net): boolean =>
      !leaves.includes(net) &&
      !outputBits(netlist).has(net) &&
      readersOf(netlist, net).every((cell) => cone.has(cell));
    if (cells.length < 2 || !inner.every(isPrivate)) return undefined;
    return {
      ...find,
      inputs: find.type === MUX ? find.inputs : this.asWritten(find),
      cells,
      block: cells.map((cell) => netlist.cellBlocks[cell]).reduce((a, b) => this.commonBlock(a, b)),
      hidesName: inner.some((net) => netlist.netNames[net] !== undefined),
    };
  }

  /** The inputs from left to right, but with those first that pass more gates: the carry of a full adder comes last. */
  private asWritten({ type, inputs, outputs }: Find): Phase[] {
    const { netlist } = this;
    const met: Phase[] = [];
    const seen = new Set<Net>();
    const levels = [[outputs[0].net]];
    for (const level of levels) {
      const next = level.flatMap((net) => {
        const leaf = inputs.find((input) => input.net === net);
        if (leaf || seen.size === seen.add(net).size) return [];
        return [...inputNets(netlist, netlist.drivers[net])];
      });
      if (next.length > 0) levels.push(next);
    }
    for (const net of (type === MAJ ? levels : levels.toReversed()).flat()) {
      const leaf = inputs.find((input) => input.net === net);
      if (leaf && !met.includes(leaf)) met.push(leaf);
    }
    return met;
  }

  private commonBlock(first: number, second: number): number {
    let [a, b] = [first, second];
    while (a !== b) [a, b] = [Math.min(a, b), this.netlist.blocks[Math.max(a, b)].parent];
    return a;
  }
}
