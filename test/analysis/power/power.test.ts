import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { loadDesign } from '../../../src/load/design.ts';
import { loadLibrary } from '../../../src/load/libraries/libraries.ts';
import { measure } from '../../../src/study/measure/measure.ts';
import { InputError } from '../../../src/support/errors.ts';
import { sum } from '../../../src/support/lists.ts';
import { Random } from '../../../src/support/random.ts';
import { folderWith, json, output, refusal } from '../../support/cli.ts';

const scalar = (kind, value) => `${kind} (scalar) { values ("${value}"); }`;
const power = (attributes, rise, fall) =>
  `internal_power () { ${attributes} ${scalar('rise_power', rise)} ${scalar('fall_power', fall)} }`;
const arc = (pin) =>
  `timing () { related_pin : ${pin}; ${scalar('cell_rise', 0.1)} ${scalar('cell_fall', 0.1)} }`;

const LIBERTY = `library (round) {
  time_unit : "1ns"; capacitive_load_unit (1, pf); leakage_power_unit : "1mW"; nom_voltage : 2;
  cell (NAND) {
    cell_leakage_power : 0.01;
    leakage_power () { when : "A & B"; value : 0.05; }
    pin (A) { direction : input; capacitance : 0.25; ${power('when : "!B";', 0.5, 0.5)} }
    pin (B) { direction : input; capacitance : 0.5; }
    pin (Y) { direction : output; function : "!(A & B)"; ${arc('A')} ${arc('B')}
      ${power('related_pin : A;', 3, 1)} ${power('related_pin : B;', 10, 6)} }
  }
}`;
const VERILOG = `module two(input [1:0] a, input b, output y); wire n;
  NAND u1 (.A(a[0]), .B(a[1]), .Y(n)); NAND u2 (.A(b), .B(n), .Y(y)); endmodule`;

/** Four operations of 10 ns. a[0] changes in each, a[1] stays 1 and b stays 0. */
const VCD = `$comment any words $end $timescale 1 ns $end
$scope module tb $end $var real 64 r speed $end $var reg 2 ! a [1:0] $end $var reg 1 " b $end $var wire 1 $ y $end
$scope module dut $end $var wire 2 ! a[1:0] $end $var wire 1 " b $end $var wire 1 # \\n $end $var wire 1 $ y $end
$upscope $end $upscope $end $enddefinitions $end
#0 $dumpvars b10 ! 0" 1# 1$ r1.5 r $end
#10 b11 ! 0#
#20 1# b10 !
#30 b11 ! x# 0#
#40 b10 ! 1#
`.replace(/\$end /g, () => '$end\n');
const SAIF = `/** a comment (with a parenthesis **/ (SAIFILE (DIRECTION "backward") (TIMESCALE 100 ps) (DURATION 400) // more
(INSTANCE tb (INSTANCE "two" dut
  (PORT (a\\[0\\] (T0 200) (T1 200) (TC 4)) (a[1] (T0 0) (T1 400) (TC 0)) (b (T0 400) (T1 0) (TC 0)) (y (T1 400) (TC 0)))
  (INSTANCE u1 (PORT (Y (T0 200) (T1 200) (COND A (RISE) (TC 2) COND_DEFAULT (TC 2))))))))
`;

const cwd = () => folderWith({ 'round.lib': LIBERTY, 'two.v': VERILOG });
async function bench() {
  const folder = cwd();
  const library = await loadLibrary([join(folder, 'round.lib')]);
  const design = await loadDesign(join(folder, 'two.v'), { cells: library.cells });
  const powerWith = async (options) =>
    (await measure(design, library, { sections: ['power'], ...options })).power;
  const powerFrom = (content, options, scope) => {
    writeFileSync(join(folder, 'run'), content);
    return powerWith({ ...options, activity: { file: join(folder, 'run'), scope } });
  };
  return { powerWith, powerFrom };
}

// Net n changes once in an operation: 0.5 pF at 2 V, and the mean of A's tables. u1 spends half its time in A & B.
const ON_PAPER = {
  toggles: 1,
  switching: 1,
  internal: 2,
  leakage: 10 * (0.03 + 0.01),
  energy: 3.4,
  vectors: '4',
};

test('energy is as worked out on paper, from vectors, a waveform and counts', async () => {
  const { powerWith, powerFrom } = await bench();
  const vectors = [[2n, 3n, 2n, 3n, 2n].map((a) => ({ a, b: 0n }))];
  const atClock = { period: 10, power: 0.34, leakage: 0.04, unit: 'mW' };
  expect(await powerWith({ vectors, period: 10 })).toMatchObject({ ...ON_PAPER, atClock });
  expect(await powerFrom(VCD)).toMatchObject({
    ...ON_PAPER,
    atClock: { ...atClock, basis: 'recorded' },
    activity: { scope: 'tb/dut', used: 'waveform' },
  });
  expect(await powerFrom(SAIF, { period: 10 })).toMatchObject({ ...ON_PAPER, activity: { used: 'counts' } });
  expect(await powerFrom(VCD, {}, 'tb')).toMatchObject({
    ...ON_PAPER,
    activity: { used: 'inputs', recordedNets: 1 },
  });
  expect((await powerWith({ vectors })).atClock).toMatchObject({ period: 0.2, basis: 'shortest' });
});

test('time with recording off is no run time, and a change across it is no toggle', async () => {
  const gap =
    '#20 1# b10 !\n$dumpoff bx ! x" x# x$ $end\n#900 $dumpon b11 ! 0" 0# 1$ $end\n#910 b10 ! 1#\n#920 b11 ! 0#';
  const text = `${VCD.slice(0, VCD.indexOf('#20'))}${gap}\n$dumpoff $end\n#5000`;
  expect(await (await bench()).powerFrom(text)).toMatchObject({ ...ON_PAPER, atClock: { period: 10 } });
});

test.each(['tb/dut', 'tb'])('without a clock, a period counts the operations in %s', async (scope) => {
  const power = await (await bench()).powerFrom(VCD, { period: 2 }, scope);
  expect(power).toMatchObject({ vectors: '20', toggles: 0.2, atClock: { switching: 0.1, internal: 0.2 } });
});

test('a waveform with no time scale has an operation for each change, and a warning', async () => {
  const warnings = [];
  const options = { period: 10, warn: (message) => warnings.push(message) };
  expect(await (await bench()).powerFrom(VCD.replace('1 ns', '1 s'), options)).toMatchObject(ON_PAPER);
  expect(warnings).toEqual([expect.stringContaining('its times are in seconds')]);
});

test('power divides among registers, logic and the clock tree', async () => {
  const library = await loadLibrary(['cmos130']);
  const source = `module top (input clk, a, output y); buf_x2 tree (.A(clk), .X(c)); inv_x1 g (.A(a), .Y(d));
    dfxtp_x1 r (.CLK(c), .D(d), .Q(y)); endmodule`;
  const design = await loadDesign(join(folderWith({ 'top.v': source }), 'top.v'), { cells: library.cells });
  const vectors = [[0n, 0n, 0n, 0n].map((a) => ({ a }))];
  const { groups, energy, atClock } = (await measure(design, library, { sections: ['power'], vectors }))
    .power;
  // The input stands still, so the inverter only leaks.
  expect(groups.combinational.energy).toBe(groups.combinational.leakage);
  expect(Math.min(groups.clock.switching, groups.sequential.internal)).toBeGreaterThan(0);
  expect(sum(Object.values(groups).map((group) => group.energy))).toBeCloseTo(energy, 9);
  expect(sum(Object.values(groups).map((group) => group.power))).toBeCloseTo(atClock.power, 9);
});

test("an input's own energy counts in the states that its condition names", async () => {
  const { powerWith } = await bench();
  const internalWith = async (a) =>
    (await powerWith({ vectors: [a.map((each) => ({ a: each, b: 0n }))] })).internal;
  expect(await internalWith([0n, 1n, 0n])).toBe(0.5);
  expect(await internalWith([1n, 3n, 1n])).toBe(8);
});

test.each([
  ['gzip', gzipSync],
  ['CRLF and a mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['blanks that span several reads', (text) => text.replaceAll('\n', `${' '.repeat(9000)}\n`)],
])('activity files read alike with %s', async (_, dress) => {
  const { powerFrom } = await bench();
  for (const text of [VCD, SAIF])
    expect(await powerFrom(dress(text), { period: 10 })).toMatchObject(ON_PAPER);
});

test.each([
  ['', /is empty/],
  ['a,b\n1,2\n', /neither VCD nor SAIF/],
  [VCD.replace('#30', '#3'), /run:19: #3 is not a time at or after #20/],
  [VCD.replace('x#', 'x?'), /run:19: "x\?" is no value of a declared variable/],
  [VCD.slice(0, 200), /cut short/],
  [VCD.slice(0, VCD.indexOf('#10')), /no time passes/],
  [VCD.replace(/ (a|b|y)\b/g, ' other_$1'), /no scope holds a port of two/],
  [SAIF.slice(0, -4), /cut short/],
  [SAIF.replace('TC 4', 'TC many'), /run:3: TC needs a number/],
  [SAIF.replace('u1', 'u9'), /1 of the 2 nets, such as n, are not in scope tb\/dut/],
  [SAIF.replace('(Y (T0 200) (T1 200)', '(Y (T0 400) (T1 0)'), /do not follow its logic/],
])('a faulty activity file is refused with its cause', async (text, message) => {
  await expect((await bench()).powerFrom(text, { period: 10 })).rejects.toThrow(message);
});

test('a damaged activity file gives an answer or an input error', async () => {
  const { powerFrom } = await bench();
  const random = new Random(1);
  for (let round = 0; round < 200; round++) {
    const words = (round % 2 === 0 ? VCD : SAIF).split(/(?=[ \n()])/);
    const pick = () => random.index(words.length);
    words.splice(
      pick(),
      random.index(3),
      ...[words[pick()], ' 1e999', ' -1', ' #'].slice(random.index(5)).slice(0, 1),
    );
    const result = await powerFrom(words.join(''), { period: 10 }).catch((error) => error);
    expect(
      result instanceof InputError || Number.isFinite(result.energy),
      `${result}\n${words.join('')}`,
    ).toBe(true);
  }
});

test('the SAIF of a simulation gives its power back, and the parts add up', async () => {
  const [design, library] = [
    await loadDesign('multiplier/modular:m=15,stages=2'),
    await loadLibrary(['cmos130']),
  ];
  const file = join(folderWith(), 'run.saif');
  const powerWith = async (options) =>
    (await measure(design, library, { sections: ['power'], period: 4, ...options })).power;
  const simulated = await powerWith({
    operations: 100,
    writeSaif: async (lines) => writeFileSync(file, [...lines].join('\n')),
  });
  expect((await powerWith({ activity: { file } })).energy).toBeCloseTo(simulated.energy, 6);
  expect(simulated.switching + simulated.internal + simulated.leakage).toBeCloseTo(simulated.energy, 9);
  expect(
    sum(simulated.blocks.filter(({ depth }) => depth === 1).map(({ internal }) => internal)),
  ).toBeCloseTo(simulated.internal, 9);
});

test("power reads sim's waveform, takes its clock from an SDC file, and guards its files", () => {
  const at = { cwd: folderWith({ 'clock.sdc': 'create_clock -name c -period 0.25' }) };
  const design = 'adder/eac:n=6 -l cmos130';
  output(`sim ${design} --random 60 --vcd run.vcd`, at);
  const { power: recorded } = json(`power ${design} --activity run.vcd --sdc clock.sdc`, at);
  expect(recorded).toMatchObject({
    activity: { used: 'waveform' },
    atClock: { period: 0.25, basis: 'given' },
  });
  expect(recorded.glitchToggles).toBeGreaterThan(0);
  expect(refusal(`power ${design} --activity run.vcd -o run.vcd`, at)).toMatch(/also reads that file/);
});
