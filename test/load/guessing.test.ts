import { add, constant, reduceRestoring, resize } from 'rnsgate';
import { describe, expect, test } from 'vitest';
import { loadDesign } from '../../src/load/design.ts';
import { guessSpec } from '../../src/load/guessing/guess.ts';
import { disguisedFile, fileOf, verdictOn } from '../support/disguise.ts';
import { netlistOf, randomNetlist } from '../support/netlists.ts';

const RIPPLE = { adder: 'ripple' };

/** A design that is one table, from a function of its inputs. */
function tableOf(widths, width, compute) {
  return fileOf(
    netlistOf(widths, (c, inputs) => {
      const words = (address) => {
        let rest = address;
        return Object.values(widths).map((bits) => {
          const value = BigInt.asUintN(bits, rest);
          rest >>= BigInt(bits);
          return value;
        });
      };
      return {
        y: c.table(Object.values(inputs).flat(), width, (address) =>
          BigInt.asUintN(width, compute(...words(address))),
        ),
      };
    }),
  );
}
const auto = { spec: 'auto' };

test.each([
  ['reverse/crt:moduli=7,8,9', /^reverse:moduli=[789,]{5}$/],
  ['forward/standard:moduli=7,8,9,width=9', /^forward:moduli=[789,]{5},width=9$/],
  ['subtractor/modular:m=29,stages=2', /^subtract:m=29$/],
  ['compare/bi-general:moduli=5,11', /^compare:moduli=(5,11|11,5)$/],
  ['adder/eac:n=4,zero=double', /^pc mod 15 = \(pa \+ pb\) mod 15$/],
  ['adder/diminished-one:n=4', /= \(\(pa \+ 1\) \+ \(pb \+ 1\) - 1\) mod 17 where pa < 17 and pb < 17$/],
])('%s, disguised, is identified and proved, by text that --spec takes', async (circuit, text) => {
  const file = await disguisedFile(circuit);
  const { status, spec, vectors, guessed } = await verdictOn(file, auto);
  expect([status, spec, guessed]).toEqual(['proved', expect.stringMatching(text), expect.any(String)]);
  expect(await verdictOn(file, { spec })).toMatchObject({ status, vectors });
});

test.each([
  [
    'y = x * inverse(2^4, 13) mod 13 where x < 13 * 2^4',
    { x: 8 },
    4,
    (x) => {
      const t = (x + ((x * 11n) % 16n) * 13n) >> 4n;
      return t < 13n ? t : t - 13n;
    },
  ],
  ['signed(y) = (signed(x) + 6) mod 13 - 6', { x: 8 }, 4, (x) => ((BigInt.asIntN(8, x) + 136n) % 13n) - 6n],
  [
    'y = (a + b) mod m where a < m and b < m',
    { a: 3, b: 3, m: 3 },
    3,
    (a, b, m) => (a + b < m ? a + b : a + b - m),
  ],
])('%s is found', async (spec, widths, width, compute) => {
  expect(await verdictOn(tableOf(widths, width, compute), auto)).toMatchObject({ status: 'proved', spec });
});

test('random logic is identified as nothing', async () => {
  for (let seed = 0; seed < 8; seed++)
    expect(guessSpec(randomNetlist(seed, { size: 10 + 10 * seed }))).toBeUndefined();
  await expect(verdictOn(fileOf(randomNetlist(1)), auto)).rejects.toThrow('it is no converter, reducer');
  expect(await verdictOn(fileOf(randomNetlist(1)))).toEqual({ status: 'unchecked', vectors: '0' });
});

test('with no spec there is no verdict, only what the design appears to be', async () => {
  expect(await verdictOn(await disguisedFile('multiplier/modular:m=13'))).toEqual({
    status: 'unchecked',
    vectors: '0',
    appears: { kind: 'a multiplier modulo 13', spec: 'multiply:m=13', isExact: true },
  });
});

test('a forward converter with a channel that fits nothing gets no verdict', async () => {
  const { netlist } = await loadDesign('forward/standard:moduli=7,11,13,width=9');
  const outputs = netlist.outputs.with(1, { name: 'x2', nets: netlist.outputs[1].nets.toReversed() });
  await expect(verdictOn(fileOf({ ...netlist, outputs }), auto)).rejects.toThrow(
    'nothing fits its output x2',
  );
});

describe('a design that nearly fits fails, and is told', () => {
  test('where it stops holding', async () => {
    const file = fileOf(
      netlistOf({ c: 40 }, (c, { c: x }) => {
        const { carry: isPast } = add(c, x, constant(2n ** 40n - 123456789012n, 40), RIPPLE);
        const rest = resize(reduceRestoring(c, x, 2n ** 40n, 29n, RIPPLE), 5);
        return { r: rest.with(2, c.xor(rest[2], isPast)) };
      }),
    );
    expect(await verdictOn(file, { ...auto, random: 1000 })).toMatchObject({
      status: 'failed',
      spec: 'reduce:m=29,width=40',
      counterexample: { operands: { x: 123456789012n } },
      advice: {
        inputs: { term: 'c', relation: '>=', value: 123456789012n },
        results: { kind: 'bit', bit: 2, output: 'r' },
        alternatives: [{ assume: 'c < 123456789012' }],
      },
    });
  });

  test('that it gives m for 0, and with which flags it passes', async () => {
    const file = tableOf({ p: 4, q: 4 }, 4, (p, q) => (p + q > 13n ? p + q - 13n : p + q));
    const { status, spec, advice } = await verdictOn(file, auto);
    expect([status, spec]).toEqual(['failed', 'add:m=13']);
    expect(advice).toMatchObject({
      inputs: { term: 'p + q', relation: '=', value: 13n, isCertain: true },
      results: { kind: 'value', actual: 13n, expected: 0n },
    });
    expect(advice.alternatives).toHaveLength(2);
    for (const other of advice.alternatives) {
      const flags = { spec: other.spec ?? spec, assume: other.assume && [other.assume] };
      expect([other.status, (await verdictOn(file, flags)).status]).toEqual(['proved', 'proved']);
    }
  });

  test('that it reduces only partly', async () => {
    const file = tableOf({ x: 8 }, 5, (x) => (x % 16n) + x / 16n);
    expect(await verdictOn(file, { spec: 'reduce:m=15' })).toMatchObject({
      status: 'failed',
      advice: {
        results: { kind: 'unreduced' },
        alternatives: expect.arrayContaining([{ spec: 'y mod 15 = x mod 15', status: 'proved' }]),
      },
    });
  });

  test('what it is instead', async () => {
    const { advice } = await verdictOn(await disguisedFile('adder/modular:m=11'), { spec: 'multiply:m=13' });
    expect(advice.alternatives.at(-1)).toMatchObject({
      spec: 'add:m=11',
      guessed: 'an adder modulo 11',
      status: 'proved',
    });
  });
});
