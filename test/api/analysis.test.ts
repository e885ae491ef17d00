import { add, cat, defineCircuit, param, specs } from 'rnsgate';
import {
  area,
  compare,
  exportDesign,
  InputError,
  power,
  report,
  simulate,
  timing,
  verify,
} from 'rnsgate/analysis';
import { expect, test } from 'vitest';
import { json, output } from '../support/cli.ts';

const analysis = { report, verify, area, timing, power, compare };

const adder = (id, carries) =>
  defineCircuit({
    id,
    title: 'An adder',
    parameters: { width: param.integer({ about: 'bits', min: 1, max: 8, default: 4 }) },
    spec: ({ width }) => specs.add(width),
    build(c, { a, b }) {
      const { sum, carry } = add(c, a, b, { adder: 'ripple' });
      return { y: cat(carries ? carry : c.not(carry), sum) };
    },
  });

test.each([
  ['report', { library: 'cmos130', seed: 3, period: 2.5 }, '-l cmos130 --seed 3 --period 2.5'],
  ['verify', { against: 'reverse/molahosseini-crt2:n=2' }, '--against reverse/molahosseini-crt2:n=2'],
  ['area', { fold: false }, '--no-fold'],
  ['timing', { paths: 2, random: 30 }, '--paths 2 --random 30'],
  ['power', { delayMode: 'transport' }, '--delay-mode transport'],
  ['compare', { library: ['unit-gate', 'lut6'], sort: 'area' }, '-l unit-gate -l lut6 --sort area'],
])('%s gives the JSON of its command', async (name, options, flags) => {
  expect(await analysis[name]('reverse/majd:n=2', options)).toStrictEqual(
    json(`${name} reverse/majd:n=2 ${flags}`),
  );
});

test('simulate takes and gives integers, a cycle for each vector', async () => {
  expect(
    await simulate('adder/eac:n=4', [
      { a: 9n, b: 7n },
      { A: 3, b: '0x4' },
    ]),
  ).toEqual([{ y: 1n }, { y: 7n }]);
  const vectors = [
    { a: 9n, b: 7n },
    { a: 0n, b: 0n },
  ];
  for (const engine of ['compiled', 'event'])
    expect(await simulate('adder/eac:n=4,stages=2', vectors, { engine })).toEqual([{ y: 0n }, { y: 1n }]);
});

test('exportDesign gives the file of its command', async () => {
  for (const to of ['verilog', 'aag', 'sdc', 'saif'])
    expect(await exportDesign('adder/eac:n=3', { to })).toBe(output(`export adder/eac:n=3 --to ${to}`));
  expect(await exportDesign('adder/eac:n=3', { to: 'aiger' })).toBeInstanceOf(Uint8Array);
});

test('a circuit object is never taken for another of its id', async () => {
  const [right, wrong] = [adder('mine', true), adder('mine', false)];
  const { results } = await compare([right, wrong, adder('adder/binary', false), 'adder/binary'], {
    parameters: { width: 3 },
    baseline: right,
  });
  expect(results.map(({ verification }) => verification.status)).toEqual([
    'proved',
    'failed',
    'failed',
    'proved',
  ]);
  expect(results[3].ratios.area).toBe(1);
  const verdicts = await Promise.all([verify(right), verify(wrong), verify(right, { against: wrong })]);
  expect(verdicts.map(({ verification }) => verification.status)).toEqual(['proved', 'failed', 'failed']);
});

test('warnings go to onWarning', async () => {
  const warnings = [];
  await simulate(
    'adder/modular:m=5',
    [
      { a: 7n, b: 0n },
      { a: 6n, b: 0n },
    ],
    { onWarning: (text) => warnings.push(text) },
  );
  expect(warnings).toEqual([expect.stringContaining('not valid inputs')]);
});

test.each([
  [() => report('reverse/nobody'), /no circuit or file/],
  [() => report(undefined), /a design is a text/],
  [() => report('adder/eac', { libary: 'lut6' }), /no option libary.*library/],
  [() => report('adder/eac', { seed: -1 }), /seed -1 is not allowed/],
  [() => report('adder/eac', { exhaustive: 'yes' }), /true or false/],
  [() => report('adder/eac', { exhaustive: true, random: 5 }), /exclude each other/],
  [() => compare([]), /missing/],
  [() => simulate('adder/eac:n=4', [{ a: 1n }]), /no value for b/],
  [() => simulate('adder/eac:n=4', [{ a: 16n, b: 0n }]), /does not fit/],
  [() => simulate('adder/eac:n=64', [{ a: 2 ** 60, b: 0n }]), /not an exact integer/],
  [() => simulate('adder/eac:n=4', { a: 1n, b: 1n }), /are a list/],
])('bad input rejects with InputError: %s', async (call, message) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
