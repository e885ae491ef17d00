import { type CellType, gate } from '../../netlist/cells.ts';
import { logicOf } from '../../netlist/logic/logic.ts';
import { fanoutOf, inputNets, type Netlist, outputNets, typeOf } from '../../netlist/netlist.ts';
import { levelise } from '../../netlist/order.ts';
import type { Net } from '../../netlist/words.ts';
import { cached, sum, times } from '../../support/lists.ts';
import { draftKeeping, originOf } from './rewriting.ts';
import type { Stock } from './stock.ts';

type Kind = 'and' | 'or';

const KINDS = new Map<CellType, Kind>([
  [gate('and'), 'and'],
  [gate('or'), 'or'],
]);

/** A two-input gate together with the gates on its inputs, where there are any: AND-OR, AND3 and their like. */
function compoundGate(outer: Kind, inner: readonly (Kind | undefined)[]): CellType {
  const count = sum(inner.map((kind) => (kind ? 2 : 1)));
  const logic = logicOf(count, (builder, inputs) => {
    const rest = [...inputs];
    const operands = inner.map((kind) => builder.tree(kind ?? outer, rest.splice(0, kind ? 2 : 1)));
    return [builder.tree(outer, operands)];
  });
  return { name: `${outer}(${inner})`, inputs: times(count, (pin) => `A${pin}`), outputs: ['Y'], logic };
}

/** The compound gates that a library has, made on first use. */
const compoundsOf = cached((stock: Stock) => {
  const known = new Map<string, CellType>();
  return (outer: Kind, inner: readonly (Kind | undefined)[]): CellType | undefined => {
    const key = `${outer}(${inner})`;
    const type = known.get(key) ?? compoundGate(outer, inner);
    known.set(key, type);
    return stock.variants(type).length > 0 ? type : undefined;
  };
});

/**
 * Lets an AND or OR take in those that only it reads, where the library has a cell for the whole.
 * A carry operator so becomes one AND-OR cell. No gate is copied. Blocks are no bound, since a circuit must cost
 * the same with and without its hierarchy; the whole belongs to the block of its last gate.
 */
export function mergeGates(netlist: Netlist, stock: Stock): Netlist {
  const { start } = fanoutOf(netlist);
  const { drivers } = netlist;
  const isPort = new Set(netlist.outputs.flatMap(({ nets }) => nets));
  const kindOf = (cell: number): Kind | undefined => KINDS.get(typeOf(netlist, cell));
  const absorbed = new Uint8Array(netlist.cellCount);
  const merged = new Map<number, { type: CellType; pins: Net[] }>();

  // From the outputs back, since the last gate of a carry operator must take its own AND.
  for (const cell of levelise(netlist).order.toReversed()) {
    const outer = kindOf(cell);
    if (!outer || absorbed[cell]) continue;
    const nets = [...inputNets(netlist, cell)];
    const [first, second] = nets.map((net) => {
      const driver = drivers[net];
      const isPrivate = driver >= 0 && start[net + 1] - start[net] === 1 && !isPort.has(net);
      const isFree = isPrivate && driver !== cell && !merged.has(driver);
      return isFree ? kindOf(driver) : undefined;
    });
    const unlike = [first, second].map((kind) => (kind === outer ? undefined : kind));
    // Four inputs in series are slow, so a gate takes in at most one of its own kind.
    const inner = [
      unlike,
      [unlike[0], undefined],
      [undefined, unlike[1]],
      [first, undefined],
      [undefined, second],
    ].find((kinds) => kinds.some(Boolean) && compoundsOf(stock)(outer, kinds));
    if (!inner) continue;
    const pins = nets.flatMap((net, pin) => {
      if (!inner[pin]) return [net];
      absorbed[drivers[net]] = 1;
      return [...inputNets(netlist, drivers[net])];
    });
    merged.set(cell, {
      type: compoundsOf(stock)(outer, inner) as CellType,
      pins: [...pins, ...outputNets(netlist, cell)],
    });
  }
  if (merged.size === 0) return netlist;

  const draft = draftKeeping(netlist, (net) => !absorbed[drivers[net]]);
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    if (absorbed[cell]) continue;
    const pins =
      merged.get(cell)?.pins ?? netlist.pins.subarray(netlist.pinStart[cell], netlist.pinStart[cell + 1]);
    draft.addCell(merged.get(cell)?.type ?? typeOf(netlist, cell), pins, originOf(netlist, cell));
  }
  return draft.finish();
}
