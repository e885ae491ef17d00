// The event-driven engine against Icarus: writing waveforms, and on a design with clock gates.
import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { designText } from './designs.mjs';
import { testbenchOf, togglesIn } from './icarus.mjs';
import { firstVectors, internals } from './internals.mjs';
import { agree, built, figure, ratio, record, rnsgate, timed } from './tools.mjs';

/** In ticks: longer than any design takes to settle. */
const PERIOD = 1e5;
const CHECKED = 8;
const FLIP_FLOPS_PER_GATE = 32;

const joined = (ports, values) =>
  ports.reduceRight((all, { name, nets }) => (all << BigInt(nets.length)) | BigInt(values[name]), 0n);

/** Gives both programs the same vectors, and checks that they find the same outputs and the same transitions. */
async function prepare(text, count, inputsLate) {
  const library = await internals.loadLibrary([]);
  const design = await internals.loadDesign(text, { cells: library.cells });
  const netlist = library.map(design.netlist);
  const vectors = firstVectors(design, count, 'power');
  const names = netlist.inputs.map(({ name }) => name);
  const table = (rows) => [names, ...rows.map((vector) => names.map((name) => vector[name]))].join('\n');
  const { folder } = await built(
    {
      'top.v': testbenchOf(netlist, internals.cellDelays(netlist, library), {
        vectors: count,
        period: PERIOD,
        inputsLate,
      }),
      'vectors.hex': vectors.map((vector) => joined(netlist.inputs, vector).toString(16)).join('\n'),
      'all.csv': table(vectors),
      'first.csv': table(vectors.slice(0, CHECKED + 1)),
    },
    'iverilog -gspecify -o top.vvp top.v',
  );
  const icarus = (vectors, ...flags) =>
    timed('vvp', ['-n', 'top.vvp', `+count=${vectors}`, ...flags], { cwd: folder });

  const lines = (await icarus(CHECKED + 1, '+check')).text.match(/^[01]+$/gm);
  const first = [text, '--vectors', join(folder, 'first.csv')];
  const { rows } = await record('sim', ...first, '--engine', 'event');
  agree(
    rows.every(({ outputs }, i) => joined(netlist.outputs, outputs) === BigInt(`0b${lines[i]}`)),
    `the outputs of ${text}`,
  );
  const peerToggles = togglesIn(readFileSync(join(folder, 'dump.vcd'), 'latin1'), PERIOD + 1) / CHECKED;
  const { toggles } = (await record('power', ...first)).power;
  agree(toggles === peerToggles, `${text} toggles ${toggles} times, and in Icarus ${peerToggles}`);
  return { folder, icarus, toggles };
}

const figures = (count, toggles, peer, own) => ({
  vectors: figure(count),
  'toggles a vector': figure(toggles),
  'Icarus, s': figure(peer.seconds),
  'rnsgate, s': figure(own.seconds),
  ratio: ratio(peer.seconds / own.seconds),
});

async function waveform(name, count) {
  const text = designText(name);
  const { folder, icarus, toggles } = await prepare(text, count, false);
  const [ours, theirs] = ['rnsgate.vcd', 'dump.vcd'].map((file) => join(folder, file));
  const peer = await icarus(count, '+check');
  const own = await rnsgate('sim', text, '--vectors', join(folder, 'all.csv'), '--vcd', ours, '--threads', 1);
  const megabytes = figure(statSync(ours).size / 1e6);
  for (const file of [ours, theirs]) rmSync(file);
  return { ...figures(count, toggles, peer, own), 'our VCD, MB': megabytes };
}

/** A design in Verilog, with an AND gate in the clock of each group of flip-flops. It opens three times in four. */
async function withClockGates(name) {
  const { netlist } = await internals.loadDesign(designText(name));
  const wires = (ports) => ports.map(({ nets }) => `n${nets[0]}`);
  const inputs = wires(netlist.inputs);
  const lines = [];
  let stored = 0;
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const type = internals.typeOf(netlist, cell);
    const [from, [to]] = [internals.inputNets, internals.outputNets].map((nets) =>
      Array.from(nets(netlist, cell), (net) => `n${net}`),
    );
    const group = Math.floor(stored / FLIP_FLOPS_PER_GATE);
    if (type.storage && stored++ % FLIP_FLOPS_PER_GATE === 0) {
      const enables = [group, 3 * group + 1].map((i) => inputs[i % inputs.length]);
      lines.push(`or (e${group}, ${enables}); and (g${group}, clk, e${group});`);
    }
    const gate = type.name.replace('INV', 'not').replace(/\d+$/, '').toLowerCase();
    lines.push(
      type.storage
        ? `DFF f${cell} (.D(${from[0]}), .CLK(g${group}), .Q(${to}));`
        : `${gate} (${to}, ${from});`,
    );
  }
  const outputs = [...new Set(wires(netlist.outputs))];
  const text = `module gated (input clk, ${inputs}, output ${outputs});\n${lines.join('\n')}\nendmodule\n`;
  return join((await built({ 'gated.v': text })).folder, 'gated.v');
}

async function gated(name, count) {
  const text = await withClockGates(name);
  const { icarus, toggles } = await prepare(text, count, true);
  return figures(
    count,
    toggles,
    await icarus(count),
    await rnsgate('power', text, '--random', count, '--threads', 1),
  );
}

export const waveforms = Object.entries({ c6288: 2500, s38417: 10_000 }).map(([name, count]) => [
  name,
  () => waveform(name, count),
]);

export const clockGates = [['s38417', () => gated('s38417', 30_000)]];
