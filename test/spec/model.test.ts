import { specs } from 'rnsgate';
import { expect, test } from 'vitest';
import { loadDesign } from '../../src/load/design.ts';
import { apply, operand, output } from '../../src/spec/expression/tree.ts';
import { inputPorts } from '../../src/spec/spec.ts';
import { statementOf, withStatement } from '../../src/spec/statement.ts';
import { mergeVerifications } from '../../src/verify/parts.ts';
import { planVerification } from '../../src/verify/plan.ts';
import { verify } from '../../src/verify/verify.ts';
import { netlistOf } from '../support/netlists.ts';

const withoutModel = (spec) => ({ ...spec, reference: (operands) => spec.reference(operands) });

/** Wrong for most inputs, so that counts of failures tell two judges apart. */
function guesser(spec) {
  const widths = Object.fromEntries(inputPorts(spec).map(({ name, width }) => [name, width]));
  return netlistOf(widths, (c, inputs) => {
    const bits = Object.values(inputs).flat();
    const bit = (i) => c.xor(bits[i % bits.length], bits[(3 * i + 5) % bits.length]);
    return Object.fromEntries(
      spec.outputs.map(({ name, width }) => [name, [...Array(width).keys()].map(bit)]),
    );
  });
}

test.each([
  specs.reverse([16n, 17n, 19n]),
  specs.forward([2n, 3n, 5n, 7n], 12),
  specs.reduce(11n, 12),
  specs.addModulo(65n),
  specs.subtractModulo(67n),
  specs.multiplyModulo(69n),
  specs.multiplyConstantModulo(4099n, -45n),
  specs.add(6),
  specs.subtract(6),
  specs.multiply(6),
  specs.compare(6),
  specs.compare([7n, 11n]),
  specs.sign([15n, 17n, 19n]),
  specs.overflow([3n, 4n, 7n]),
])('the model of $summary judges every input as the reference does', async (spec) => {
  const netlist = guesser(spec);
  expect(planVerification(netlist, spec, {}).byModel).toBe(true);
  const result = await verify(netlist, spec);
  expect(result.status).toBe('failed');
  expect(result).toEqual(await verify(netlist, withoutModel(spec)));
});

test('a statement does not survive a change of meaning', () => {
  const spec = specs.addModulo(7n);
  const changes = [
    { reference: () => ({ y: 0n }) },
    { operands: specs.addModulo(5n).operands },
    { outputs: [specs.port('y', 16n)] },
    { canonical: (outputs) => outputs },
    { holds: () => true },
    { memory: 1 },
  ];
  expect(changes.filter((change) => statementOf({ ...spec, ...change }))).toEqual([]);
  expect(statementOf({ ...spec, summary: '', latency: 2 })).toBeDefined();
});

test('a wrong model is caught before it can pass a circuit', async () => {
  const spec = withStatement(specs.reduce(3n, 12), [apply('=', output('y'), apply('mod', operand('x'), 4n))]);
  const netlist = netlistOf({ x: 12 }, (_, { x }) => ({ y: x.slice(0, 2) }));
  await expect(verify(netlist, spec)).rejects.toThrow('disagrees with its reference');
});

test('the one wrong input of sixteen million is found, behind a pipeline too', async () => {
  const wrongAt = 0xfedcban;
  const netlist = netlistOf({ x: 24 }, (c, { x }) => {
    const hit = x
      .map((bit, i) => ((wrongAt >> BigInt(i)) & 1n ? bit : c.not(bit)))
      .reduce((a, b) => c.and(a, b));
    return { y: c.register([c.xor(x[0], hit)]) };
  });
  expect(await verify(netlist, { ...specs.reduce(2n, 24), latency: 1 })).toMatchObject({
    vectors: String(2 ** 24),
    failures: '1',
    counterexample: { operands: { x: wrongAt } },
  });
});

test.each([
  ['reverse/akama:n=2,printed=true', 3],
  ['reverse/akama:n=2', 7],
  ['adder/modular:m=2', 5],
  ['forward/capocelli:serial=true', 2],
])('the parts of %s merge to the whole', async (text, count) => {
  const { netlist, spec } = await loadDesign(text);
  const parts = [];
  for (let index = count; index > 0; index--)
    parts.push(await verify(netlist, spec, { part: { index, count } }));
  expect(parts.map(({ status }) => status)).not.toContain('proved');
  expect(mergeVerifications(parts)).toEqual(await verify(netlist, spec, { exhaustive: true }));
  expect(() => mergeVerifications(parts.slice(1))).toThrow('Give each of 1/N to N/N once');
});
