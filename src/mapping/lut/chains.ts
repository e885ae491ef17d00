import type { CellType } from '../../netlist/cells.ts';
import { truthTables } from '../../netlist/logic/evaluate.ts';
import { inputNets, type Netlist, outputNets, typeOf } from '../../netlist/netlist.ts';
import { cellOrder } from '../../netlist/order.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';

/** One bit of an adder: {carry, sum} = a + b + carryIn. */
export interface AdderBit {
  readonly a: Net;
  readonly b: Net;
  readonly carryIn: Net;
  readonly sum: Net;
  readonly carry: Net;
}

interface Adder {
  /** One cell, or the two gates of a folded one. */
  readonly cells: readonly number[];
  /** Three nets, the constant last. */
  readonly operands: readonly Net[];
  readonly sum: Net;
  readonly carry: Net;
}

/** By the count of inputs and the truth tables of the outputs. */
const SHAPES = new Map([
  ['3:150,232', 'full'],
  ['2:6,8', 'half'],
  ['2:9', 'xnor'],
  ['2:14', 'or'],
]);

function shapeOf({ inputs, outputs, storage, logic }: CellType): string | undefined {
  if (storage || inputs.length > 3 || outputs.length > 2) return undefined;
  return SHAPES.get(`${inputs.length}:${truthTables(logic)}`);
}

/** Full adders, half adders, and the XNOR and OR that a full adder with a constant 1 folds to. In order. */
function findAdders(netlist: Netlist): Adder[] {
  const shapes = netlist.types.map(shapeOf);
  const adders: Adder[] = [];
  const waiting = new Map<string, number>();
  for (const cell of cellOrder(netlist)) {
    const shape = shapes[netlist.cellTypes[cell]];
    if (!shape) continue;
    const operands = [...inputNets(netlist, cell)];
    if (typeOf(netlist, cell).outputs.length === 2) {
      const [sum, carry] = outputNets(netlist, cell);
      adders.push({ cells: [cell], operands: shape === 'full' ? operands : [...operands, ZERO], sum, carry });
      continue;
    }
    const pair = operands.toSorted((a, b) => a - b);
    const partnerKey = `${shape === 'or' ? 'xnor' : 'or'} ${pair}`;
    const partner = waiting.get(partnerKey);
    if (partner === undefined) {
      waiting.set(`${shape} ${pair}`, cell);
      continue;
    }
    waiting.delete(partnerKey);
    const cells = shape === 'or' ? [partner, cell] : [cell, partner];
    const [sum, carry] = cells.map((each) => outputNets(netlist, each)[0]);
    adders.push({ cells, operands: [...operands, ONE], sum, carry });
  }
  return adders;
}

/**
 * The adder bits that lie on carry chains, by cell. An adder continues the longest chain whose carry it
 * reads, and a chain has two bits or more.
 */
export function findCarryChains(netlist: Netlist): Map<number, AdderBit> {
  const adders = findAdders(netlist);
  /** By carry net: the length of the chain that ends there, until an adder continues it. */
  const openLength = new Int32Array(netlist.netCount);
  const links = adders.map(({ operands, carry }) => {
    const link = operands.reduce(
      (best, net, i) => (openLength[net] >= openLength[operands[best]] ? i : best),
      0,
    );
    const before = openLength[operands[link]];
    openLength[operands[link]] = 0;
    openLength[carry] = before + 1;
    return { link, continues: before > 0 };
  });

  const bits = new Map<number, AdderBit>();
  adders.forEach(({ cells, operands, sum, carry }, i) => {
    const { link, continues } = links[i];
    if (!continues && openLength[carry] > 0) return;
    const [a, b] = operands.toSpliced(link, 1);
    const bit = { a, b, carryIn: operands[link], sum, carry };
    for (const cell of cells) bits.set(cell, bit);
  });
  return bits;
}
