import { type NamedWord, type Netlist, netName } from '../../netlist/netlist.ts';
import type { Word } from '../../netlist/words.ts';
import { UniqueNames, withoutBlanks } from '../common/names.ts';
import { type VcdChanges, vcdChanges } from './vcd-changes.ts';

/** One unit of the library's time is written as 1 ns. */
const PICOSECONDS_PER_UNIT = 1000;

/**
 * Begins a waveform: a scope for each block, with its named words as vectors and every net that it drives.
 * `tick` is the length of the simulator's tick, in the library's unit.
 */
export function beginVcd(
  netlist: Netlist,
  tick: number,
  write: (text: string | Uint8Array) => void,
): VcdChanges {
  const variables = new Map<string, { nets: Word; code: string }>();
  const declare = (name: string, nets: Word): void => {
    const variable = variables.get(String(nets)) ?? { nets, code: code(variables.size) };
    variables.set(String(nets), variable);
    const range = nets.length > 1 ? ` [${nets.length - 1}:0]` : '';
    write(`$var wire ${nets.length} ${variable.code} ${name}${range} $end\n`);
  };

  write('$version rnsgate $end\n$timescale 1ps $end\n');
  const open: number[] = [];
  for (const [block, signals] of signalsByBlock(netlist).entries()) {
    const { name, parent } = netlist.blocks[block];
    for (; open.length > 0 && open[open.length - 1] !== parent; open.pop()) write('$upscope $end\n');
    open.push(block);
    write(`$scope module ${plain(name)} $end\n`);
    const names = new UniqueNames();
    for (const signal of signals)
      if (signal.nets.length > 0) declare(names.claim(plain(signal.name)), signal.nets);
  }
  write(`${'$upscope $end\n'.repeat(open.length)}$enddefinitions $end\n`);
  return vcdChanges([...variables.values()], netlist.netCount, tick * PICOSECONDS_PER_UNIT, write);
}

function signalsByBlock(netlist: Netlist): NamedWord[][] {
  const signals = netlist.blocks.map(({ outputs, labels }): NamedWord[] => [...labels, ...outputs]);
  signals[0].unshift(...netlist.clocks, ...netlist.inputs, ...netlist.outputs);
  const shown = new Set(signals[0].flatMap(({ nets }) => nets));
  for (let net = 0; net < netlist.netCount; net++) {
    if (netlist.drivers[net] < 0 || shown.has(net)) continue;
    const name = netName(netlist, net).replace(/^.*\/(?=.)/, '');
    signals[netlist.cellBlocks[netlist.drivers[net]]].push({ name, nets: [net] });
  }
  return signals;
}

/** A name that cannot be taken for a keyword. */
const plain = (name: string): string => withoutBlanks(name).replaceAll('$', '_');

/** The short identifier of a variable, in letters. */
function code(index: number): string {
  const letter = String.fromCharCode((index % 52 < 26 ? 97 : 39) + (index % 52));
  return index < 52 ? letter : letter + code(Math.floor(index / 52) - 1);
}
