import { InputError, type Place } from '../../support/errors.ts';
import { type Bit, directionOf, isFixed, namedAmong, type RtlilModule, UNDEFINED } from './rtlil.ts';

/**
 * Refuses a net with two drivers, which Yosys would merge without a word. Nets that nothing reads pass: two blocks
 * may share the variable of their loops.
 */
export function checkDrivers(
  module: RtlilModule,
  modules: ReadonlyMap<string, RtlilModule>,
  placeOf: (source: string) => Place,
): void {
  const parents = new Map<Bit, Bit>();
  const netOf = (bit: Bit): Bit => {
    let root = bit;
    while (parents.has(root)) root = parents.get(root) as Bit;
    if (root !== bit) parents.set(bit, root);
    return root;
  };
  const counts = new Map<Bit, number>();
  const count = (bit: Bit): unknown => counts.set(bit, (counts.get(bit) ?? 0) + 1);
  for (const [target, source] of module.joins) {
    count(target);
    if (!isFixed(source) && netOf(target) !== netOf(source)) parents.set(netOf(target), netOf(source));
  }

  /** For each net, its drivers by the bit or constant that tells them apart. */
  const drivers = new Map<Bit, Map<unknown, { what: string; source: string }>>();
  const read = new Set<Bit>();
  const drive = (bit: Bit, key: unknown, what: string, source = ''): void => {
    drivers.set(netOf(bit), (drivers.get(netOf(bit)) ?? new Map()).set(key, { what, source }));
  };
  const touch = (
    bits: readonly Bit[],
    isDriver: boolean,
    what: string,
    source?: string,
    key?: string,
  ): void => {
    for (const bit of bits.filter((each) => !isFixed(each))) {
      if (isDriver) {
        count(bit);
        drive(bit, key ?? {}, what, source);
      } else read.add(netOf(bit));
    }
  };
  for (const [target, source] of module.joins)
    if (isFixed(source)) drive(target, source, source === UNDEFINED ? 'x or z' : `the constant ${source}`);
  for (const { bits, direction, name } of module.wires.values())
    if (direction) touch(bits, direction === 'input', `the input ${name.slice(1)}`);
  for (const cell of module.cells) {
    const what = cell.name[0] === '\\' ? cell.name.slice(1) : /dff/.test(cell.type) ? 'a register' : 'logic';
    // An instance may be a three-state driver. If it is none, the flat netlist shows that.
    const key = cell.type === '$tribuf' || cell.type[0] !== '$' || modules.has(cell.type) ? 'bus' : undefined;
    for (const [pin, bits] of cell.pins)
      touch(bits, directionOf(cell, pin, modules) === 'output', what, cell.source, key);
  }

  for (const [net, all] of drivers) {
    if (all.size < 2 || !read.has(net)) continue;
    const members = [...counts].filter(([bit]) => netOf(bit) === net).sort(([, a], [, b]) => b - a);
    const named = namedAmong(
      module,
      members.map(([bit]) => bit),
    );
    const [first, second] = [...all.values()].map(({ what, source }) => {
      const { line } = placeOf(source);
      return line ? `${what} on line ${line}` : what;
    });
    const source = [...all.values()].findLast((each) => each.source)?.source ?? named?.wire.source ?? '';
    const cause = `${named ? `net ${named.name}` : 'a net'} is driven twice, by ${first} and by ${second}`;
    throw new InputError(`${cause}. Give each driver its own net.`, placeOf(source));
  }
}
