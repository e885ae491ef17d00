// ABC's bit-parallel `&sim`, the fastest peer at random simulation.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { built, rnsgate, timed } from './tools.mjs';

const WORDS = 512;
const VECTORS_PER_FRAME = 32 * WORDS;

/** conda-forge's build is over twice as fast as Debian's. */
export const abcProgram = () => process.env.RNSGATE_ABC ?? 'yosys-abc';

/** ABC on a design. `&sim` needs a register, so one with none gets a spare, behind a last output. */
export async function abcOn(text, netlist) {
  const blif = (await rnsgate('export', text, '--to', 'blif')).text;
  const firstInput = /^\.inputs (\S+)/m.exec(blif)[1];
  const spare = `.outputs spare$\n.latch ${firstInput} spare$ 0\n`;
  const { folder } = await built(
    { 'top.blif': blif.includes('\n.latch ') ? blif : blif.replace(/^(?=\.names )/m, spare) },
    `"${abcProgram()}" -q 'read top.blif; strash; &get; &w top.aig'`,
  );
  const run = (command) => timed(abcProgram(), ['-q', `&r top.aig; ${command}`], { cwd: folder });
  const clocks = netlist.clocks.flatMap(({ nets }) => nets.map(() => 0));
  const outputs = netlist.outputs.flatMap(({ nets }) => nets);
  return {
    /** How often each output bit is 1, for vectors that are lists of bits. */
    async ones(vectors) {
      writeFileSync(
        join(folder, 'vectors.txt'),
        vectors.map((bits) => `${[...clocks, ...bits].join('')}\n`).join(''),
      );
      await run('&sim -I vectors.txt');
      const rows = readFileSync(join(folder, 'vectors_out.txt'), 'latin1').split('\n');
      return outputs.map((_, bit) => rows.filter((row) => row[bit] === '1').length);
    },
    /** Vectors a second, in a whole process of about so many. */
    async rate(count) {
      const frames = Math.ceil(count / VECTORS_PER_FRAME);
      return (frames * VECTORS_PER_FRAME) / (await run(`&sim -F ${frames} -W ${WORDS} -T 600`)).seconds;
    },
  };
}
