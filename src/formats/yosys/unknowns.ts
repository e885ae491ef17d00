import { type Cube, isSigned, Ranges } from './ranges.ts';
import {
  type Bit,
  directionOf,
  HIGH,
  integerOf,
  isFixed,
  LOW,
  namedAmong,
  originsIn,
  pinOf,
  plainName,
  type RtlilCell,
  type RtlilModule,
  UNDEFINED,
} from './rtlil.ts';
import { unsetRegistersIn } from './unset-registers.ts';

/** A place where simulators can give x, and gates cannot. */
export interface Unknown {
  readonly cause: string;
  readonly source: string;
}

/** A pin of a cell, by the index of its bit. */
type Reader = readonly [cell: RtlilCell, pin: string, index: number];

const NO_CONDITION: Cube = new Map();
const MOST_STEPS = 20_000_000;

/**
 * The x values that can leave a module. Yosys itself fills with x what a branch does not set; such an x is under the
 * condition of its multiplexer, and ends at a later one that passes it only under the opposite.
 */
export function unknownsIn(module: RtlilModule, modules: ReadonlyMap<string, RtlilModule>): Unknown[] {
  const origin = originsIn(module);
  const ranges = new Ranges(module, origin);
  const readers = new Map<Bit, Reader[]>();
  for (const cell of module.cells) {
    for (const [pin, bits] of cell.pins) {
      if (
        directionOf(cell, pin, modules) !== 'input' ||
        (cell.type.startsWith('$mem') && !/^(ADDR|DATA)$/.test(pin))
      )
        continue;
      for (const [index, bit] of bits.map(origin).entries()) {
        if (bit <= HIGH) continue;
        if (!readers.has(bit)) readers.set(bit, []);
        readers.get(bit)?.push([cell, pin, index]);
      }
    }
  }
  const ports = [...module.wires.values()]
    .filter(({ direction }) => direction === 'output')
    .flatMap(({ bits }) => bits);
  const outputs = new Set(ports.map(origin));

  /** What the selects of a multiplexer must be for it to pass a bit. Undefined if they cannot be so. */
  const conditionOf = ([cell, pin, index]: Reader): Cube | undefined => {
    if (!isMux(cell) || pin === 'S') return NO_CONDITION;
    const selects = pinOf(cell, 'S').map(origin);
    if (pin === 'B') {
      const select = selects[Math.floor(index / pinOf(cell, 'Y').length)];
      return ranges.of([select])[1] === 0n ? undefined : new Map([[select, HIGH]]);
    }
    return selects.some((select) => ranges.of([select])[0] === 1n)
      ? undefined
      : new Map(selects.map((select) => [select, LOW]));
  };
  let steps = 0;
  const escapes = (start: readonly Bit[], condition: Cube): boolean => {
    const seen = new Set(start);
    const passed = new Set<RtlilCell>();
    for (const bit of seen) {
      if (outputs.has(bit) || steps > MOST_STEPS) return true;
      for (const reader of readers.get(bit) ?? []) {
        const [cell, pin] = reader;
        steps++;
        const isStore = /^\$(memwr|a?dlatch)/.test(cell.type);
        // A store's enable is 0 under the very condition that leaves its data unset.
        if (passed.has(cell) || (isStore && condition.size > 0)) continue;
        if (modules.has(cell.type) || cell.type.startsWith('$memwr')) return true;
        if (!isMux(cell) || pin === 'S') passed.add(cell);
        else if (!agrees(conditionOf(reader), condition)) continue;
        if (/dff/.test(cell.type) && condition.size > 0) {
          if (escapes(resultsOf(reader), NO_CONDITION)) return true;
        } else for (const result of resultsOf(reader)) seen.add(result);
      }
    }
    return false;
  };

  const unknowns: Unknown[] = [];
  const written = 'a value here is x or z: it is written so, set in no branch, or selected out of range';
  const open = namedAmong(
    module,
    ports.filter((bit) => origin(bit) === UNDEFINED),
  );
  if (open) unknowns.push({ cause: `the output ${open.name} is x or z`, source: open.wire.source });
  const verdicts = new Map<string, boolean>();
  /** Whether the default of a multiplexer is never taken, by it or by those that have it for their default in turn. */
  const isComplete = (first: Reader): boolean => {
    const chain = new Set<RtlilCell>();
    for (let at: Reader | undefined = first; at && isMux(at[0]) && at[1] === 'A' && !chain.has(at[0]); ) {
      chain.add(at[0]);
      const [result] = resultsOf(at);
      at = readers.get(result)?.length === 1 && !outputs.has(result) ? readers.get(result)?.[0] : undefined;
    }
    const key = [...chain].map(({ name }) => name).join();
    if (!verdicts.has(key))
      verdicts.set(key, ranges.areExhaustive([...chain].flatMap((cell) => pinOf(cell, 'S'))));
    return verdicts.get(key) as boolean;
  };
  const reported = new Set<RtlilCell>();
  for (const reader of readers.get(UNDEFINED) ?? []) {
    const [cell, pin] = reader;
    if (reported.has(cell) || /^\$(meminit|memwr|a?dlatch)/.test(cell.type)) continue;
    const condition = isMux(cell) && pin === 'A' && isComplete(reader) ? undefined : conditionOf(reader);
    if (!condition || !(modules.has(cell.type) || escapes(resultsOf(reader), condition))) continue;
    reported.add(cell);
    unknowns.push({ cause: written, source: cell.source });
  }
  for (const cell of module.cells) {
    const cause = faultOf(cell, module, ranges, origin);
    if (cause && escapes([...pinOf(cell, 'Y'), ...pinOf(cell, 'DATA')], NO_CONDITION))
      unknowns.push({ cause, source: cell.source });
  }
  const unset = unsetRegistersIn(module, modules).find(({ cell }) => escapes(pinOf(cell, 'Q'), NO_CONDITION));
  if (unset)
    unknowns.push({
      cause: `register ${unset.name} has no initial value, and nothing resets it`,
      source: unset.cell.source,
    });
  return unknowns;
}

const agrees = (needed: Cube | undefined, given: Cube): boolean =>
  needed !== undefined && [...needed].every(([select, value]) => given.get(select) !== 1 - value);

const isMux = ({ type }: RtlilCell): boolean => type === '$mux' || type === '$pmux';

function resultsOf([cell, pin, index]: Reader): readonly Bit[] {
  const results = [
    ...pinOf(cell, 'Y'),
    ...pinOf(cell, 'Q'),
    ...(cell.type.startsWith('$memrd') ? pinOf(cell, 'DATA') : []),
  ];
  return pin === 'D' || (isMux(cell) && pin !== 'S') ? [results[index % results.length]] : results;
}

/** Why a cell can give x for inputs of 0 and 1, if it can. */
function faultOf(
  cell: RtlilCell,
  module: RtlilModule,
  ranges: Ranges,
  origin: (bit: Bit) => Bit,
): string | undefined {
  const bounds = (pin: string): readonly [bigint, bigint] => ranges.of(pinOf(cell, pin), isSigned(cell, pin));
  if (/^\$(div|mod)(floor)?$/.test(cell.type)) {
    const [low, high] = bounds('B');
    return low <= 0n && high >= 0n && !pinOf(cell, 'B').map(origin).includes(HIGH)
      ? 'a division by 0 here is undefined'
      : undefined;
  }
  if (cell.type === '$shiftx') {
    const [low, high] = bounds('B');
    return low < 0n || high > pinOf(cell, 'A').length - pinOf(cell, 'Y').length
      ? 'an index here can be out of range'
      : undefined;
  }
  if (!cell.type.startsWith('$memrd')) return undefined;
  const id = cell.parameters.get('MEMID') ?? '';
  const name = id.slice(1, -1).replaceAll('\\\\', '\\');
  const { size = 0, offset = 0 } = module.memories.get(name) ?? {};
  const [low, high] = bounds('ADDR').map(Number);
  const ports = module.cells.filter(({ parameters }) => parameters.get('MEMID') === id);
  if (!ports.some(({ type }) => type.startsWith('$memwr'))) {
    const filled = filledWords(ports, origin);
    for (let word = Math.max(low, offset); word <= Math.min(high, offset + size - 1); word++)
      if (!filled.has(word)) return `word ${word} of ${plainName(name)} has no value`;
  }
  return low < offset || high >= offset + size
    ? `an index of ${plainName(name)} here can be out of range`
    : undefined;
}

function filledWords(ports: readonly RtlilCell[], origin: (bit: Bit) => Bit): Set<number> {
  const filled = new Set<number>();
  for (const port of ports.filter(({ type }) => type.startsWith('$meminit'))) {
    const [first, data] = [
      Number(integerOf(pinOf(port, 'ADDR').map(origin))),
      pinOf(port, 'DATA').map(origin),
    ];
    const width = Number(port.parameters.get('WIDTH'));
    const enables = pinOf(port, 'EN').map(origin);
    for (let word = 0; word * width < data.length; word++) {
      const bits = data.slice(word * width, (word + 1) * width);
      if (bits.every((bit, i) => enables[i] === LOW || (isFixed(bit) && bit !== UNDEFINED)))
        filled.add(first + word);
    }
  }
  return filled;
}
