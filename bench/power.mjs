import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { designText, liberty } from './designs.mjs';
import { testbenchOf, togglesIn } from './icarus.mjs';
import { firstVectors, internals } from './internals.mjs';
import { agree, built, figure, onOneThread, ratio, record, timed } from './tools.mjs';

const VECTORS = 256;
const CHECKED_OPERATIONS = 8;
/** In ticks: longer than any design takes to settle. */
const PERIOD = 1e6;
/** On a `specify` path, Icarus keeps the event of a pulse that it swallows, and lets that bring a later change early. */
const PATH_TOLERANCE = 0.05;

const joined = (ports, values) =>
  ports.reduceRight((all, { name, nets }) => (all << BigInt(nets.length)) | BigInt(values[name]), 0n);

async function against(name, { count, peerCount, libraries = [] }) {
  const args = [designText(name), ...libraries.flatMap((file) => ['-l', file])];
  const library = await internals.loadLibrary(libraries);
  const design = await internals.loadDesign(args[0], { cells: library.cells });
  const netlist = library.map(design.netlist);
  const delays = internals.cellDelays(netlist, library);
  const hex = firstVectors(design, VECTORS, 'power').map((vector) =>
    joined(netlist.inputs, vector).toString(16),
  );
  const source = testbenchOf(netlist, delays, { vectors: VECTORS, period: PERIOD });
  const { folder } = await built(
    { 'top.v': source, 'vectors.hex': hex.join('\n') },
    'iverilog -gspecify -o top.vvp top.v',
  );
  const icarus = (vectors, ...flags) =>
    timed('vvp', ['-n', 'top.vvp', `+count=${vectors}`, ...flags], { cwd: folder });

  const lines = (await icarus(CHECKED_OPERATIONS + 1, '+check')).text.match(/^[01]+$/gm);
  const peerToggles =
    togglesIn(readFileSync(join(folder, 'dump.vcd'), 'latin1'), PERIOD + 1) / CHECKED_OPERATIONS;
  const outputs = internals.compiledSimulation(design.netlist)(
    firstVectors(design, CHECKED_OPERATIONS + 1, 'power'),
  );
  agree(
    outputs.every((values, i) => joined(netlist.outputs, values) === BigInt(`0b${lines[i]}`)),
    `the outputs of ${name}`,
  );
  const { toggles } = (await record('power', ...args, '--random', CHECKED_OPERATIONS)).power;
  agree(
    Math.abs(peerToggles / toggles - 1) <= (libraries.length > 0 ? PATH_TOLERANCE : 0),
    `${name} toggles ${toggles} times, and in Icarus ${peerToggles}`,
  );

  // Icarus's loading and first vector are not counted against it.
  const rate = peerCount / ((await icarus(peerCount + 1)).seconds - (await icarus(1)).seconds);
  const { seconds } = await onOneThread(['power', ...args, '--random', count]);
  return {
    N: count.toExponential(0).replace('+', ''),
    'toggles a vector': figure(toggles),
    'Icarus has more by': `${(100 * (peerToggles / toggles - 1)).toFixed(2)}%`,
    'Icarus, vectors/s': figure(rate),
    'rnsgate, s': figure(seconds),
    ratio: ratio(count / seconds / rate),
  };
}

const rows = (counts, libraries) =>
  Object.entries(counts).map(([name, [count, peerCount]]) => [
    name,
    () => against(name, { count, peerCount, libraries: libraries?.() }),
  ]);

export const unitDelays = [
  ...rows({
    c6288: [8e6, 400],
    multiplier: [4e5, 20],
    divider: [3e5, 30],
    converter: [4e7, 6000],
    pipeline: [8e7, 10_000],
    s38417: [2e7, 2000],
  }),
  // Too few operations for runs side by side.
  ['s38417-short', () => against('s38417', { count: 1e5, peerCount: 2000 })],
];

export const libertyDelays = rows({ c6288: [2e5, 300], converter: [1e6, 2000] }, () => [liberty()]);
