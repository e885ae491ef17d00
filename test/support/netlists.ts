import { loadLibrary } from '../../src/load/libraries/libraries.ts';
import { NetlistBuilder } from '../../src/netlist/builder.ts';
import { typeOf } from '../../src/netlist/netlist.ts';
import { compiledSimulation } from '../../src/sim/compiled/simulate.ts';
import { Random } from '../../src/support/random.ts';

export const unitGate = await loadLibrary();

/** A netlist from input widths and a function that returns its outputs. */
export function netlistOf(widths, build, options) {
  const c = new NetlistBuilder('test', options);
  const inputs = Object.fromEntries(
    Object.entries(widths).map(([name, width]) => [name, c.input(name, width)]),
  );
  for (const [name, signal] of Object.entries(build(c, inputs))) c.output(name, signal);
  return c.finish();
}

export const simulate = (netlist, vectors) => compiledSimulation(netlist)(vectors);

export function cellCounts(netlist) {
  const counts = {};
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const { name } = typeOf(netlist, cell);
    counts[name] = (counts[name] ?? 0) + 1;
  }
  return counts;
}

/** Cells of every kind, wired at random, between the ports a, b and y. */
export function randomNetlist(seed, { size = 60, clocked = false, fold = true } = {}) {
  const random = new Random(seed);
  const build = (c, { a, b }) => {
    const state = clocked ? c.wire('state', 3) : [];
    const nets = [0, 1, ...a, ...b, ...state];
    const pick = () => nets[random.index(nets.length)];
    const makers = [
      ...['and', 'or', 'xor', 'nand', 'nor', 'xnor'].map((kind) => () => [c[kind](pick(), pick())]),
      () => [c.not(pick())],
      () => [c.mux(pick(), pick(), pick())],
      () => [c.majority(pick(), pick(), pick())],
      () => Object.values(c.halfAdder(pick(), pick())),
      () => Object.values(c.fullAdder(pick(), pick(), pick())),
      () => {
        const rows = Array.from({ length: 8 }, () => random.bits(2));
        return c.table([pick(), pick(), pick()], 2, (address) => rows[Number(address)]);
      },
    ];
    for (let i = 0; i < size; i++) nets.push(...makers[random.index(makers.length)]());
    if (clocked) c.drive(state, c.register([pick(), pick(), state[0]]));
    return { y: [...nets.slice(-size >> 1), pick(), pick()] };
  };
  return netlistOf({ a: 5, b: 3 }, build, { fold });
}

export function randomVectors(netlist, count, seed = 1) {
  const random = new Random(seed, 1);
  return Array.from({ length: count }, () =>
    Object.fromEntries(netlist.inputs.map(({ name, nets }) => [name, random.bits(nets.length)])),
  );
}

/** The netlist with one cell of another type. */
export const withCell = (netlist, cell, type) => ({
  ...netlist,
  types: [...netlist.types, type],
  cellTypes: netlist.cellTypes.with(cell, netlist.types.length),
});
