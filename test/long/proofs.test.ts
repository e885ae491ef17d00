import { join } from 'node:path';
import { expect, test } from 'vitest';
import { verify } from '../../src/analysis.ts';
import { folderWith, output } from '../support/cli.ts';
import { USERS_DESIGNS } from '../support/users-designs.ts';

const THREE = 'moduli=2^n-1,2^n,2^n+1';
const statusOf = async (design, options) => (await verify(design, options)).verification.status;

test.each([
  ...['piestrak', 'bi', 'majd', 'akama', 'molahosseini-crt2'].map((name) => `reverse/${name}:n=64`),
  ...['reverse', 'forward'].map((family) => `${family}/auto:${THREE},n=64`),
  ...['reverse', 'forward'].map((family) => `${family}/auto:${THREE},n=16,signed=true`),
  ...['compare', 'sign'].map((family) => `${family}/auto:${THREE},n=32`),
  ...['eac', 'diminished-one', 'beaumont-smith-modular'].map((name) => `adder/${name}:n=64`),
  ...['2^64-59', '2^64+1'].map((m) => `adder/modular:m=${m}`),
  ...['2^32-1', '2^32+1', '2^32-5', '2^64-2^32+1'].map((m) => `multiplier/modular:m=${m}`),
  'multiplier/auto:m=2^32-5',
  'reverse/auto:moduli=251,253,255,256,257',
  'multiplier/charantej-booth8:n=32',
  'multiplier/binary:width=32,style=booth4',
  'reducer/gorodecky:width=64,m=4294967291',
  'reverse/majd:n=16,stages=3',
])('%s is proved with no flag', async (design) => {
  expect(await statusOf(design)).toBe('proved');
});

test.each(['cmos130', 'lut6'])('the netlist that is mapped onto %s is proved', async (library) => {
  expect(await statusOf('reverse/majd:n=16', { library })).toBe('proved');
});

test.each([
  ['reverse/piestrak:n=32', 'reverse:moduli=2^32+1,2^32,2^32-1'],
  ['reverse/majd:n=16', 'reverse:moduli=2^16,2^33-1,2^16+1,2^16-1'],
  ['multiplier/modular:m=2^32-1', 'multiply:m=2^32-1'],
])('%s is proved from Verilog with no comments', async (design, spec) => {
  const cwd = folderWith({ 't.v': output(`export ${design} --to verilog`).replaceAll(/\/\/.*/g, '') });
  expect(await statusOf(join(cwd, 't.v'), { spec, prove: true })).toBe('proved');
});

test.each(Object.entries(USERS_DESIGNS))('a design in RTL: %s', async (name, { source, spec }) => {
  const status = name === 'interleaved' ? 'tested' : 'proved';
  expect(await statusOf(join(folderWith({ 't.v': source }), 't.v'), { spec })).toBe(status);
});
