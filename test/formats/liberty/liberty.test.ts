import { expect, test } from 'vitest';
import { parseVerilog } from '../../../src/formats/verilog/read.ts';
import { wireCapacitance } from '../../../src/library/cell-model.ts';
import { lookup } from '../../../src/library/lookup-table.ts';
import { withMapper } from '../../../src/load/libraries/liberty-libraries.ts';
import { truthTables } from '../../../src/netlist/logic/evaluate.ts';
import { readLiberty, SAMPLE_LIBERTY } from '../../support/liberty.ts';
import { expectAnswerOrLocatedError } from '../../support/mutations.ts';

const sample = readLiberty(SAMPLE_LIBERTY);
const cell = (name, library = sample) => library.cells.find((each) => each.name === name);
/** Cloning reads every table. */
const whole = (text) => structuredClone(readLiberty(text));

test('tables are read in either axis order, in ns and pF, and extrapolated', () => {
  const [{ delay, slew, causes }] = cell('INV').model.arcs;
  for (const [ps, fF] of [
    [0, 0],
    [13, 2.5],
    [400, 50],
  ]) {
    const at = (table) => 1000 * lookup(table, ps / 1000, fF / 1000);
    expect(at(delay[0])).toBeCloseTo(10 + ps / 2 + 5 * fF, 9);
    expect(at(delay[1])).toBeCloseTo(8 + ps / 4 + 3 * fF, 9);
    expect(at(slew[0])).toBeCloseTo(10 * fF, 9);
  }
  // The sense is not stated, and comes from the function.
  expect(causes).toEqual([[1], [0]]);
});

test('a cell has its pins, power and flags', () => {
  const { model, ...inverter } = cell('INV');
  expect(inverter).toMatchObject({ area: 1.5, powerPins: ['VDD'], dontUse: false });
  expect(model.capacitance[0]).toEqual([0.002, 0.001]);
  expect([model.leakage, model.stateLeakage[0].power]).toEqual([3e-6, 4e-6]);
  expect(model.internalPower[0].energy.map((table) => lookup(table, 1, 1))).toEqual([0.007, 0.007]);
  expect(cell('AND').dontUse).toBe(true);
  expect(cell('AND', readLiberty(SAMPLE_LIBERTY.replace('dont_use', 'is_isolation_cell'))).dontUse).toBe(
    true,
  );
  expect(sample.cells.map(({ storage }) => storage).filter(Boolean)).toEqual(['flip-flop', 'latch', 'latch']);
});

test('a bus is its bits, timed bit by bit, and a cell with no function is opaque', () => {
  const { inputs, outputs, opaque, model } = cell('MACRO');
  expect([inputs, outputs, opaque]).toEqual([
    ['I[1]', 'I[0]'],
    ['O[1]', 'O[0]'],
    'has no function in its library',
  ]);
  expect(model.capacitance.slice(0, 2).map(([rise]) => rise)).toEqual([0.003, 0.004]);
  expect(model.arcs.map(({ from, to }) => [from, to])).toEqual([
    [0, 2],
    [1, 3],
  ]);
});

test('a cell that switches a supply is opaque, and spoils no other', () => {
  const library = readLiberty(SAMPLE_LIBERTY.replace('function : "!A"', 'function : "!A & VDD"'));
  expect([cell('INV', library).opaque, cell('BUF', library).opaque]).toEqual([
    'depends on VDD, which is no plain signal',
    undefined,
  ]);
});

test('a wire load is interpolated, and extended by its slope', () => {
  const capacitances = [1, 2, 5].map((fanout) => 1000 * wireCapacitance(sample.process.wireLoads[0], fanout));
  expect(capacitances).toEqual([1, 2.5, 8]);
});

test.each([
  ['"A B + C"', (a, b, c) => (a & b) | c],
  ['"A ^ B & C"', (a, b, c) => (a ^ b) & c],
  [`"(A+B)'(C)"`, (a, b, c) => ~(a | b) & c],
  ['!A * \n (B | 0) +\n C', (a, b, c) => (~a & b) | c],
  ['"A &\\\n !B"', (a, b) => a & ~b],
])('the function %s', (formula, expected) => {
  const text = `library (x) { cell (F) { pin (A, B, C) { direction : input } pin (Y) { function : ${formula} direction : output } } }`;
  expect(truthTables(readLiberty(text).cells[0].logic)).toEqual([BigInt(expected(0xaa, 0xcc, 0xf0) & 0xff)]);
});

test.each([
  ['no semicolons', (text) => text.replaceAll(';', '')],
  ['one line', (text) => text.replace(/\\?\n/g, ' ')],
  [
    'a line for each word',
    (text) => text.replaceAll(' : ', '\n:\n').replaceAll(' (', '\n(').replaceAll(' {', '\\\n{'),
  ],
  [
    'quoted numbers and names',
    (text) => text.replace(/: ([\w.]+);/g, ': "$1";').replace(/cell \((\w+)\)/g, 'cell ("$1")'),
  ],
  ['bare expressions', (text) => text.replace(/(function|when|related_pin) : "([^"]*)"/g, '$1 : $2')],
  ['bare numbers', (text) => text.replace(/\("([\d, ]+)"\)/g, '($1)')],
  [
    'units in other cases',
    (text) => text.replace('1ps', '1 PS').replace('1, ff', '1.0,"fF"').replace('1nW', '1000pw'),
  ],
  ['comments', (text) => text.replaceAll('{', '{ /* } " */ // }\n')],
])('a file with %s gives the same library', (_, rewrite) => {
  expect(whole(rewrite(SAMPLE_LIBERTY))).toEqual(whole(SAMPLE_LIBERTY));
});

test('a second file adds cells, with its slews scaled to the thresholds and derating of the first', () => {
  const second = SAMPLE_LIBERTY.replace(
    '(sample) {',
    '(sample_more) { slew_derate_from_library : 0.5;',
  ).replace('INV', 'INV2');
  const joined = readLiberty(SAMPLE_LIBERTY, second);
  expect([joined.name, joined.cells.length]).toEqual(['sample', sample.cells.length + 1]);
  const [{ delay, slew }] = cell('INV2', joined).model.arcs;
  expect(lookup(slew[0], 0, 0.002)).toBeCloseTo(0.01, 12);
  expect(lookup(delay[0], 0.02, 0)).toBeCloseTo(0.03, 12);
});

test.each([
  ['"1ps"', '"1 parsec"', ':3: time_unit is "1 parsec"'],
  ['"0, 40"', '"40, 0"', ':12: index_1 does not rise'],
  ['"30, 40, 50"', '"30, 40"', ':28: this cell_rise has 5 values where its indices need 6'],
  ['area : 1.5', 'area : big', ':18: area has "big" where it needs a number'],
  ['function : "!A"', 'function : "!Z"', ':25: this function has Z where it needs a pin'],
  ['function : "!A"', 'function : "!Y"', ':17: the function of pin Y depends on itself'],
  ['rise (slew_load)', 'rise (other)', ':28: the library has no template "other"'],
  ['bit_from : 1', 'bit_from : 1e9', ':8: bus I is past the limit'],
  [/\}\s*$/, '', ':2: the group that opens here never closes'],
  ['nom_voltage', `${'a () {'.repeat(300)} b`, ':6: 257 nested groups is past the limit'],
])('%s written as %s is refused at its line', (right, wrong, message) => {
  const use = () => {
    const library = readLiberty(SAMPLE_LIBERTY.replace(right, wrong));
    const source =
      'module top (input a, output y, output [1:0] z); INV i (y, a); MACRO m (.I({a, a}), .O(z)); endmodule';
    return structuredClone(parseVerilog(source, 'top.v', library));
  };
  expect(use).toThrow(`sample.lib${message}`);
});

test.each([
  ['a function of no pin', 'pin (A) { direction : input; } pin (Y) { direction : output; function : "Z"; }'],
  ['a strange direction', 'pin (A) { direction : sideways; }'],
  ['a bus keeper', 'pin (Z) { direction : inout; function : "Z"; }'],
  [
    'an inverter with a broken table',
    `area : 0.1; pin (A) { direction : input; } pin (Y) { direction : output; function : "!A";
     timing () { related_pin : "A"; cell_rise (load) { values ("1"); values ("1, 2, 3"); } } }`,
  ],
])('a cell with %s does not matter to a design without it', (_, body) => {
  const library = withMapper(readLiberty(SAMPLE_LIBERTY.replace('cell (INV)', `cell (ODD) { ${body} } $&`)));
  const netlist = parseVerilog('module top (input a, output y); not (y, a); endmodule', 'top.v');
  expect(library.map(netlist).types.map(({ name }) => name)).toEqual(['INV']);
});

test('k-factors scale each figure to the default operating conditions, and a cell may have its own', () => {
  const corner = `nom_temperature : 25; k_volt_cell_rise : -2; k_temp_cell_rise : 0.01; k_volt_setup_fall : -5;
    k_volt_pin_cap : 1; k_temp_cell_leakage_power : 0.1; k_volt_wire_cap : 2; k_volt_internal_power : 3;
    scaling_factors (own) { k_volt_cell_rise : -1; } default_operating_conditions : hot;
    operating_conditions (hot) { voltage : 1.1; temperature : 75; } nom_voltage`;
  const library = readLiberty(
    SAMPLE_LIBERTY.replace('nom_voltage', corner).replace('area : 2;', 'scaling_factors : own;'),
  );
  const figures = (from) => {
    const [inverter, buffer, register] = ['INV', 'BUF', 'DFF'].map((name) => cell(name, from).model);
    const tables = [...inverter.arcs[0].delay, buffer.arcs[0].delay[0], ...register.checks[0].margin];
    return [
      ...[...tables, inverter.internalPower[0].energy[0]].map((table) => lookup(table, 0, 0)),
      ...[inverter.capacitance[0][0], inverter.leakage, from.process.wireLoads[0].capacitance],
    ];
  };
  expect(figures(library).map((figure, i) => figure / figures(sample)[i])).toEqual(
    [1.2 * 1.5, 1, 1.1 * 1.5, 1, 1.5, 0.7, 0.9, 6, 0.8].map((factor) => expect.closeTo(factor, 9)),
  );
});

test('a pin that the library lacks is left out if it hangs on a supply, and refused if not', () => {
  const read = (net) =>
    parseVerilog(
      `module top (inout rail, VSS, input a, output y); INV i (.A(a), .Y(y), .WELL(${net}), .VDD(rail)); endmodule`,
      'top.v',
      sample,
    );
  for (const net of ['rail', 'VSS']) expect(read(net).inputs.map(({ name }) => name)).toEqual(['a']);
  expect(() => read('a')).toThrow('top.v:1: INV has no port WELL');
});

test('a damaged library gives an answer or a located error', () => {
  expectAnswerOrLocatedError(SAMPLE_LIBERTY, (text) => readLiberty(text).cells.map(({ model }) => model));
});
