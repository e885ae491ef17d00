// Yosys's own text format. Unlike its JSON, it shows each assignment before nets are merged, so faults can be seen in it.

import { times } from '../../support/lists.ts';

/** A bit of a signal: one of the three constants, or else the number of a wire's bit. */
export type Bit = number;
export const [LOW, HIGH, UNDEFINED] = [0, 1, 2];
export const isFixed = (bit: Bit): boolean => bit <= UNDEFINED;

export interface RtlilWire {
  readonly name: string;
  readonly source: string;
  readonly bits: readonly Bit[];
  readonly direction?: string;
  readonly isInitialised: boolean;
  /** The index of each bit, as its declaration has it. */
  indexOf(bit: number): number;
}

export interface RtlilCell {
  readonly type: string;
  readonly name: string;
  readonly source: string;
  readonly parameters: Map<string, string>;
  readonly pins: Map<string, readonly Bit[]>;
}

export interface RtlilModule {
  readonly name: string;
  readonly wires: Map<string, RtlilWire>;
  readonly cells: RtlilCell[];
  /** Each bit that is assigned, and what to. A buffer counts as an assignment. */
  readonly joins: [target: Bit, source: Bit][];
  readonly memories: Map<string, { readonly size: number; readonly offset: number; readonly source: string }>;
}

/** `a` for `\a`. The names that Yosys made up start with `$`. */
export const plainName = (name: string): string => name.replace(/^\\/, '');

export function parseRtlil(text: string): Map<string, RtlilModule> {
  const modules = new Map<string, RtlilModule>();
  let [module, cell]: [RtlilModule?, RtlilCell?] = [];
  let [source, moduleSource, isInitialised, nextBit] = ['', '', false, 0];
  for (const [line] of text.matchAll(/\S.*/g)) {
    const [keyword, ...words] = line.split(' ');
    const name = words[words.length - 1];
    const option = (key: string, usual: number): number =>
      words.includes(key) ? Number(words[words.indexOf(key) + 1]) : usual;
    if (keyword === 'attribute') {
      if (words[0] === '\\src') source = words[1].slice(1, -1);
      isInitialised ||= words[0] === '\\init' && !/'x*$/.test(words[1]);
      continue;
    }
    source ||= keyword === 'module' ? '' : moduleSource;
    if (keyword === 'module') {
      moduleSource = source;
      [module, nextBit] = [
        { name, wires: new Map(), cells: [], joins: [], memories: new Map() },
        UNDEFINED + 1,
      ];
      modules.set(name, module);
    } else if (!module) continue;
    else if (keyword === 'wire') {
      const [width, offset, isUpto] = [option('width', 1), option('offset', 0), words.includes('upto')];
      const direction = words.find((word) => /^(input|output|inout)$/.test(word));
      const bits = times(width, () => nextBit++);
      module.wires.set(name, {
        name,
        source,
        direction,
        isInitialised,
        bits,
        indexOf: (bit) => offset + (isUpto ? width - 1 - bit : bit),
      });
    } else if (keyword === 'memory')
      module.memories.set(name, { size: option('size', 0), offset: option('offset', 0), source });
    else if (keyword === 'cell')
      cell = { type: words[0], name, source, parameters: new Map(), pins: new Map() };
    else if (keyword === 'parameter') cell?.parameters.set(plainName(words[words.length - 2]), name);
    else if (keyword === 'connect' && cell)
      cell.pins.set(plainName(words[0]), signalsOf(words.slice(1), module)[0]);
    else if (keyword === 'connect') join(module, signalsOf(words, module));
    else if (keyword === 'end' && cell) {
      if (cell.type === '$buf') join(module, [pinOf(cell, 'Y'), pinOf(cell, 'A')]);
      else module.cells.push(cell);
      cell = undefined;
    }
    [source, isInitialised] = ['', false];
  }
  return modules;
}

function join({ joins }: RtlilModule, [targets, sources]: readonly (readonly Bit[])[]): void {
  for (const [i, target] of targets.entries()) joins.push([target, sources[i]]);
}

/** The signals that stand side by side in some words, each with its lowest bit first. */
function signalsOf(words: readonly string[], { wires }: RtlilModule): (readonly Bit[])[] {
  const open: (readonly Bit[])[][] = [[]];
  for (const word of words) {
    const parts = open[open.length - 1];
    if (word === '{') open.push([]);
    else if (word === '}') open[open.length - 2].push((open.pop() as Bit[][]).reverse().flat());
    else if (word[0] === '[') {
      const [high, low = high] = word.slice(1, -1).split(':').map(Number);
      parts.push((parts.pop() as Bit[]).slice(low, high + 1));
    } else parts.push(wires.get(word)?.bits ?? constantOf(word));
  }
  return open[0];
}

function constantOf(word: string): Bit[] {
  const [, width, digits] = /^(\d+)'s?(.*)/.exec(word) ?? ['', '32', (Number(word) >>> 0).toString(2)];
  const filler = /^[01]/.test(digits) ? '0' : 'x';
  return times(Number(width), (i) => ({ 0: LOW, 1: HIGH })[digits.at(-1 - i) ?? filler] ?? UNDEFINED);
}

export const pinOf = ({ pins }: RtlilCell, pin: string): readonly Bit[] => pins.get(pin) ?? [];

/** `input`, `output`, `inout`, or undefined for a module that nothing defines. */
export function directionOf(
  { type }: RtlilCell,
  pin: string,
  modules: ReadonlyMap<string, RtlilModule>,
): string | undefined {
  const module = modules.get(type);
  if (module || type[0] !== '$') return module?.wires.get(`\\${pin}`)?.direction;
  return /^(Y|Q|X|CO|RD_DATA)$/.test(pin) || (pin === 'DATA' && type.startsWith('$memrd'))
    ? 'output'
    : 'input';
}

/** A function from a bit to the one that it is assigned from in the end. */
export function originsIn({ joins }: RtlilModule): (bit: Bit) => Bit {
  const sources = new Map(joins);
  return (bit) => {
    let at = bit;
    for (let steps = 0; sources.has(at) && steps <= sources.size; steps++) at = sources.get(at) as Bit;
    if (at !== bit) sources.set(bit, at);
    return at;
  };
}

/** The value of bits that are all 0 or 1. */
export function integerOf(bits: readonly Bit[], isSigned = false): bigint | undefined {
  if (bits.some((bit) => bit > HIGH)) return undefined;
  const value = BigInt(`0b0${bits.toReversed().join('')}`);
  return isSigned ? BigInt.asIntN(bits.length, value) : value;
}

/** The user's name for one of some bits, and the wire that it lies in. */
export function namedAmong(
  { wires }: RtlilModule,
  bits: readonly Bit[],
): { name: string; wire: RtlilWire } | undefined {
  const own = [...wires.values()].filter(({ name }) => name[0] === '\\');
  for (const bit of bits) {
    const wire = own.find((each) => each.bits[0] <= bit && bit < each.bits[0] + each.bits.length);
    if (wire)
      return {
        wire,
        name: plainName(wire.name) + (wire.bits.length > 1 ? `[${wire.indexOf(bit - wire.bits[0])}]` : ''),
      };
  }
  return undefined;
}
