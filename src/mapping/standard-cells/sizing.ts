import type { LibraryCell, MappedNetlist } from '../../library/library.ts';
import { clockPins } from '../../netlist/cells.ts';
import { storageCells, typeOf } from '../../netlist/netlist.ts';
import { cellOrder } from '../../netlist/order.ts';
import type { Net } from '../../netlist/words.ts';
import { type Drive, driveOf } from './drive.ts';
import type { Stock } from './stock.ts';

/** Sizing seeks the least area times this power of the delay. */
export const DELAY_EXPONENT = 2;
/** A path that is shorter than the longest by this share of it is 1/e as critical. */
const NEAR_CRITICAL = 0.03;
/** Off the critical path, a load delay of this many inverter delays is worth an inverter's area. It bounds slews. */
const TOLERATED_LOAD_DELAY = 6;
/** An input port is taken to drive like this many unit inverters, so that its load is not free. */
const PORT_STRENGTH = 2;

/**
 * Sizes cells by Lagrangian relaxation, on straight-line delays. One unit of criticality flows back from the
 * endpoints, mostly along the latest arcs. That puts a price on the delay at every pin, and each cell then takes
 * the size that costs least in area and priced delay, its drivers' included.
 */
export class Sizer {
  readonly cells: LibraryCell[];
  /** For each net, its capacitance, and the resistance that drives it. */
  readonly loads: Float64Array;
  readonly resistances: Float64Array;
  /** The area that a unit of delay is worth: at each input pin of the netlist, and on each net. */
  readonly pinPrices: Float64Array;
  readonly netPrices: Float64Array;
  /** What a unit of load delay is worth on any net, critical or not. */
  readonly basePrice: number;
  readonly isClock: Uint8Array;
  area = 0;
  private readonly drives: Drive[];
  private readonly arrivals: Float64Array;
  private readonly order: Int32Array;
  /** The nets at which paths end, each with its flip-flop's pin or -1. */
  private readonly ends: { net: Net; pin: number }[];
  private delay = 0;

  constructor(
    readonly netlist: MappedNetlist,
    private readonly stock: Stock,
  ) {
    const { netCount, pins, pinStart } = netlist;
    this.cells = Array.from(netlist.cellTypes, (type) => netlist.types[type]);
    this.drives = this.cells.map(driveOf);
    this.loads = new Float64Array(netCount);
    this.resistances = new Float64Array(netCount);
    this.arrivals = new Float64Array(netCount);
    this.netPrices = new Float64Array(netCount);
    this.pinPrices = new Float64Array(pins.length);
    this.isClock = new Uint8Array(netCount);
    this.order = cellOrder(netlist);
    const { cell: inverter } = stock.inverter;
    this.basePrice = stock.areaOf(inverter) / (TOLERATED_LOAD_DELAY * stock.delayOf(inverter, 2) || 1);
    this.ends = netlist.outputs.flatMap(({ nets }) => nets.map((net) => ({ net, pin: -1 })));
    for (const cell of storageCells(netlist)) {
      const type = typeOf(netlist, cell);
      for (let pin = 0; pin < type.inputs.length; pin++) {
        const net = pins[pinStart[cell] + pin];
        if (clockPins(type).includes(pin)) this.isClock[net] = 1;
        else this.ends.push({ net, pin: pinStart[cell] + pin });
      }
    }
    this.time();
    this.price(1);
  }

  /** What sizing makes small. */
  private get cost(): number {
    return this.area * this.delay ** DELAY_EXPONENT;
  }

  /** Runs some rounds, and keeps the sizes of the best. */
  size(rounds: number): this {
    let best: { cost: number; cells: LibraryCell[] } | undefined;
    for (let round = 0; round < rounds; round++) {
      for (let at = this.order.length - 1; at >= 0; at--) this.resize(this.order[at]);
      this.time();
      this.price(1 / (round + 2));
      if (!best || this.cost < best.cost) best = { cost: this.cost, cells: [...this.cells] };
    }
    best?.cells.forEach((type, cell) => {
      this.cells[cell] = type;
      this.drives[cell] = driveOf(type);
    });
    this.time();
    return this;
  }

  result(): MappedNetlist {
    const types = [...new Set(this.cells)];
    const index = new Map(types.map((type, i) => [type, i]));
    return Object.freeze({
      ...this.netlist,
      types,
      cellTypes: Int32Array.from(this.cells, (type) => index.get(type) as number),
    });
  }

  private time(): void {
    const { pins, pinStart } = this.netlist;
    const { loads, arrivals, resistances, stock } = this;
    loads.fill(0);
    this.area = 0;
    for (const { net, pin } of this.ends) if (pin < 0) loads[net] += stock.unit.capacitance[0];
    this.drives.forEach(({ capacitance }, cell) => {
      for (let pin = 0; pin < capacitance.length; pin++)
        loads[pins[pinStart[cell] + pin]] += capacitance[pin];
      this.area += stock.areaOf(this.cells[cell]);
    });
    for (const net of this.netlist.inputs.flatMap(({ nets }) => nets)) {
      resistances[net] = stock.unit.resistance[0] / PORT_STRENGTH;
      arrivals[net] = resistances[net] * loads[net];
    }
    for (const cell of this.order) {
      const { capacitance, intrinsic, resistance } = this.drives[cell];
      const [first, count] = [pinStart[cell], capacitance.length];
      for (let output = 0; output < resistance.length; output++) {
        const net = pins[first + count + output];
        let latest = -Infinity;
        for (let pin = 0; pin < count; pin++) {
          const arrival = arrivals[pins[first + pin]] + intrinsic[output * count + pin];
          if (arrival > latest) latest = arrival;
        }
        resistances[net] = count === 0 || this.isClock[net] ? 0 : resistance[output];
        arrivals[net] = Math.max(latest, 0) + resistances[net] * loads[net];
      }
    }
    this.delay = this.ends.reduce((most, { net }) => Math.max(most, arrivals[net]), 0);
  }

  /** Moves the prices by the share `step` towards those of the present timing. Whole steps would oscillate. */
  private price(step: number): void {
    const { pins, pinStart } = this.netlist;
    const { arrivals, pinPrices, netPrices, delay } = this;
    if (delay === 0) return;
    const nearness = (time: number): number => Math.exp(time / (NEAR_CRITICAL * delay)) || 0;
    for (let pin = 0; pin < pinPrices.length; pin++) pinPrices[pin] *= 1 - step;
    const flows = new Float64Array(netPrices.length);
    const total = this.ends.reduce((all, { net }) => all + nearness(arrivals[net] - delay), 0);
    for (const { net, pin } of this.ends) {
      const flow = ((DELAY_EXPONENT * this.area) / delay) * (nearness(arrivals[net] - delay) / total);
      flows[net] += flow;
      if (pin >= 0) pinPrices[pin] += step * flow;
    }
    const shares: number[] = [];
    for (let at = this.order.length - 1; at >= 0; at--) {
      const { capacitance, intrinsic, resistance } = this.drives[this.order[at]];
      const [first, count] = [pinStart[this.order[at]], capacitance.length];
      for (let output = 0; output < resistance.length; output++) {
        const net = pins[first + count + output];
        let all = 0;
        for (let pin = 0; pin < count; pin++) {
          shares[pin] = nearness(
            arrivals[pins[first + pin]] + intrinsic[output * count + pin] - arrivals[net],
          );
          all += shares[pin];
        }
        for (let pin = 0; pin < count && all > 0; pin++) {
          flows[pins[first + pin]] += (flows[net] * shares[pin]) / all;
          pinPrices[first + pin] += (step * flows[net] * shares[pin]) / all;
        }
      }
    }
    for (let net = 0; net < flows.length; net++) netPrices[net] += step * (flows[net] - netPrices[net]);
  }

  private resize(cell: number): void {
    const sizes = this.stock.sizesOf(this.cells[cell]);
    if (sizes.length < 2) return;
    let best = sizes[0];
    let least = Infinity;
    for (const size of sizes) {
      const cost = this.costOf(cell, size);
      if (cost >= least) continue;
      least = cost;
      best = size;
    }
    if (best === this.cells[cell]) return;
    const { pins, pinStart } = this.netlist;
    const drive = driveOf(best);
    drive.capacitance.forEach((capacitance, pin) => {
      this.loads[pins[pinStart[cell] + pin]] += capacitance - this.drives[cell].capacitance[pin];
    });
    this.cells[cell] = best;
    this.drives[cell] = drive;
  }

  private costOf(cell: number, size: LibraryCell): number {
    const { pins, pinStart } = this.netlist;
    const { capacitance, intrinsic, resistance, mostLoad } = driveOf(size);
    const { netPrices, pinPrices, basePrice, loads } = this;
    const [first, count] = [pinStart[cell], capacitance.length];
    let cost = this.stock.areaOf(size);
    let through = 0;
    for (let output = 0; output < resistance.length; output++)
      through += netPrices[pins[first + count + output]];
    for (let pin = 0; pin < count; pin++) {
      const net = pins[first + pin];
      cost += (netPrices[net] + basePrice) * this.resistances[net] * capacitance[pin];
    }
    for (let output = 0; output < resistance.length; output++) {
      const net = pins[first + count + output];
      cost += (netPrices[net] + basePrice) * resistance[output] * loads[net];
      for (let pin = 0; pin < count; pin++)
        cost += (pinPrices[first + pin] * intrinsic[output * count + pin] * netPrices[net]) / through || 0;
      if (loads[net] > mostLoad[output]) cost += (this.area * loads[net]) / mostLoad[output];
    }
    return cost;
  }
}
