import { expect, test } from 'vitest';
import { resolveParameters } from '../../src/circuit/circuit.ts';
import { findCircuit, loadDesign } from '../../src/load/design.ts';
import { loadLibrary } from '../../src/load/libraries/libraries.ts';
import { randomVectors, simulate } from '../support/netlists.ts';

/** Random samples, then the two signals that drive the output to its ends. */
function expectConvolution(netlist, { width, signed, h }, length) {
  const [least, most] = signed
    ? [-(2n ** BigInt(width - 1)), 2n ** BigInt(width - 1) - 1n]
    : [0n, 2n ** BigInt(width) - 1n];
  const signal = [
    ...randomVectors(netlist, length).map(({ x }) => x + least),
    ...h.toReversed().map((weight) => (weight < 0n ? least : most)),
    ...h.toReversed().map((weight) => (weight < 0n ? most : least)),
  ];
  const bits = netlist.outputs[0].nets.length;
  const outputs = simulate(
    netlist,
    [...signal, 0n].map((x) => ({ x: BigInt.asUintN(width, x) })),
  );
  expect(outputs.slice(1).map(({ y }) => (signed ? BigInt.asIntN(bits, y) : y))).toEqual(
    signal.map((_, t) => h.reduce((sum, weight, k) => sum + weight * (signal[t - k] ?? 0n), 0n)),
  );
}

test("Cardarilli's largest filter, as LUTs, equals the convolution on a long signal", async () => {
  const { netlist, parameters } = await loadDesign('filter/cardarilli-rns:width=12,taps=256,adder=ripple');
  const lut6 = await loadLibrary(['lut6']);
  const mapped = lut6.map(netlist);
  expectConvolution(mapped, parameters, 2000);
  expect(lut6.figures(mapped).luts).toBeLessThan(17_545);
});

test.each([
  'filter/cardarilli-rns:width=5,h=-31,0,31,29,-16,0',
  'filter/cardarilli-rns:width=5,signed=false,h=31,31,31,31',
  'filter/cardarilli-rns:width=3,h=7,-7,1,moduli=16,7',
  'filter/cardarilli-binary:width=5,h=-31,0,31,29,-16,0,11,-21',
  'filter/cardarilli-binary:width=5,signed=false,h=31,31,27,31',
])('%s reaches the ends of its range', async (text) => {
  const { netlist, parameters } = await loadDesign(text);
  expectConvolution(netlist, parameters, 300);
});

test('moduli that are one short of the range are refused', async () => {
  await expect(loadDesign('filter/cardarilli-rns:width=3,h=7,-7,2,moduli=16,7')).rejects.toThrow(/need 114/);
});

test("the default moduli are those of the paper's Table 2", async () => {
  const circuit = await findCircuit('filter/cardarilli-rns');
  const sets = (width) =>
    [16, 32, 64, 128, 256].map((taps) =>
      String(
        resolveParameters(circuit, new Map(Object.entries({ width: `${width}`, taps: `${taps}` }))).moduli,
      ),
    );
  expect(sets(8)).toEqual([...[64, 128, 256, 512].map((m) => `${m},31,29,23`), '64,31,29,23,19']);
  expect(sets(12)).toEqual([
    ...[64, 128, 256, 512].map((m) => `${m},31,29,23,19,17`),
    '64,31,29,23,19,17,13',
  ]);
});
