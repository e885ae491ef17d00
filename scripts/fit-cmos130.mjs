// Writes libraries/cmos130.lib: planes fitted to the SkyWater sky130_fd_sc_hd library. docs/cmos130.md tells the method.
// Usage: node scripts/fit-cmos130.mjs SKY130_FD_SC_HD_TT.lib[.gz] [OUTPUT]
import { writeFileSync } from 'node:fs';
import { internals, ROOT } from './internals.mjs';

const [file, output = `${ROOT}libraries/cmos130.lib`] = process.argv.slice(2);
if (!file) {
  console.error('Give the Liberty file of sky130_fd_sc_hd at the corner tt_025C_1v80.');
  process.exit(2);
}

/** The drive strengths taken of each kind of cell. */
// biome-ignore format: a row for each sort of cell
const CELLS = {
  inv: [1, 2, 4, 8], buf: [2, 4, 6, 12], conb: [1],
  nand2: [1, 2, 4], nor2: [1, 2, 4], and2: [0, 1, 2], or2: [1, 2], nand2b: [1, 2, 4], nor2b: [1, 2, 4],
  nand3: [1, 2], nor3: [1, 2], and3: [1], or3: [1],
  a21oi: [1, 2, 4], o21ai: [0, 1, 2, 4], a21o: [1, 2], o21a: [1, 2],
  a21boi: [1, 2, 4], o21bai: [1, 2, 4],
  a22oi: [1, 2], o22ai: [1, 2], a22o: [1],
  xor2: [1, 2, 4], xnor2: [1, 2, 4], mux2: [1, 2], mux2i: [1, 2, 4],
  maj3: [1, 2], ha: [1, 2, 4], fa: [1, 2], fah: [1], fahcin: [1], fahcon: [1],
  dfxtp: [1, 2], dfrtp: [1], dfstp: [1], dlxtp: [1],
};

/** Where the fit is made: input slews in ns, and loads as shares of the pin's limit. Mapped circuits work here. */
const SLEWS = [0.04, 0.07, 0.11, 0.17, 0.28];
const LOAD_SHARES = [0.02, 0.04, 0.08, 0.16];
const TYPICAL_SLEW = 0.1;
/** Two points on each axis would hold a plane, but ABC needs three loads. */
const GRID = { x: [0.05, 1.05], y: [0.002, 0.012, 0.102] };

const HEADER = `/*
 * cmos130: the bundled standard cells of rnsgate. Written by scripts/fit-cmos130.mjs; docs/cmos130.md tells how.
 * Each table is a plane whose coefficients are fitted to the sky130_fd_sc_hd library at tt, 1.8 V and 25 C
 * (Copyright 2020 The SkyWater PDK Authors, Apache-2.0). It is a model for estimates, and no cell has a layout.
 */`;

const { parseLiberty, libertyLines, readText, lookup, constantTable, wireCapacitance } = await internals(
  'formats/liberty/read',
  'formats/liberty/write',
  'formats/text-file',
  'library/lookup-table',
  'library/cell-model',
);

const sum = (items, of) => items.reduce((total, item) => total + of(item), 0);
const rounded = (value) => Number(value.toPrecision(3));

/** Parallel planes, one for each function of slew and load, by least squares with the weights of `weigh`. */
function fitPlanes(functions, mostLoad, weigh = (value) => value ** -2) {
  const sets = functions.map((valueAt) => {
    const points = SLEWS.flatMap((x) =>
      LOAD_SHARES.map((share) => ({ x, y: share * mostLoad, z: valueAt(x, share * mostLoad) })),
    );
    const mean = (key) => sum(points, (p) => weigh(p.z) * p[key]) / sum(points, (p) => weigh(p.z));
    return { points, centre: { x: mean('x'), y: mean('y'), z: mean('z') } };
  });
  const moment = (a, b) =>
    sum(sets, ({ points, centre }) =>
      sum(points, (p) => weigh(p.z) * (p[a] - centre[a]) * (p[b] - centre[b])),
    );
  const [xx, xy, yy, xz, yz] = ['xx', 'xy', 'yy', 'xz', 'yz'].map(([a, b]) => moment(a, b));
  const perSlew = rounded((xz * yy - yz * xy) / (xx * yy - xy * xy));
  const perLoad = rounded((yz * xx - xz * xy) / (xx * yy - xy * xy));
  return sets.map(({ centre }) => {
    const offset = rounded(centre.z - perSlew * centre.x - perLoad * centre.y);
    return { ...GRID, values: GRID.x.flatMap((x) => GRID.y.map((y) => offset + perSlew * x + perLoad * y)) };
  });
}

/** The arcs into one output. They share their slopes and their slew, and each has its own delay without load. */
function fitArcs(arcs, mostLoad) {
  const fitted = arcs.map((arc) => ({ ...arc, delay: [], slew: [] }));
  for (const edge of [0, 1]) {
    const having = arcs.filter(({ delay }) => delay[edge]);
    if (having.length === 0) continue;
    const delays = fitPlanes(
      having.map(
        ({ delay }) =>
          (x, y) =>
            lookup(delay[edge], x, y),
      ),
      mostLoad,
    );
    const [slew] = fitPlanes(
      [(x, y) => Math.max(...having.map((arc) => lookup(arc.slew[edge], x, y)))],
      mostLoad,
    );
    having.forEach((arc, i) => {
      fitted[arcs.indexOf(arc)].delay[edge] = delays[i];
      fitted[arcs.indexOf(arc)].slew[edge] = slew;
    });
  }
  return fitted;
}

/** Rising and falling transitions come in pairs, so one mean serves both. On an input it is a constant. */
function fitPower(groups, mostLoad) {
  const means = groups.map(
    ({ energy }) =>
      (x, y) =>
        sum(energy, (table) => (table ? lookup(table, x, y) : 0)) / 2,
  );
  const tables = mostLoad
    ? fitPlanes(means, mostLoad, () => 1)
    : means.map((mean) => constantTable(rounded(mean(TYPICAL_SLEW, 0))));
  return groups.map((group, i) => ({ ...group, energy: [tables[i], tables[i]] }));
}

function fitCell(name, cell) {
  const { capacitance, maxCapacitance, arcs, checks, internalPower, leakage } = cell.model;
  const pins = [...capacitance.keys()];
  const limitOf = (pin) => (pin < cell.inputs.length ? 0 : maxCapacitance[pin]);
  // Clocks are sharp.
  const constant = (table) => table && constantTable(rounded(lookup(table, SLEWS[0], TYPICAL_SLEW)));
  const model = {
    capacitance: capacitance.map(([rise, fall]) => [rounded((rise + fall) / 2)]),
    maxCapacitance: maxCapacitance.map((load) => Number(load.toPrecision(2))),
    arcs: pins.flatMap((pin) =>
      fitArcs(
        arcs.filter(({ to }) => to === pin),
        limitOf(pin),
      ),
    ),
    checks: checks.map((check) => ({ ...check, margin: check.margin.map(constant) })),
    internalPower: pins.flatMap((pin) =>
      fitPower(
        internalPower.filter((group) => group.pin === pin),
        limitOf(pin),
      ),
    ),
    leakage: rounded(leakage),
  };
  return { ...cell, name, area: rounded(cell.area), model };
}

const source = parseLiberty([{ text: readText(file), file }]);
const cells = Object.entries(CELLS).flatMap(([kind, strengths]) =>
  strengths.map((strength) => {
    const cell = source.cells.find(({ name }) => name === `sky130_fd_sc_hd__${kind}_${strength}`);
    if (!cell) throw new Error(`${file} has no ${kind}_${strength}. Give sky130_fd_sc_hd.`);
    return fitCell(`${kind}_x${strength}`, cell);
  }),
);
// A line through the wire capacitances at one load and at four.
const [one, four] = [1, 4].map((fanout) => wireCapacitance(source.process.defaultWireLoad, fanout));
const perLoad = rounded((four - one) / 3);
const defaultWireLoad = {
  name: 'local',
  capacitance: perLoad,
  slope: 1,
  lengths: [[1, rounded(one / perLoad)]],
};
const lines = libertyLines('cmos130', cells, { voltage: source.process.voltage, defaultWireLoad });
writeFileSync(output, `${HEADER}\n${lines.join('\n')}\n`);
