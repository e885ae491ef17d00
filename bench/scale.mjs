import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { built, figure, rnsgate } from './tools.mjs';

const KINDS = ['nand', 'xor', 'nor', 'and', 'or'];

/** Gates in layers of a width, each fed from the layer before. With a width of 1 they are a chain. */
function layered(gates, width) {
  const net = (gate) => (gate < 0 ? `a[${(gate + width) % 64}]` : `n${gate}`);
  const lines = Array.from({ length: gates }, (_, gate) => {
    const other =
      width === 1 ? `a[${gate % 64}]` : net(gate - (gate % width) - width + ((7 * gate + 1) % width));
    return `wire n${gate}; ${width === 1 ? 'xor' : KINDS[gate % KINDS.length]} (n${gate}, ${net(gate - width)}, ${other});`;
  });
  const last = Array.from({ length: width }, (_, i) => net(gates - 1 - i));
  return `module top(input [63:0] a, output [${width - 1}:0] y);\n${lines.join('\n')}\nassign y = {${last}};\nendmodule\n`;
}

const cost = ({ seconds, megabytes }) => `${figure(seconds)} s, ${figure(megabytes)} MB`;

/** What a command costs at one size, and at ten times that. */
async function growth(size, run) {
  return {
    size: size.toLocaleString('en-US'),
    'at a tenth': cost(await run(size / 10)),
    'at that size': cost(await run(size)),
  };
}

const onGates =
  (width, command, ...args) =>
  () =>
    growth(1e6, async (gates) =>
      rnsgate(command, join((await built({ 'top.v': layered(gates, width) })).folder, 'top.v'), ...args),
    );

const streaming = () =>
  growth(5e5, async (rows) => {
    const vectors = Array.from({ length: rows }, (_, row) => `${row % 256},${(37 * row) % 251}\n`);
    const { folder } = await built({ 'in.csv': `a,b\n${vectors.join('')}` });
    const [input, output, waveform] = ['in.csv', 'out.csv', 'out.vcd'].map((name) => join(folder, name));
    const run = await rnsgate(
      'sim',
      'adder/binary:width=8',
      '--vectors',
      input,
      '-o',
      output,
      '--vcd',
      waveform,
    );
    for (const file of [output, waveform]) rmSync(file);
    return run;
  });

export const scale = [
  ['sim', onGates(10_000, 'sim', '--random', 1000, '--summary')],
  ['timing', onGates(10_000, 'timing')],
  ['chain-timing', onGates(1, 'timing')],
  ['vectors-and-vcd', streaming],
];
