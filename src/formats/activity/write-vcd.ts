import { type NamedWord, type Netlist, netName } from '../../netlist/netlist.ts';
import { isConstant, type Net, ONE, type Word } from '../../netlist/words.ts';
import { UniqueNames, withoutBlanks } from '../common/names.ts';

/** One unit of the library's time is written as 1 ns. */
const PICOSECONDS_PER_UNIT = 1000;

/** Writes a waveform: a scope for each block, with its named words as vectors and every net that it drives. */
export class VcdWriter {
  private readonly words: Word[] = [];
  private readonly wordIndex = new Map<string, number>();
  private readonly wordsWithNet = new Map<Net, number[]>();
  private readonly values: Uint8Array;
  private readonly changed = new Set<number>();
  private time = 0;

  /** `tick` is the length of the simulator's tick, in the library's unit. */
  constructor(
    netlist: Netlist,
    private readonly tick: number,
    private readonly write: (text: string) => void,
  ) {
    this.values = new Uint8Array(netlist.netCount).fill(2);
    this.values.set([0, ONE]);
    write('$version rnsgate $end\n$timescale 1ps $end\n');
    this.declareScopes(netlist);
    write('$enddefinitions $end\n');
    for (const word of this.words.keys()) this.changed.add(word);
  }

  change(net: Net, value: number, time: number): void {
    if (time !== this.time) this.flush();
    this.time = time;
    this.values[net] = value;
    for (const word of this.wordsWithNet.get(net) ?? []) this.changed.add(word);
  }

  end(time: number): void {
    this.flush();
    this.write(this.stamp(time));
  }

  private stamp(time: number): string {
    return `#${Math.round(time * this.tick * PICOSECONDS_PER_UNIT)}\n`;
  }

  private flush(): void {
    let text = this.stamp(this.time);
    for (const word of this.changed) {
      const bits = this.words[word].reduce((digits, net) => '01x'[this.values[net]] + digits, '');
      text += bits.length === 1 ? `${bits}${code(word)}\n` : `b${bits} ${code(word)}\n`;
    }
    this.changed.clear();
    this.write(text);
  }

  private declareScopes(netlist: Netlist): void {
    const signals = netlist.blocks.map(({ outputs, labels }): NamedWord[] => [...labels, ...outputs]);
    signals[0].unshift(...netlist.clocks, ...netlist.inputs, ...netlist.outputs);
    const shown = new Set(signals[0].flatMap(({ nets }) => nets));
    for (let net = 0; net < netlist.netCount; net++) {
      if (netlist.drivers[net] < 0 || shown.has(net)) continue;
      const name = netName(netlist, net).replace(/^.*\/(?=.)/, '');
      signals[netlist.cellBlocks[netlist.drivers[net]]].push({ name, nets: [net] });
    }

    const open: number[] = [];
    netlist.blocks.forEach(({ name, parent }, block) => {
      for (; open.length > 0 && open[open.length - 1] !== parent; open.pop()) this.write('$upscope $end\n');
      open.push(block);
      this.write(`$scope module ${plain(name)} $end\n`);
      const names = new UniqueNames();
      for (const signal of signals[block])
        if (signal.nets.length > 0) this.declare(names.claim(plain(signal.name)), signal.nets);
    });
    this.write('$upscope $end\n'.repeat(open.length));
  }

  private declare(name: string, nets: Word): void {
    let word = this.wordIndex.get(String(nets));
    if (word === undefined) {
      word = this.words.push(nets) - 1;
      this.wordIndex.set(String(nets), word);
      for (const net of nets)
        if (!isConstant(net)) this.wordsWithNet.set(net, [...(this.wordsWithNet.get(net) ?? []), word]);
    }
    this.write(
      `$var wire ${nets.length} ${code(word)} ${name}${nets.length > 1 ? ` [${nets.length - 1}:0]` : ''} $end\n`,
    );
  }
}

/** A name that cannot be taken for a keyword. */
const plain = (name: string): string => withoutBlanks(name).replaceAll('$', '_');

/** The short identifier of a variable, in letters. */
function code(index: number): string {
  const letter = String.fromCharCode((index % 52 < 26 ? 97 : 39) + (index % 52));
  return index < 52 ? letter : letter + code(Math.floor(index / 52) - 1);
}
