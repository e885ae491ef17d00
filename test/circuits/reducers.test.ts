import { describe, expect, test } from 'vitest';
import { loadDesign } from '../../src/load/design.ts';
import { encode } from '../../src/spec/spec.ts';
import { times } from '../../src/support/lists.ts';
import { verify } from '../../src/verify/verify.ts';
import { simulate } from '../support/netlists.ts';

describe.each(['golden:n=2', 'shared:n=2', 'unfolded:n=2,k=1', 'early-exit:n=2,k=1'])(
  'compare/casconi-%s',
  (name) => {
    /** The cycles in which done is 1, with gt, eq and lt, and the outputs at the end. */
    async function run(script) {
      const { netlist, spec } = await loadDesign(`compare/casconi-${name}`);
      const vectors = times(50, (cycle) => {
        const { a = 59n, b = 58n, rst = 0n, ready = 0n } = script(cycle) ?? {};
        return { ...encode(spec, { a, b }), rst, ready };
      });
      const rows = simulate(netlist, vectors);
      const verdict = ({ gt, eq, lt }) => `${gt}${eq}${lt}`;
      return {
        done: rows.flatMap((row, cycle) => (row.done ? [[cycle, verdict(row)]] : [])),
        last: verdict(rows.at(-1)),
      };
    }
    const startAt = (start) => (cycle) =>
      cycle >= start && cycle <= start + 2 ? { a: 31n, b: 33n, ready: BigInt(cycle === start) } : undefined;

    test('needs its operands for three cycles only, and keeps its result', async () => {
      expect(await run(startAt(0))).toEqual({ done: [[expect.any(Number), '001']], last: '001' });
    });

    test('a reset in any state abandons the operation, and the next one runs as if it were the first', async () => {
      const [[latency]] = (await run(startAt(0))).done;
      for (let reset = 0; reset < latency; reset++) {
        const script = (cycle) =>
          cycle > reset
            ? startAt(reset + 1)(cycle)
            : { a: 45n, b: 40n, ready: BigInt(cycle === 0), rst: BigInt(cycle === reset) };
        expect((await run(script)).done, `reset in cycle ${reset}`).toEqual([[reset + 1 + latency, '001']]);
      }
    });
  },
);

test('a pipelined tree of modular adders is five cycles a level, with an odd one out too', async () => {
  const { netlist, spec } = await loadDesign('multiplier/elleithy:m=23,pipelined=true');
  expect([spec.latency, (await verify(netlist, spec)).status]).toEqual([15, 'proved']);
});

test("Gorodecky's sum of products needs a sixteenth bit for 1399 * 1399 mod 4051", async () => {
  const square = async (text) => simulate((await loadDesign(text)).netlist, [{ a: 1399n, b: 1399n }])[0].y;
  expect(await square('multiplier/gorodecky:m=4051')).toBe(1399n ** 2n % 4051n);
  expect(await square('multiplier/gorodecky:m=4051,printed=short-sum')).not.toBe(1399n ** 2n % 4051n);
});

test('printed names one slip, in any letter case, or all of them', async () => {
  const nameOf = async (value) => (await loadDesign(`adder/elleithy-mcsa:m=5,printed=${value}`)).name;
  expect(await Promise.all(['0', '1', 'TRUE', 'No-Bypass'].map(nameOf))).toEqual(
    ['', ',printed=true', ',printed=true', ',printed=no-bypass'].map(
      (tail) => `adder/elleithy-mcsa:m=5${tail}`,
    ),
  );
  await expect(nameOf('bypass')).rejects.toThrow('no-bypass');
});
