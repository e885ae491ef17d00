import {
  type Bit,
  directionOf,
  isFixed,
  namedAmong,
  originsIn,
  pinOf,
  type RtlilCell,
  type RtlilModule,
} from './rtlil.ts';

/** One known input can decide these. */
const MASKING = /^\$(_?(logic_|reduce_)?(and|or|bool)_?|sh[lr]|ssh[lr]|shiftx?|b?w?mux|pmux)$/i;

/**
 * The registers of a module that simulators hold at x for ever: they have no initial value, and all that they can
 * take depends on what they hold. Whatever a submodule or a memory gives counts as known.
 */
export function unsetRegistersIn(
  module: RtlilModule,
  modules: ReadonlyMap<string, RtlilModule>,
): { name: string; cell: RtlilCell }[] {
  const registers = module.cells.filter(({ type }) => type === '$dff' || type === '$dffe');
  if (registers.length === 0) return [];
  const origin = originsIn(module);
  const cells = module.cells.filter(
    ({ type }) => type[0] === '$' && !modules.has(type) && !/^\$(mem|al?dff|adlatch|dffsr|sdff)/.test(type),
  );
  const resultsOf = (cell: RtlilCell): readonly Bit[] => [...pinOf(cell, 'Y'), ...pinOf(cell, 'Q')];
  const unknown = new Set(cells.flatMap(resultsOf));
  for (const { bits, isInitialised } of module.wires.values())
    if (isInitialised) for (const bit of bits) unknown.delete(origin(bit));
  const isKnown = (bit: Bit): boolean => isFixed(origin(bit)) || !unknown.has(origin(bit));

  const settles = (cell: RtlilCell): ((index: number) => boolean) => {
    const width = resultsOf(cell).length;
    if (cell.pins.has('Q')) return (i) => isKnown(pinOf(cell, 'D')[i]);
    if (cell.type === '$mux' || cell.type === '$pmux') {
      const data = [...pinOf(cell, 'A'), ...pinOf(cell, 'B')];
      const known = new Set(data.flatMap((bit, at) => (isKnown(bit) ? at % width : [])));
      return (i) => known.has(i);
    }
    const inputs = [...cell.pins].flatMap(([pin, bits]) =>
      directionOf(cell, pin, modules) === 'input' ? bits : [],
    );
    const isSettled = inputs.every(isKnown) || (MASKING.test(cell.type) && inputs.some(isKnown));
    const isBitwise = /^\$(not|xn?or|pos)$/.test(cell.type);
    return (i) => isSettled || (isBitwise && ['A', 'B'].every((pin) => isKnown(pinOf(cell, pin)[i] ?? 0)));
  };
  for (let [open, before] = [cells, -1]; unknown.size !== before; ) {
    before = unknown.size;
    open = open.reverse().filter((cell) => {
      const isSettled = settles(cell);
      for (const [i, bit] of resultsOf(cell).entries()) if (isSettled(i)) unknown.delete(bit);
      return resultsOf(cell).some((bit) => unknown.has(bit));
    });
  }
  return registers.flatMap((cell) => {
    const named = namedAmong(
      module,
      pinOf(cell, 'Q').filter((bit) => unknown.has(bit)),
    );
    return named ? { name: named.wire.name.slice(1), cell } : [];
  });
}
