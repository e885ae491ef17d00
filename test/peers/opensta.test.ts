import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { analyseArea } from '../../src/analysis/area.ts';
import { analyseTiming } from '../../src/analysis/timing/timing.ts';
import { parseSdc } from '../../src/formats/sdc/read.ts';
import { readText } from '../../src/formats/text-file.ts';
import { loadConstraints } from '../../src/load/constraints.ts';
import { loadDesign } from '../../src/load/design.ts';
import { loadLibrary } from '../../src/load/libraries/libraries.ts';
import { times } from '../../src/support/lists.ts';
import { packageFile } from '../../src/support/package-files.ts';
import { SCRIPTS } from '../formats/tcl/scripts.ts';
import { folderWith, output } from '../support/cli.ts';
import { MIXED, MIXED_CONSTRAINTS } from './opensta-cases.ts';
import { dataFile, peer } from './peer.ts';
import { randomCase } from './random-constraints.ts';

/** The most by which a time may differ, as a share of its path's delay. */
const TOLERANCE = 1e-4;

const liberty = (...names) => names.map((name) => dataFile('liberty', `${name}.lib.gz`));
const LIBRARIES = {
  sky130: () => liberty('sky130hd_tt'),
  cmos130: () => [packageFile('libraries', 'cmos130.lib')],
  nangate45: () => liberty('nangate45_typ'),
  asap7: () =>
    liberty(
      ...['INVBUF_RVT_TT_nldm_220122', 'SIMPLE_RVT_TT_nldm_211120', 'SEQ_RVT_TT_nldm_220123'].map(
        (part) => `asap7sc7p5t_${part}`,
      ),
    ),
  asap7Small: () => liberty('asap7_small'),
  tauLate: () => liberty('tau2015_Late'),
  tauEarly: () => liberty('tau2015_Early'),
  osu018: () => ['/usr/share/qflow/tech/osu018/osu018_stdcells.lib'],
};
const loaded = {};
const libraryNamed = (name) => (loaded[name] ??= loadLibrary(LIBRARIES[name]()));

/** One design in a folder of its own, as both tools read it. */
async function prepare(libraryName, verilog) {
  const files = Object.fromEntries(LIBRARIES[libraryName]().map((file, i) => [`${i}.lib`, readText(file)]));
  const folder = folderWith({ ...files, 'design.v': verilog });
  const library = await libraryNamed(libraryName);
  const { netlist } = await loadDesign(join(folder, 'design.v'), { cells: library.cells, warn: () => {} });
  return { folder, libraryFiles: Object.keys(files), library, netlist: library.map(netlist) };
}

/** For each corner, OpenSTA's worst check at each endpoint, in ns. */
function openSta({ folder, libraryFiles, library, netlist }, sdc) {
  const report = (corner) => [
    `puts "== ${corner}"`,
    `report_checks -path_delay ${corner} -group_count 100000 -format end -digits 7`,
  ];
  const script = [
    ...libraryFiles.map((file) => `read_liberty ${file}`),
    'read_verilog design.v',
    `link_design ${netlist.name}`,
    'set_delay_calculator lumped_cap',
    'set_operating_conditions -analysis_type on_chip_variation',
    sdc,
    ...report('max'),
    ...report('min'),
  ];
  writeFileSync(join(folder, 'run.tcl'), script.join('\n'));
  const text = peer('sta', ['-no_splash', '-no_init', '-exit', 'run.tcl'], { cwd: folder });

  expect(text).not.toMatch(/^Error/m);
  return text
    .split(/^== \w+$/m)
    .slice(1)
    .map((part) => {
      const worst = new Map();
      for (const [, name, ...times] of part.matchAll(
        /^(\S+)(?: \(\S+\))?\s+(\S+)\s+(\S+)\s+(\S+) \((?:MET|VIOLATED)\)/gm,
      )) {
        const [required, arrival, slack] = times.map((time) => Number(time) * library.process.timeUnit);
        const plain = name.replaceAll('\\', '');
        if (!(worst.get(plain)?.slack <= slack)) worst.set(plain, { required, arrival, slack });
      }
      return worst;
    });
}

function expectSame(ours, theirs, quantities) {
  expect(ours.map(({ name }) => name).sort()).toEqual([...theirs.keys()].sort());
  const differing = ours.flatMap((row) => {
    const other = theirs.get(row.name);
    // OpenSTA's times are single-precision, and ours are rounded to a femtosecond.
    const allowed = TOLERANCE * Math.abs(other.arrival) + 3e-7 * Math.abs(other.required) + 2e-6;
    return quantities.some((key) => !(Math.abs(row[key] - other[key]) <= allowed))
      ? [JSON.stringify({ ...row, other })]
      : [];
  });
  expect(differing.slice(0, 8)).toEqual([]);
}

function compareUnder(design, sdc, { quantities = ['arrival', 'slack'], peerSdc = sdc } = {}) {
  const timing = analyseTiming(design.netlist, design.library, {
    sdc: parseSdc(sdc, 'design.sdc', () => {}),
  });
  const [setup, hold] = openSta(design, peerSdc);
  expect(setup.size).toBeGreaterThan(0);
  expectSame(timing.endpoints, setup, quantities);
  expectSame(timing.hold?.endpoints ?? [], hold, quantities);
  return timing;
}

/** With no constraints, ports are timed as if their delays were 0. */
function compareUnconstrained(design) {
  const { netlist, library } = design;
  const timing = analyseTiming(netlist, library);
  const clocks = netlist.clocks.map(({ name }) => name).join(' ');
  const [setup] = openSta(
    design,
    `create_clock -name c -period ${timing.delay / library.process.timeUnit} {${clocks}}
     set_input_delay 0 -clock c [all_inputs]; set_output_delay 0 -clock c [all_outputs]`,
  );
  expectSame(timing.endpoints, setup, ['arrival', 'slack']);
  expect(Math.min(...[...setup.values()].map(({ slack }) => slack))).toBeCloseTo(0, 4);
}

function compareArea({ folder, libraryFiles, library, netlist }) {
  const stat = `stat ${libraryFiles.map((file) => `-liberty ${file}`).join(' ')}`;
  const text = peer('yosys', ['-p', `read_verilog design.v; ${stat}`], { cwd: folder });
  expect(analyseArea(netlist, library).total).toBeCloseTo(
    Number(/Chip area .*: (\S+)/.exec(text)?.[1] ?? 0),
    4,
  );
}

describe('public netlists', () => {
  const mapped = (name) => readText(dataFile('netlists', 'mapped', name));
  const tau = ['c17', 'c432', 'c6288', 's27'].flatMap((name) =>
    ['tauLate', 'tauEarly'].map((library) => [`tau2015_${name}.v`, library]),
  );
  test.each([
    ['gcd_sky130hd.v', 'sky130'],
    ['gcd_nangate45.v', 'nangate45'],
    ['aes_nangate45.v.gz', 'nangate45'],

    ...tau,
  ])('%s in %s under its constraints', async (file, library) => {
    const design = await prepare(library, mapped(file));
    const sdc = mapped(file.replace(/\.v.*/, '.sdc'));
    // Not SDC, and so unknown to both.
    compareUnder(design, sdc, { peerSdc: sdc.replace('set_all_input_output_delays', '') });
    compareArea(design);
  });

  test.each([
    ['example1_nangate45.v', 'nangate45'],
    ['reg1_asap7.v', 'asap7Small'],
    ['gcd_sky130hd.v', 'sky130'],
  ])('%s in %s without constraints', async (file, library) => {
    const design = await prepare(library, mapped(file));
    compareUnconstrained(design);
    compareArea(design);
  });

  test('map9v3_osu018.v in osu018 under its constraints', async () => {
    const design = await prepare('osu018', mapped('map9v3_osu018.v'));
    const sdc = mapped('map9v3_osu018.sdc');
    // At a period of 10,000 ns, OpenSTA takes slacks 0.01 ns apart as equal, and may list the better edge.
    compareUnder(design, sdc, { quantities: ['slack'] });
    compareUnder(
      design,
      sdc.replace(/(-period|_delay) (-?\d+)/g, (_, word, time) => `${word} ${time / 1000}`),
    );
    compareArea(design);
  });

  test('a clock tree, propagated and derated, and loads on the outputs', async () => {
    const sdc = `${mapped('gcd_sky130hd.sdc')}
      set_propagated_clock clk; set_timing_derate -early 0.9; set_timing_derate -late 1.1
      set_load 0.01 [all_outputs]`;
    compareUnder(await prepare('sky130', mapped('gcd_sky130hd.v')), sdc);
  });

  test('spare cells that are all tied off have no path', async () => {
    const design = await prepare('sky130', mapped('spare_logic_block_sky130hd.v'));
    const sdc = mapped('spare_logic_block_sky130hd.sdc');
    expect(openSta(design, sdc).map(({ size }) => size)).toEqual([0, 0]);
    const timing = analyseTiming(design.netlist, design.library, {
      sdc: parseSdc(sdc, 'design.sdc', () => {}),
    });
    expect(timing.slack).toBe(null);
    compareArea(design);
  });
});

describe.each(['sky130', 'nangate45', 'asap7', 'osu018'])('the catalogue in %s', (library) => {
  test.each(['reverse/majd:n=8', 'multiplier/modular:m=61', 'reverse/crt:moduli=7,8,9,stages=2'])(
    '%s',
    async (circuit) => {
      const flags = LIBRARIES[library]().flatMap((file) => ['-l', file]);
      const design = await prepare(library, output(['export', circuit, '--to', 'verilog', ...flags]));
      compareUnconstrained(design);
      compareArea(design);
    },
  );
});

test.each(Object.entries(MIXED_CONSTRAINTS))('latches, resets and gated clocks: %s', async (_, sdc) => {
  // Where two clocks meet, OpenSTA counts arrivals from the cycle in which they come closest.
  const { ignored } = compareUnder(await prepare('nangate45', MIXED), sdc, { quantities: ['slack'] });
  expect(ignored).toEqual([]);
});

test.each(times(150, (i) => i + 1))('random constraints, seed %i', async (seed) => {
  const { verilog, sdc: lines } = randomCase(seed);
  const [design, sdc] = [await prepare('cmos130', verilog), lines.join('\n')];
  const timing = analyseTiming(design.netlist, design.library, {
    sdc: parseSdc(sdc, 'design.sdc', () => {}),
  });
  expect(timing.ignored).toEqual([]);
  const [setup, hold] = openSta(design, sdc);
  // Where the edge that launches a gate's enable also ends the pulse, OpenSTA 2.0.17 checks hold a period too early.
  const [own, atGate] = [timing.hold?.endpoints.find(({ name }) => name === 'gate/B'), hold.get('gate/B')];
  if (Math.abs(atGate?.slack - own?.slack - 2) < 1e-4) atGate.slack -= 2;
  // Under a delay exception it leaves out the gate's clock and margin, which it takes at a register.
  const isCompared = (name) => !(name.startsWith('gate/') && /set_m(ax|in)_delay/.test(sdc));
  for (const [ours, theirs] of [
    [timing.slack === null ? [] : timing.endpoints, setup],
    [timing.hold?.endpoints ?? [], hold],
  ]) {
    // OpenSTA also ends a delay exception at any pin that leads nowhere.
    const isEnd = (name) => /\/D$|^gate|^[yz]/.test(name) || ours.some((row) => row.name === name);
    expectSame(
      ours.filter(({ name }) => isCompared(name)),
      new Map([...theirs].filter(([name]) => isEnd(name) && isCompared(name))),
      ['slack'],
    );
  }
});

test("the Tcl samples give the same in OpenSTA's interpreter", () => {
  const cwd = folderWith({
    'run.tcl': SCRIPTS.map(([script]) => `puts [[interp create] eval {${script}}]\n`).join(''),
  });
  const results = peer('sta', ['-no_splash', '-no_init', '-exit', 'run.tcl'], { cwd });
  expect(results.trimEnd().split('\n')).toEqual(SCRIPTS.map(([, result]) => result));
});

describe('after layout', () => {
  const mapped = (name) => readText(dataFile('netlists', 'mapped', name));
  const timedWith = async ({ folder, netlist, library }, sdc, [kind, file]) => {
    writeFileSync(join(folder, 'design.sdc'), sdc);
    const warn = (message) => expect.fail(message);
    return analyseTiming(netlist, library, {
      sdc: await loadConstraints(join(folder, 'design.sdc'), warn, { [kind]: join(folder, file) }),
    });
  };
  const gcd = async () => {
    const design = await prepare('sky130', mapped('gcd_sky130hd.v'));
    writeFileSync(join(design.folder, 'gcd.spef'), mapped('gcd_sky130hd.spef.gz'));
    return design;
  };

  test("with a SPEF file's totals as loads, arrivals are within 1% of those with its resistances", async () => {
    const [design, sdc] = [await gcd(), mapped('gcd_sky130hd.sdc')];
    const { endpoints } = await timedWith(design, sdc, ['spef', 'gcd.spef']);
    const [setup] = openSta(design, `set_delay_calculator dmp_ceff_two_pole\n${sdc}\nread_spef gcd.spef`);
    const gaps = endpoints.map(({ name, arrival }) => Math.abs(arrival / setup.get(name).arrival - 1));
    expect(Math.max(...gaps)).toBeLessThan(0.01);
  });

  test.each([
    [
      'gcd',
      gcd,
      () => mapped('gcd_sky130hd.sdc'),
      'set_delay_calculator dmp_ceff_two_pole; read_spef gcd.spef',
    ],
    [
      'gcd with its clock tree',
      gcd,
      () => `${mapped('gcd_sky130hd.sdc')}\nset_propagated_clock clk`,
      'set_delay_calculator dmp_ceff_two_pole; read_spef gcd.spef',
    ],
    [
      'latches and conditional arcs',
      () => prepare('nangate45', MIXED),
      () => MIXED_CONSTRAINTS['propagated clocks'],
      'set_load 3 [get_nets *]',
    ],
  ])('%s, with the SDF file that OpenSTA wrote', async (_, designOf, constraints, layout) => {
    const [design, sdc] = [await designOf(), constraints()];
    const [setup, hold] = openSta(design, `${sdc}\n${layout}\nwrite_sdf -digits 7 design.sdf`);
    const timing = await timedWith(design, sdc, ['sdf', 'design.sdf']);
    expectSame(timing.endpoints, setup, ['slack']);
    expectSame(timing.hold.endpoints, hold, ['slack']);
  });
});
