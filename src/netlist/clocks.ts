import { InputError, located, type Place } from '../support/errors.ts';
import { cached } from '../support/lists.ts';
import { clockPins, combinationalPins, pinsBehind } from './cells.ts';
import { TRUE } from './logic/logic.ts';
import { cellName, inputNets, type Netlist, netName, placeOfCell, storageCells, typeOf } from './netlist.ts';
import { isConstant, type Net } from './words.ts';

const CLOCK_NAME = /clk|clock|^(ck|cp|phi\d*)$/i;
/** More sources than this make a clock pin a function of data, with no clock among them but by name. */
const MOST_SOURCES = 4096;

/** The inputs and register outputs that a net is a function of. Clock gates pass their clock. */
function sourcesOf(netlist: Netlist, net: Net): Net[] {
  const seen = new Set([net]);
  const sources: Net[] = [];
  for (const at of seen) {
    const cell = netlist.drivers[at];
    const pins = cell < 0 ? [] : combinationalPins(typeOf(netlist, cell));
    if (pins.length === 0 && !isConstant(at) && (cell < 0 || typeOf(netlist, cell).storage)) sources.push(at);
    if (seen.size < MOST_SOURCES)
      for (const pin of pins) seen.add(netlist.pins[netlist.pinStart[cell] + pin]);
  }
  return sources;
}

/** For each net on a clock pin: a cell that it clocks, whether any is a flip-flop, and its sources. */
function clockNets(netlist: Netlist): Map<Net, { cell: number; hasEdge: boolean; sources: Net[] }> {
  const found: ReturnType<typeof clockNets> = new Map();
  for (const cell of storageCells(netlist)) {
    const type = typeOf(netlist, cell);
    for (const pin of clockPins(type)) {
      const net = inputNets(netlist, cell)[pin];
      const known = found.get(net) ?? { cell, hasEdge: false, sources: sourcesOf(netlist, net) };
      found.set(
        net,
        type.storage === 'flip-flop' && !known.hasEdge ? { ...known, cell, hasEdge: true } : known,
      );
    }
  }
  return found;
}

/**
 * Moves the one-bit ports that clock flip-flops from `inputs` to `clocks`. For netlists read from a file.
 * Where a gate joins several ports, or only latches are clocked, the clock is the port with a clock's name.
 */
export function separateClocks<Read extends Netlist>(netlist: Read): Read {
  const ports = new Map(
    netlist.inputs.filter(({ nets }) => nets.length === 1).map((port) => [port.nets[0], port]),
  );
  const chosen = new Set<Net>();
  for (const { hasEdge, sources } of clockNets(netlist).values()) {
    const candidates = sources.filter((net) => ports.has(net));
    const named = candidates.filter((net) => CLOCK_NAME.test(ports.get(net)?.name ?? ''));
    const only = hasEdge && candidates.length === 1 && sources.length === 1;
    for (const net of only ? candidates : named.slice(0, 1)) chosen.add(net);
  }
  const clocks = [...ports].filter(([net]) => chosen.has(net)).map(([, port]) => port);
  const inputs = netlist.inputs.filter((port) => !clocks.includes(port));
  return Object.freeze({ ...netlist, inputs, clocks: [...netlist.clocks, ...clocks] });
}

/** Whether a cell takes its data at each rising edge of a clock port and at no other time. */
export function isPlainRegister(netlist: Netlist, cell: number): boolean {
  const type = typeOf(netlist, cell);
  const [, clock, atOnce] = type.logic.outputs.slice(type.outputs.length);
  const isTied = (pin: number): boolean => sourcesOf(netlist, inputNets(netlist, cell)[pin]).length === 0;
  if (type.storage !== 'flip-flop' || clock >> 1 > type.inputs.length || clock <= TRUE) return false;
  if (atOnce !== undefined && !pinsBehind(type, atOnce).every(isTied)) return false;
  let [net, isInverted] = [inputNets(netlist, cell)[(clock >> 1) - 1], clock & 1];
  for (let steps = 0; netlist.drivers[net] >= 0; steps++) {
    const { logic } = typeOf(netlist, netlist.drivers[net]);
    if (
      logic.inputCount !== 1 ||
      logic.outputs.length !== 1 ||
      logic.outputs[0] >> 1 !== 1 ||
      steps > MOST_SOURCES
    )
      return false;
    [net, isInverted] = [inputNets(netlist, netlist.drivers[net])[0], isInverted ^ (logic.outputs[0] & 1)];
  }
  return !isInverted && netlist.clocks.some(({ nets }) => nets.includes(net));
}

/** Whether any storage cell is clocked through other cells. */
export function hasClockTree(netlist: Netlist): boolean {
  return [...clockNets(netlist).keys()].some((net) => netlist.drivers[net] >= 0);
}

const obstacleIn = cached((netlist: Netlist): { message: string; place: Place } | undefined => {
  const at = (cell: number): Place => placeOfCell(netlist, cell);
  const isOpaque = (type: number): boolean =>
    netlist.types[type].opaque !== undefined &&
    !netlist.types[type].enable &&
    netlist.types[type].outputs.length > 0;
  const cell = netlist.types.some(({ opaque }) => opaque) ? netlist.cellTypes.findIndex(isOpaque) : -1;
  if (cell >= 0) {
    const { name, opaque } = typeOf(netlist, cell);
    return { message: `cell ${cellName(netlist, cell)} (${name}) ${opaque}`, place: at(cell) };
  }
  const clocks = new Set(netlist.clocks.flatMap(({ nets }) => nets));
  for (const [net, { cell, hasEdge, sources }] of clockNets(netlist)) {
    if (!hasEdge || sources.length === 0 || sources.some((source) => clocks.has(source))) continue;
    const message = `net ${netName(netlist, net)} clocks a flip-flop but does not come from a one-bit clock port`;
    return { message, place: at(cell) };
  }
  const clock = netlist.clocks.find(({ name }) => CLOCK_NAME.test(name));
  const stray = clock && netlist.clocks.find(({ name }) => !CLOCK_NAME.test(name));
  const clocked = [...clockNets(netlist).values()].find(
    ({ sources }) => stray && sources.includes(stray.nets[0]),
  );
  if (!clocked) return undefined;
  return {
    message: `${stray?.name} clocks a flip-flop beside the clock ${clock?.name}, and has no clock's name`,
    place: at(clocked.cell),
  };
});

/** What a user must know before a design with several clocks is simulated. */
export function severalClocks({ clocks, file }: Netlist): string | undefined {
  if (clocks.length < 2) return undefined;
  const names = clocks.map(({ name }) => name).join(', ');
  return located(`the clocks ${names} are ticked together, as one. No other order of their edges is tried.`, {
    file,
  });
}

/** Why a netlist cannot be simulated, if it cannot. It can still be timed. */
export function simulationObstacle(netlist: Netlist): string | undefined {
  return obstacleIn(netlist)?.message;
}

export function checkSimulable(netlist: Netlist): void {
  const obstacle = obstacleIn(netlist);
  if (!obstacle) return;
  const message = `${obstacle.message}, so the design cannot be simulated. "rnsgate timing" and "area" still take it.`;
  throw new InputError(message, obstacle.place);
}
