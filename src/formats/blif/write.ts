import { DFF } from '../../netlist/cells.ts';
import { truthTables } from '../../netlist/logic/evaluate.ts';
import { coneOf, FALSE, type Logic, logicOf } from '../../netlist/logic/logic.ts';
import { inputNets, type Netlist, netName, outputNets, type Port, typeOf } from '../../netlist/netlist.ts';
import { isConstant, type Net } from '../../netlist/words.ts';
import { cached, chunks, times } from '../../support/lists.ts';
import { oneLine } from '../../support/text.ts';
import { scalarName } from '../common/buses.ts';
import { type Caption, UniqueNames, withoutBlanks } from '../common/names.ts';
import { inPlainGates } from '../common/plain-gates.ts';
import { coverOf } from './covers.ts';

/** A wider cell is taken apart, since its cover may be huge. */
const COVER_INPUTS = 8;

const plain = (name: string): string => withoutBlanks(name).replace(/[#\\=]/g, '_');

/** The lines of a BLIF model, with a `.names` for each output of each cell. */
export function* blifLines(
  source: Netlist,
  { name = source.name, heading }: Caption = {},
): Generator<string> {
  const netlist = inPlainGates(source, (type) =>
    type.storage ? type === DFF : type.inputs.length <= COVER_INPUTS,
  );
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
    if (type.storage) yield `.latch ${read[0]} ${driven[0]} re ${read[1]} 0`;
    for (const [i, { pins, rows }] of type.storage || driven.length === 0
      ? []
      : coversOf(type.logic).entries())
      yield `.names ${[...pins.map((pin) => read[pin]), driven[i]].join(' ')}${rows}`;
  }
  for (const { net, signal } of outputs)
    if (names[net] !== signal) yield `.names ${nameOf(net)} ${signal}\n1 1`;
  if (names[0]) yield `.names ${names[0]}`;
  if (names[1]) yield `.names ${names[1]}\n1`;
  yield '.end';
}

/** For each output, the pins that it depends on and its rows over them. */
const coversOf = cached((logic: Logic): { pins: number[]; rows: string }[] =>
  logic.outputs.map((root, output) => {
    const cone = coneOf(logic, [root]);
    const pins = times(logic.inputCount, (pin) => pin).filter((pin) => cone[pin + 1]);
    const part = logicOf(pins.length, (builder, given) => [
      builder.inline(
        logic,
        times(logic.inputCount, (pin) => given[pins.indexOf(pin)] ?? FALSE),
      )[output],
    ]);
    const rows = coverOf(truthTables(part)[0], pins.length);
    // ABC refuses a cover that has inputs and no row.
    return {
      pins: rows.length === 0 ? [] : pins,
      rows: rows.map((row) => `\n${row ? `${row} ` : ''}1`).join(''),
    };
  }),
);
