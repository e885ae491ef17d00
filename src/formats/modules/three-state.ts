// The engines know no z. A three-state driver gives 0 while it is off, and a bus is the OR of its drivers.
// That is exact wherever just one of them is on.

import { type CellType, gate, pinsBehind } from '../../netlist/cells.ts';
import type { Draft } from '../../netlist/draft.ts';
import { truthTables } from '../../netlist/logic/evaluate.ts';
import { flatten } from '../../netlist/logic/flatten.ts';
import {
  coneOf,
  FALSE,
  invert,
  type Literal,
  type Logic,
  LogicBuilder,
  logicOf,
} from '../../netlist/logic/logic.ts';
import type { Netlist, Port } from '../../netlist/netlist.ts';
import { type Net, ZERO } from '../../netlist/words.ts';
import { InputError, located, type Place } from '../../support/errors.ts';
import { times } from '../../support/lists.ts';

/** Verilog's three-state gates, by keyword. */
export const THREE_STATE_GATES: ReadonlyMap<string, CellType> = new Map(
  ['bufif1', 'bufif0', 'notif1', 'notif0'].map((kind) => {
    const isOn = (enable: Literal): Literal => (kind.endsWith('1') ? enable : invert(enable));
    const logic = logicOf(2, (builder, [a, e]) => [
      builder.and(kind.startsWith('buf') ? a : invert(a), isOn(e)),
    ]);
    const enable = logicOf(2, (_, [, e]) => [isOn(e)]);
    return [kind, { name: kind.toUpperCase(), inputs: ['A', 'E'], outputs: ['Y'], logic, enable }];
  }),
);

/** Enables that depend on up to so many bits are tried on every value of them. */
const MOST_ENABLE_BITS = 16;
const MOST_TRIED_BUSES = 256;

interface Driver {
  readonly type: CellType;
  readonly inputs: readonly Net[];
  readonly own: Net;
  readonly bus: Net;
  readonly block: number;
  readonly place: Place;
}

/** Gathers the three-state drivers of a netlist that is being read. */
export class Buses {
  private readonly drivers: Driver[] = [];
  private buses: { name: string; drivers: Driver[] }[] = [];

  constructor(private readonly draft: Draft) {}

  /** Takes the pins of a driver, and gives the net that it is to drive in place of its bus. */
  addDriver(type: CellType, pins: ArrayLike<Net>, block: number, place: Place): Net {
    const read = pinsBehind({ ...type, logic: type.enable as Logic }, ...(type.enable as Logic).outputs);
    const inputs = type.inputs.map((_, pin) => (read.includes(pin) ? pins[pin] : ZERO));
    const own = this.draft.addNet();
    this.drivers.push({ type, inputs, own, bus: pins[inputs.length], block, place });
    return own;
  }

  /** Drives each bus, once all drivers are in. */
  connect(): void {
    const { draft } = this;
    const byNet = new Map<Net, Driver[]>();
    for (const driver of this.drivers) {
      const net = draft.find(driver.bus);
      if (!byNet.get(net)?.push(driver)) byNet.set(net, [driver]);
    }
    this.buses = [...byNet.values()].map((drivers) => {
      const [{ bus, own, block, place }] = drivers;
      if (drivers.length === 1) draft.join(bus, own, place.line);
      else
        draft.addCell(gate('or', drivers.length), [...drivers.map((each) => each.own), bus], {
          block,
          line: place.line,
        });
      return { name: draft.nameOf(bus), drivers };
    });
  }

  /** Has `finish` make the netlist, and tells of the buses that may have no driver on, or several. */
  check(finish: () => Netlist, tell: (caveat: string) => void): Netlist {
    const { draft, buses } = this;
    if (buses.length === 0) return finish();
    // For the time being the enables leave by a port, so that they can be found again.
    const nets = buses.flatMap(({ drivers }) => drivers.flatMap(({ inputs }) => inputs));
    draft.outputs.push({ name: ' enables', nets });
    const probed = finish();
    const doubtful = buses[this.firstDoubtful(probed)];
    if (doubtful) {
      const cause = `the three-state net ${doubtful.name} may have no driver on, or several`;
      const effect =
        'Simulators then give z or x, and the gates the OR of those that are on; a verdict is on the gates.';
      tell(located(`${cause}. ${effect}`, doubtful.drivers[0].place));
    }
    const joined = buses.find(({ drivers }) => drivers.length > 1 && drivers[0].type.opaque);
    if (joined) {
      const cause = `the three-state cells on a net such as ${joined.name} are joined by OR gates`;
      tell(located(`${cause}, which add to the area, delay and power.`, joined.drivers[0].place));
    }
    return Object.freeze({ ...probed, outputs: probed.outputs.slice(0, -1) });
  }

  /** The first bus that is not shown to have just one driver on, whatever the inputs and the registers hold; or -1. */
  private firstDoubtful(probed: Netlist): number {
    let whole: Logic;
    try {
      whole = flatten({ ...probed, outputs: [probed.outputs.at(-1) as Port] });
    } catch (error) {
      if (error instanceof InputError) return 0;
      throw error;
    }
    const builder = new LogicBuilder(whole.inputCount);
    const pins = builder.inline(whole, builder.inputs);
    let next = 0;
    const faults = this.buses.map(({ drivers }) => {
      let [any, several] = [FALSE, FALSE];
      for (const { type, inputs } of drivers) {
        const [isOn] = builder.inline(type.enable as Logic, pins.slice(next, next + inputs.length));
        next += inputs.length;
        [any, several] = [builder.or(any, isOn), builder.or(several, builder.and(any, isOn))];
      }
      return builder.or(invert(any), several);
    });
    const distinct = [...new Set(faults)];
    const logic = builder.finish(distinct);
    const found = distinct.find((_, i) => i >= MOST_TRIED_BUSES || !isNever(logic, i));
    return found === undefined ? -1 : faults.indexOf(found);
  }
}

function isNever(logic: Logic, output: number): boolean {
  const cone = coneOf(logic, [logic.outputs[output]]);
  const support = times(logic.inputCount, (i) => i).filter((i) => cone[i + 1]);
  if (support.length > MOST_ENABLE_BITS) return false;
  const alone = logicOf(support.length, (builder, inputs) => [
    builder.inline(
      logic,
      times(logic.inputCount, (i) => inputs[support.indexOf(i)] ?? FALSE),
    )[output],
  ]);
  return truthTables(alone)[0] === 0n;
}
