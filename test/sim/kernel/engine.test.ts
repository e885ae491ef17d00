import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { logicOf } from '../../../src/netlist/logic/logic.ts';
import { defaultEngine, engineName } from '../../../src/sim/kernel/engine.ts';
import { RowTable } from '../../../src/sim/kernel/row-table.ts';
import { Assembler, Scalar, Vex } from '../../../src/sim/kernel/x86/assembler.ts';
import { widestVector } from '../../../src/sim/kernel/x86/host.ts';
import { MACHINE, onEngine, REFERENCE } from '../../support/engines.ts';
import { activityOver, cellsOf, passesOver } from '../../support/kernel-trials.ts';

afterEach(() => vi.unstubAllEnvs());

const impatient = (setting, open) => ({ ...defaultEngine(setting, open), patience: () => 0 });
const fail = () => {
  throw new Error('denied');
};
const work = () => [passesOver(1, 60, 1024), activityOver(1, 30, 1024, false)];

test('RNSGATE_ENGINE=wasm never looks for machine code, and an unknown engine is refused', () => {
  const open = vi.fn();
  expect(onEngine(impatient(' WASM', open), work)).toEqual(onEngine(REFERENCE, work));
  expect(onEngine(impatient('wasm', open), engineName)).toBe('WebAssembly (wasm)');
  expect(open).not.toHaveBeenCalled();
  expect(() => defaultEngine('fast')).toThrow(
    'RNSGATE_ENGINE is fast. Set it to wasm, avx2, avx512 or nothing.',
  );
});

test.each([
  ['the package is missing', fail],
  ['the processor is too old', () => ({ vectorBytes: 0 })],
  ['executable memory is denied', () => ({ vectorBytes: 32, load: fail })],
])('WebAssembly gives the same results where %s', (_, open) => {
  vi.stubEnv('RNSGATE_DEBUG', '');
  const engine = impatient('', open);
  expect(onEngine(engine, work)).toEqual(onEngine(REFERENCE, work));
  expect(onEngine(engine, engineName)).toBe('WebAssembly (wasm)');
});

test('vectors are as wide as both the processor and the system allow', () => {
  const widest = ({ leaves = 13, basic = -1, extended = [0, -1, -1], states = 0xe7 }) =>
    widestVector({
      identify: (leaf) => ({ 0: [leaves], 1: [0, 0, basic], 7: extended })[leaf],
      savedStates: () => states,
    });
  const without = (bit) => ~(1 << bit);
  expect(widest({})).toBe(64);
  for (const lack of [{ states: 7 }, { extended: [0, without(16), -1] }, { extended: [0, -1, without(14)] }])
    expect(widest(lack)).toBe(32);
  for (const lack of [
    { states: 3 },
    { leaves: 6 },
    { basic: without(27) },
    { extended: [0, without(5), -1] },
  ])
    expect(widest(lack)).toBe(0);
});

test('a number that does not fit an instruction is refused', () => {
  for (const offset of [2 ** 31, 0.5, Number.NaN])
    expect(() => new Assembler().scalar(Scalar.load, false, 0, { base: 7, offset })).toThrow(RangeError);
  expect(() => new Assembler().vector(Vex.vpand, 32, 16, 0, 0)).toThrow(RangeError);
});

describe.runIf(MACHINE?.vectorBytes > 0)('on this machine', () => {
  /** A host whose code has `vpand` wherever `vpxor` was meant. */
  const faulty = () => ({
    ...MACHINE,
    load: (code) =>
      MACHINE.load(code.map((byte, at) => (byte === 0xef && code[at - 2] === 0xc5 ? 0xdb : byte))),
  });

  test('a wrong instruction is caught, even by a first batch of zeros', () => {
    vi.stubEnv('RNSGATE_DEBUG', '');
    const engine = impatient('avx2', faulty);
    const table = new RowTable(logicOf(2, (logic, [a, b]) => [logic.xor(a, b)]));
    onEngine(engine, () => table.run());
    expect(engine.host()).toBeUndefined();
    cellsOf(table.inputs).fill(5, 0, table.inputs.stride);
    table.run();
    expect(new Set(cellsOf(table.outputs))).toEqual(new Set([5]));
  });

  test('a wrong instruction in a timed kernel is caught', () => {
    const count = () => activityOver(1, 30, 1024, false);
    vi.stubEnv('RNSGATE_DEBUG', '');
    expect(onEngine(impatient('avx2', faulty), count)).toEqual(onEngine(REFERENCE, count));
    vi.stubEnv('RNSGATE_DEBUG', '1');
    expect(() => onEngine(impatient('avx2', faulty), count)).toThrow('differs from its reference');
  });

  test('code lies in memory that cannot be written', () => {
    const whereAmI = new Assembler();
    whereAmI
      .scalar(Scalar.address, true, 0, whereAmI.pooled([0]))
      .scalar(Scalar.store, true, 0, { base: 7, offset: 0 });
    const address = new BigUint64Array(1);
    const entry = MACHINE.load(whereAmI.return().finish());
    entry(MACHINE.addressOf(address.buffer), 0, 0, 0, 0);
    const regions = readFileSync('/proc/self/maps', 'latin1').matchAll(/^(\w+)-(\w+) (\S+)/gm);
    const [, , , rights] = [...regions].find(
      ([, from, to]) => BigInt(`0x${from}`) <= address[0] && address[0] < BigInt(`0x${to}`),
    );
    expect([rights, typeof entry]).toEqual(['r-xp', 'function']);
  });
});
