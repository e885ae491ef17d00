import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/support/errors.ts';
import { times } from '../../../src/support/lists.ts';
import { Random } from '../../../src/support/random.ts';
import { folderWith } from '../../support/cli.ts';
import { simulate } from '../../support/netlists.ts';
import { INPUTS, randomDesign, STYLES } from './random-designs.ts';
import { icarusRows, inBinary, readWithWarnings, useYosys } from './tools.ts';

const NAMES = Object.keys(STYLES);
const SOUND = NAMES.slice(0, NAMES.indexOf('latch'));
const ROUNDS = Number(process.env.HDL_ROUNDS ?? 2 * NAMES.length);
const FIRST = Number(process.env.HDL_SEED ?? 0);
/** Registers with no initial value are x for so long. */
const WARM_UP = 2;

/** Each changes one input, so that a block which misses one shows. */
function vectorsOf(random) {
  const names = Object.keys(INPUTS);
  let vector = { a: 1n, b: 1n, s: 1n, r: 0n };
  return times(80, (i) => {
    const name = names[random.index(names.length)];
    if (i > 0) vector = { ...vector, [name]: random.bits(INPUTS[name]) };
    return vector;
  });
}

test.each([
  ['debian', '.v'],
  ['conda', '.v'],
  ['conda', '.sv'],
])('random designs give what Icarus does, or the cause is named: %s, %s', async (build, extension) => {
  useYosys(build);
  for (let seed = FIRST; seed < FIRST + ROUNDS; seed++) {
    const random = new Random(seed, build.length + extension.length);
    const styles = [
      ...new Set([NAMES[seed % NAMES.length], ...times(3, () => SOUND[random.index(SOUND.length)])]),
    ];
    const { files, parts } = randomDesign(random, styles, extension);
    const cwd = folderWith(files);
    const about = `seed ${seed}\n${Object.values(files).join('\n')}`;
    const causes = parts.flatMap(({ cause }) => cause ?? []);

    const read = await readWithWarnings(join(cwd, `top${extension}`)).catch((error) => error);
    if (read instanceof Error) {
      const isNamed = read instanceof InputError && !parts[0].isExact && parts[0].cause?.test(read.message);
      expect.soft(isNamed, `${read.message}\n${about}`).toBe(true);
      continue;
    }
    const { netlist, warnings } = read;
    expect
      .soft(
        warnings.filter((each) => !causes.some((cause) => cause.test(each))),
        about,
      )
      .toEqual([]);
    expect
      .soft(
        causes.filter((cause) => !warnings.some((each) => cause.test(each))),
        about,
      )
      .toEqual([]);

    const vectors = vectorsOf(random);
    const theirs = icarusRows(
      cwd,
      netlist,
      vectors,
      Object.keys(files).filter((name) => name.endsWith(extension)),
    );
    const ours = inBinary(netlist, simulate(netlist, vectors));
    for (const [i, { cause, isExact }] of parts.entries()) {
      const column = netlist.outputs.findIndex(({ name }) => name === `y${i}`);
      const values = (rows) =>
        rows
          .slice(WARM_UP)
          .map((row) => row[column])
          .join(' ');
      if (!cause || isExact) expect.soft(values(ours), `y${i} of ${about}`).toBe(values(theirs));
    }
  }
});
