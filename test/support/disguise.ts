import { join } from 'node:path';
import { loadDesign } from '../../src/load/design.ts';
import { exportDesign } from '../../src/study/export/export.ts';
import { measure } from '../../src/study/measure/measure.ts';
import { Random } from '../../src/support/random.ts';
import { folderWith } from './cli.ts';
import { unitGate } from './netlists.ts';

/** A netlist as a Verilog file. */
export function fileOf(netlist) {
  const text = [...exportDesign({ name: 'mine', netlist }, 'verilog', { name: 'mine' })].join('\n');
  return join(folderWith({ 'mine.v': text }), 'mine.v');
}

/** The netlist with its ports in another order, under names that say nothing. */
export function disguised(netlist, seed = 1) {
  const random = new Random(seed);
  let next = 0;
  const shuffled = (ports) =>
    ports
      .map((port) => ({ port, place: random.word() }))
      .sort((a, b) => a.place - b.place)
      .map(({ port }) => ({
        ...port,
        name: `p${'abcdefghijklmnopqrstuvwxyz'[next % 26]}${'x'.repeat(next++ / 26)}`,
      }));
  return { ...netlist, inputs: shuffled(netlist.inputs), outputs: shuffled(netlist.outputs) };
}

export const disguisedFile = async (text, seed) => fileOf(disguised((await loadDesign(text)).netlist, seed));

/** The `verification` of a report, with its remarks. */
export async function verdictOn(text, options = {}) {
  const design = await loadDesign(text, options);
  const settings = { sections: ['verification'], remarks: true, random: options.random };
  return (await measure(design, unitGate, settings)).verification;
}
