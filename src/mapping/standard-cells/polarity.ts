import type { LibraryCell, MappedNetlist } from '../../library/library.ts';
import { BUF, type CellType, clockPins, INV } from '../../netlist/cells.ts';
import type { Draft } from '../../netlist/draft.ts';
import { invert, type Literal } from '../../netlist/logic/logic.ts';
import { inputNets, type Netlist, outputNets, typeOf } from '../../netlist/netlist.ts';
import { levelise } from '../../netlist/order.ts';
import { type Net, ONE } from '../../netlist/words.ts';
import { cached, times } from '../../support/lists.ts';
import { driveOf } from './drive.ts';
import { draftKeeping, originOf } from './rewriting.ts';
import type { Stock } from './stock.ts';
import type { Variant } from './variants.ts';

/** Ends the name of a net that carries the inverse of a named one. */
export const INVERSE_SUFFIX = '_inv';

/** The first pass knows nothing of a cell's readers; the later ones answer their choices. */
const PASSES = 3;

/** What the choice of cells looks to. */
export interface Leaning {
  /** A factor on the area that delay is worth. */
  readonly haste: number;
  /** Buffers and sizing are left to see to the load of more readers than this. */
  readonly feltReaders: number;
}

/**
 * Gives every cell of a netlist one library cell. CMOS gates invert, so a signal may travel in either polarity,
 * with one inverter where both are read; the netlist's own inverters and buffers dissolve into that.
 * Late signals go to the quick pins. Cells for which `isOwn` holds stay as they are.
 */
export function chooseCells(
  netlist: Netlist,
  stock: Stock,
  isOwn: (type: CellType) => boolean,
  leaning: Leaning,
): MappedNetlist {
  const choice = new Choice(netlist, stock, isOwn, leaning);
  for (let pass = 0; pass < PASSES; pass++) for (const cell of choice.cells) choice.choose(cell);
  return write(netlist, stock, choice);
}

/** A signal is a literal: twice the net that a real cell or a port drives, plus 1 for its inverse. */
class Choice {
  /** The cells that are more than a wire or an inverter, in topological order. */
  readonly cells: Int32Array;
  readonly signalOn: Int32Array;
  readonly variants: (Variant | undefined)[];
  /** For each net, whether its driver gives the inverse. */
  readonly isInverted: Uint8Array;
  /** For each signal, how many pins and ports read it. */
  readonly readers: Int32Array;
  private readonly arrivals: Float64Array;
  private readonly urgencies: Float64Array;
  private readonly options: readonly Variant[][];
  private readonly inverterArea: number;
  private readonly inverterDelay: number;

  constructor(
    private readonly netlist: Netlist,
    private readonly stock: Stock,
    isOwn: (type: CellType) => boolean,
    private readonly leaning: Leaning,
  ) {
    const { order, loop } = levelise(netlist);
    this.signalOn = Int32Array.from({ length: netlist.netCount }, (_, net) => (net === ONE ? 1 : 2 * net));
    this.cells = order.filter((cell) => {
      const type = typeOf(netlist, cell);
      if (loop.length > 0 || (type !== INV && type !== BUF)) return true;
      const first = netlist.pinStart[cell];
      this.signalOn[netlist.pins[first + 1]] = this.signalOn[netlist.pins[first]] ^ Number(type === INV);
      return false;
    });
    this.variants = times(netlist.cellCount, () => undefined);
    this.isInverted = new Uint8Array(netlist.netCount);
    this.readers = new Int32Array(2 * netlist.netCount);
    this.arrivals = new Float64Array(netlist.netCount);
    this.urgencies = urgenciesOf(netlist);
    this.options = netlist.types.map((type) =>
      isOwn(type) ? [asItIs(type)] : withPlainClock(type, stock.variants(type)),
    );
    this.inverterArea = stock.areaOf(stock.inverter.cell);
    this.inverterDelay = stock.delayOf(stock.inverter.cell, 1);
    for (const { nets } of netlist.outputs) for (const net of nets) this.readers[this.signalOn[net]]++;
  }

  /** The signal that a literal of a cell's logic stands for. */
  signalAt(cell: number, literal: Literal): Literal {
    if (literal < 2) return literal;
    return this.signalOn[this.netlist.pins[this.netlist.pinStart[cell] + (literal >> 1) - 1]] ^ (literal & 1);
  }

  needsInverter(signal: Literal): boolean {
    return signal > 1 && this.isInverted[signal >> 1] !== (signal & 1);
  }

  choose(cell: number): void {
    const outputs = outputNets(this.netlist, cell);
    for (const literal of this.variants[cell]?.inputs ?? []) this.readers[this.signalAt(cell, literal)]--;
    const options = this.options[this.netlist.cellTypes[cell]];
    let best = options[0];
    let least = Infinity;
    for (const variant of options) {
      const cost = this.costOf(cell, variant, outputs);
      if (cost >= least) continue;
      least = cost;
      best = variant;
    }
    this.variants[cell] = best;
    for (const literal of best.inputs) this.readers[this.signalAt(cell, literal)]++;
    outputs.forEach((net, i) => {
      this.isInverted[net] = best.outputs[i] & 1;
      this.arrivals[net] = this.arrivalOf(cell, best, best.outputs[i] >> 1, net);
    });
  }

  private costOf(cell: number, variant: Variant, outputs: Int32Array): number {
    let area = this.stock.areaOf(variant.cell);
    let time = 0;
    for (const literal of variant.inputs) {
      const signal = this.signalAt(cell, literal);
      if (this.needsInverter(signal) && this.readers[signal] === 0) area += this.inverterArea;
    }
    for (let i = 0; i < outputs.length; i++) {
      const isInverterRead = this.readers[invert(2 * outputs[i] + (variant.outputs[i] & 1))] > 0;
      const arrival = this.arrivalOf(cell, variant, variant.outputs[i] >> 1, outputs[i]);
      if (isInverterRead) area += this.inverterArea;
      time += this.urgencies[outputs[i]] * (arrival + (isInverterRead ? this.inverterDelay : 0));
    }
    return area + this.leaning.haste * this.stock.priceOfDelay * time;
  }

  private arrivalOf(cell: number, variant: Variant, output: number, net: Net): number {
    const { capacitance, intrinsic, resistance } = driveOf(variant.cell);
    const { unit } = this.stock;
    let latest = 0;
    for (let pin = 0; pin < variant.inputs.length; pin++) {
      const signal = this.signalAt(cell, variant.inputs[pin]);
      const ready = this.arrivals[signal >> 1] + (this.needsInverter(signal) ? this.inverterDelay : 0);
      const arrival =
        ready + unit.resistance[0] * capacitance[pin] + intrinsic[output * variant.inputs.length + pin];
      if (arrival > latest) latest = arrival;
    }
    const readers = Math.min(
      this.readers[2 * net] + this.readers[2 * net + 1] || 1,
      this.leaning.feltReaders,
    );
    return latest + resistance[output] * readers * unit.capacitance[0];
  }
}

/** Shares a cell's care for delay among its outputs: most goes to that with the most cells ahead, as a carry has. */
const urgenciesOf = cached((netlist: Netlist) => {
  const ahead = new Int32Array(netlist.netCount);
  const urgencies = new Float64Array(netlist.netCount);
  for (const cell of levelise(netlist).order.toReversed()) {
    const outputs = outputNets(netlist, cell);
    const most = outputs.reduce((longest, net) => Math.max(longest, ahead[net]), 0);
    const total = outputs.reduce((all, net) => all + 2 ** (ahead[net] - most), 0);
    for (const net of outputs) urgencies[net] = 2 ** (ahead[net] - most) / total;
    if (typeOf(netlist, cell).storage) continue;
    for (const net of inputNets(netlist, cell)) ahead[net] = Math.max(ahead[net], most + 1);
  }
  return urgencies;
});

function asItIs(type: CellType): Variant {
  return {
    cell: type as LibraryCell,
    inputs: type.inputs.map((_, pin) => 2 * pin + 2),
    outputs: type.outputs.map((_, pin) => 2 * pin),
  };
}

/** A clock is inverted only if the library has no flip-flop for its edge. */
function withPlainClock(type: CellType, variants: Variant[]): Variant[] {
  const plain = variants.filter(({ inputs }) => clockPins(type).every((pin) => inputs.includes(2 * pin + 2)));
  return plain.length > 0 ? plain : variants;
}

function write(netlist: Netlist, stock: Stock, choice: Choice): MappedNetlist {
  const { signalOn, readers } = choice;
  const exists = (signal: Literal): boolean => !choice.needsInverter(signal) || readers[signal] > 0;
  const draft = draftKeeping<LibraryCell>(netlist, (net) => exists(signalOn[net]));
  // Each signal keeps the first net that carried it, and with that net its name.
  const netOf = new Int32Array(readers.length).fill(-1);
  signalOn.forEach((signal, net) => {
    if (netOf[signal] < 0) netOf[signal] = net;
    else if (signal > 1) draft.join(netOf[signal], net);
  });
  const carrier = (signal: Literal): Net => {
    const name = netlist.netNames[signal >> 1];
    if (netOf[signal] < 0) netOf[signal] = draft.addNet(name && name + INVERSE_SUFFIX);
    return netOf[signal];
  };

  const constants = tieOff(
    draft,
    stock,
    [0, 1].filter((value) => readers[value] > 0),
  );
  const reached = new Uint8Array(readers.length);
  const read = (signal: Literal, readerBlock: number): Net => {
    if (signal < 2) return constants[signal];
    if (choice.needsInverter(signal) && !reached[signal]) {
      reached[signal] = 1;
      const pins = stock.inverter.inputs.map((literal) => (literal < 2 ? literal : carrier(invert(signal))));
      const block = netlist.cellBlocks[netlist.drivers[signal >> 1]] ?? readerBlock;
      draft.addCell(stock.inverter.cell, [...pins, carrier(signal)], { block });
    }
    return carrier(signal);
  };

  choice.variants.forEach((variant, cell) => {
    if (!variant) return;
    const nets = outputNets(netlist, cell);
    const inputs = variant.inputs.map((literal) =>
      read(choice.signalAt(cell, literal), netlist.cellBlocks[cell]),
    );
    const outputs = variant.cell.outputs.map((_, pin) => {
      const output = variant.outputs.findIndex((offer) => offer >> 1 === pin);
      return output < 0 ? draft.addNet() : carrier(2 * nets[output] + (variant.outputs[output] & 1));
    });
    draft.addCell(variant.cell, [...inputs, ...outputs], originOf(netlist, cell));
  });
  draft.outputs = netlist.outputs.map((port) => ({
    ...port,
    nets: port.nets.map((net) => read(signalOn[net], 0)),
  }));
  signalOn.forEach((signal, net) => {
    if (signal < 2) draft.join(signal, net);
  });
  return draft.finish();
}

/** The nets that carry 0 and 1: those of tie cells for the `wanted` values, if the library has any. */
function tieOff(draft: Draft<LibraryCell>, stock: Stock, wanted: readonly number[]): Net[] {
  const nets = [0, 1];
  for (const value of wanted) {
    const cell = stock.tie(value);
    if (!cell || nets[value] !== value) continue;
    const outputs = cell.logic.outputs.map((given) => (nets[given] = draft.addNet()));
    draft.addCell(cell, outputs);
  }
  return nets;
}
