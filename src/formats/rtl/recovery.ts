import { type CellType, FA, gate, HA, INV, MAJ, MUX } from '../../netlist/cells.ts';
import { inputNets, type Netlist, outputNets, typeOf } from '../../netlist/netlist.ts';
import { isSmall } from '../../netlist/recognition/cuts.ts';
import { type Find, recogniseCells } from '../../netlist/recognition/recognise.ts';
import type { Net } from '../../netlist/words.ts';
import { type Cone, ConeTracer } from './cones.ts';
import { From, Rewrite, readersOf, type Traced } from './origins.ts';

const AND = gate('and');
const OR = gate('or');
const XOR = gate('xor');

/**
 * Puts a full adder, half adder, multiplexer or majority gate in place of the gates of expressions that compute one.
 * Gates stay where other logic reads a net between them, since the cell would not spare them.
 */
export function recoverCells(source: Traced): Traced {
  const claims = new Recovery(source).claims();
  if (claims.length === 0) return source;
  const replaced = new Int32Array(source.netlist.cellCount).fill(-1);
  for (const [i, { cells }] of claims.entries()) for (const cell of cells) replaced[cell] = i;
  const rewrite = new Rewrite(source);
  for (let cell = 0; cell < source.netlist.cellCount; cell++) {
    if (replaced[cell] < 0) rewrite.keep(cell);
    else if (claims[replaced[cell]].cells[0] === cell) place(rewrite, claims[replaced[cell]]);
  }
  return rewrite.finish();
}

function place(rewrite: Rewrite, { type, inputs, outputs, cells, block }: Cone): void {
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

const inverters = ({ inputs, outputs }: Find): number =>
  inputs.filter(({ inverted }) => inverted).length + outputs.filter(({ inverted }) => inverted).length;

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

  claims(): Cone[] {
    const { netlist } = this;
    const isOpen = (cell: number): boolean => this.isOpen(cell);
    const tracer = new ConeTracer(netlist, isOpen);
    const finds = recogniseCells(netlist, isOpen);
    /** The cones of one type that are still free when their turn comes. Those that need fewer inverters go first. */
    function* cones(type: CellType): Generator<Cone> {
      for (const find of finds
        .filter((each) => each.type === type)
        .sort((a, b) => inverters(a) - inverters(b))) {
        const cone = tracer.coneOf(find, type !== MUX);
        if (cone) yield cone;
      }
    }
    const take = (type: CellType, isWanted: (cone: Cone) => boolean = () => true): Cone[] => {
      const taken: Cone[] = [];
      for (const cone of cones(type)) {
        if (cone.isShared || cone.cells.length < 2 || !isWanted(cone)) continue;
        for (const cell of cone.cells) this.isTaken[cell] = 1;
        taken.push(cone);
      }
      return taken;
    };

    const full = take(FA);
    const multiplexers = take(MUX, (cone) => !this.isParity(cone));
    // With named nets inside, a majority is the carry operator of a design that calls it so.
    const majorities = take(MAJ, ({ hidesName }) => !hidesName);
    const fullAdders = this.release(
      full,
      (cone) => cone.hidesName && !this.fillsBlock(cone) && this.entersCarryOperator(cone),
    );
    const carriesIn = new Set(
      Array.from(cones(FA), ({ inputs, cells }) => (cells.length > 1 ? inputs[2].net : -1)),
    );
    const half = take(HA, ({ cells, block }) => cells.every((cell) => netlist.cellBlocks[cell] === block));
    const halfAdders = this.release(
      half,
      (cone) => carriesIn.has(cone.outputs[1].net) || this.entersCarryOperator(cone),
    );
    return [...fullAdders, ...halfAdders, ...multiplexers, ...majorities];
  }

  private isOpen(cell: number): boolean {
    const from = this.source.from[cell];
    return (
      (from === From.expression || from === From.recovery) &&
      !this.isTaken[cell] &&
      isSmall(typeOf(this.netlist, cell))
    );
  }

  /** A choice between a net and its complement. */
  private isParity({ inputs }: Cone): boolean {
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
  private release(adders: readonly Cone[], isColumn: (claim: Cone) => boolean): Cone[] {
    const columns = new Set(adders.filter(isColumn));
    for (const { cells } of columns) for (const cell of cells) this.isTaken[cell] = 0;
    return adders.filter((claim) => !columns.has(claim));
  }

  /** Whether an adder's carry goes into either gate of an AND that feeds an OR, or the reverse. */
  private entersCarryOperator({ outputs: [, { net }] }: Cone): boolean {
    const { netlist } = this;
    return this.gatesOn(net).some((cell) => {
      if (this.beginsColumn(cell)) return false;
      const before = Array.from(inputNets(netlist, cell), (input) =>
        input === net ? -1 : netlist.drivers[input],
      );
      const dual = typeOf(netlist, cell) === AND ? OR : AND;
      return [...before, ...this.gatesOn(outputNets(netlist, cell)[0])].some(
        (other) => other >= 0 && typeOf(netlist, other) === dual,
      );
    });
  }

  /** Whether a gate has an XOR beside it. It then gives a column's generate or propagate, and the carry is an operand. */
  private beginsColumn(cell: number): boolean {
    const { netlist } = this;
    const [a, b] = inputNets(netlist, cell);
    return readersOf(netlist, a).some(
      (other) => typeOf(netlist, other) === XOR && inputNets(netlist, other).includes(b),
    );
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

  private fillsBlock({ cells, block }: Cone): boolean {
    return this.sizes[block] === cells.filter((cell) => typeOf(this.netlist, cell) !== INV).length;
  }
}
