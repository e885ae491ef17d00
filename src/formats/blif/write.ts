import type { CellType } from '../../netlist/cells.ts';
import { truthTables } from '../../netlist/evaluate.ts';
import { coneOf, type Literal, type Logic, logicOf, nodeCount, Op } from '../../netlist/logic.ts';
import { inputNets, type Netlist, netName, outputNets, type Port, typeOf } from '../../netlist/netlist.ts';
import { isConstant, type Net } from '../../netlist/words.ts';
import { cached, chunks, times } from '../../support/lists.ts';
import { scalarName } from '../buses.ts';
import { oneLine, UniqueNames, withoutBlanks } from '../names.ts';
import { coverOf } from './covers.ts';

/** A wider cell is written node by node, since its cover may be huge. */
const COVER_INPUTS = 8;

/** One `.names`, over a cell's signals: the inputs of its logic, then the outputs, then inner ones. */
interface Cover {
  readonly signals: readonly number[];
  readonly rows: readonly string[];
}

const plain = (name: string): string => withoutBlanks(name).replace(/[#\\=]/g, '_');

/** The lines of a BLIF model, with a `.names` for each output of each cell. */
export function* blifLines(
  netlist: Netlist,
  { name = netlist.name, heading }: { readonly name?: string; readonly heading?: string } = {},
): Generator<string> {
  const unique = new UniqueNames();
  const names = new Array<string | undefined>(netlist.netCount).fill(undefined);
  const nameOf = (net: Net): string =>
    (names[net] ??= unique.claim(isConstant(net) ? `const${net}` : plain(netName(netlist, net))));
  const bitsOf = (ports: readonly Port[]): { net: Net; signal: string }[] =>
    ports.flatMap((port) =>
      port.nets.map((net, bit) => ({ net, signal: unique.claim(plain(scalarName(port, bit))) })),
    );
  const [inputs, outputs] = [[...netlist.clocks, ...netlist.inputs], netlist.outputs].map(bitsOf);
  for (const { net, signal } of [...inputs, ...outputs]) names[net] ??= signal;

  if (heading) yield `# ${oneLine(heading).replace(/\\\s*$/, '')}`;
  yield `.model ${plain(name)}`;
  for (const [keyword, bits] of [
    ['.inputs', inputs],
    ['.outputs', outputs],
  ] as const) {
    const rows = chunks(bits, 10).map((row) => row.map(({ signal }) => signal).join(' '));
    if (rows.length > 0) yield `${keyword} ${rows.join(' \\\n  ')}`;
  }
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const type = typeOf(netlist, cell);
    const [read, driven] = [inputNets, outputNets].map((nets) => Array.from(nets(netlist, cell), nameOf));
    yield* cellLines(type, read, driven, () => unique.claim(`${driven[0]}_t`));
  }
  for (const { net, signal } of outputs)
    if (names[net] !== signal) yield `.names ${nameOf(net)} ${signal}\n1 1`;
  if (names[0]) yield `.names ${names[0]}`;
  if (names[1]) yield `.names ${names[1]}\n1`;
  yield '.end';
}

function* cellLines(
  type: CellType,
  read: string[],
  driven: string[],
  fresh: () => string,
): Generator<string> {
  const { inputCount, outputs } = type.logic;
  const signals: (string | undefined)[] = type.storage
    ? [...read, undefined, ...driven]
    : [...read, ...driven];
  if (type.storage) {
    // Where a pin is the stored bit, its next value or the clock, no buffer stands between them.
    const direct = outputs.slice(0, driven.length).indexOf(2 * inputCount);
    signals[inputCount - 1] = driven[direct] ?? fresh();
    const [next, clock] = [driven.length, driven.length + 1].map(
      (i) => (signals[inputCount + i] = read[outputs[i] / 2 - 1] ?? fresh()),
    );
    yield `.latch ${next} ${signals[inputCount - 1]} re ${clock} 0`;
  }
  for (const cover of coversOf(type.logic)) {
    const names = cover.signals.map((signal) => (signals[signal] ??= fresh()));
    if (names.length === 2 && names[0] === names[1]) continue;
    yield `.names ${names.join(' ')}`;
    for (const row of cover.rows) yield row ? `${row} 1` : '1';
  }
}

const coversOf = cached((logic: Logic): Cover[] => {
  const { inputCount, outputs, nodes } = logic;
  const signalOf = (node: number): number => (node <= inputCount ? node - 1 : node - 1 + outputs.length);
  const cover = (leaves: readonly number[], output: number, part: Logic): Cover => {
    const rows = coverOf(truthTables(part)[0], leaves.length);
    // ABC refuses a cover that has inputs and no row.
    return { signals: [...(rows.length === 0 ? [] : leaves.map(signalOf)), output], rows };
  };
  if (inputCount <= COVER_INPUTS) {
    return outputs.map((root, i) => {
      const cone = coneOf(logic, [root]);
      const leaves = times(inputCount, (pin) => pin + 1).filter((node) => cone[node]);
      const part = logicOf(leaves.length, (builder, given) => [
        builder.inline(
          logic,
          times(inputCount, (pin) => given[leaves.indexOf(pin + 1)] ?? 0),
        )[i],
      ]);
      return cover(leaves, inputCount + i, part);
    });
  }
  const single = (op: number, operands: readonly Literal[], output: number): Cover => {
    const leaves = [...new Set(operands.map((literal) => literal >> 1))].filter((node) => node > 0);
    const part = logicOf(leaves.length, (builder, given) => {
      const [a, b, c] = operands.map((literal) => (given[leaves.indexOf(literal >> 1)] ?? 0) ^ (literal & 1));
      if (op === Op.leaf) return [a];
      return [op === Op.mux ? builder.mux(a, b, c) : op === Op.and ? builder.and(a, b) : builder.xor(a, b)];
    });
    return cover(leaves, output, part);
  };
  const used = coneOf(logic);
  const inner = times(nodeCount(logic), (node) => node).filter((node) => node > inputCount && used[node]);
  return [
    ...inner.map((node) =>
      single(nodes[4 * node], [...nodes.subarray(4 * node + 1, 4 * node + 4)], signalOf(node)),
    ),
    ...outputs.map((root, i) => single(Op.leaf, [root], inputCount + i)),
  ];
});
