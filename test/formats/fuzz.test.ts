import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseAiger } from '../../src/formats/aiger/read.ts';
import { aigerBytes } from '../../src/formats/aiger/write.ts';
import { parseBench } from '../../src/formats/bench/read.ts';
import { parseBlif } from '../../src/formats/blif/read.ts';
import { parseLibraryJson } from '../../src/formats/json/library.ts';
import { parsePla, plaNetlist } from '../../src/formats/pla/read.ts';
import { readVectors } from '../../src/formats/vectors/read.ts';
import { parseVerilog } from '../../src/formats/verilog/read.ts';
import { parseYosysJson } from '../../src/formats/yosys/read-json.ts';
import { flatten } from '../../src/netlist/logic/flatten.ts';
import { InputError } from '../../src/support/errors.ts';
import { Random } from '../../src/support/random.ts';
import { folderWith, ROOT } from '../support/cli.ts';
import { mutate, ROUNDS } from '../support/mutations.ts';
import { randomNetlist, unitGate } from '../support/netlists.ts';
import { AAG, BENCH, BLIF, PLA, PLACED, VERILOG, YOSYS_JSON } from './samples.ts';

async function drain(text, folder) {
  writeFileSync(join(folder, 'f'), text);
  for await (const batch of readVectors(join(folder, 'f'), [
    { name: 'a', width: 4 },
    { name: 'b', width: 70 },
  ]))
    for (const { a } of batch) expect(a >= 0n && a < 16n).toBe(true);
}

const aiger = (text) => flatten(parseAiger(Buffer.from(text, 'latin1'), 'f', 'f'));
const verilog = (text) => flatten(parseVerilog(text, 'f', { cells: unitGate.cells }));

test.each([
  ['Verilog', VERILOG, verilog],
  ['mapped Verilog', PLACED, verilog],
  ['bench', BENCH, (text) => flatten(parseBench(text, 'f', 'f'))],
  ['BLIF', BLIF, (text) => flatten(parseBlif(text, 'f', 'f'))],
  ['ASCII AIGER', AAG, aiger],
  [
    'binary AIGER',
    Buffer.from(aigerBytes(randomNetlist(1, { size: 12, clocked: true }), true)).toString('latin1'),
    aiger,
  ],
  ['PLA', PLA, (text) => flatten(plaNetlist(parsePla(text, 'f'), 'f', 'f'))],
  ['Yosys JSON', JSON.stringify(JSON.parse(YOSYS_JSON)), (text) => flatten(parseYosysJson(text, 'f'))],
  [
    'a JSON library',
    readFileSync(join(ROOT, 'libraries/unit-gate.json'), 'utf8').replace(/\s+/g, ' '),
    (text) => parseLibraryJson(text, 'f'),
  ],
  ['vectors', 'Title\n\nA;b;note\n3;0xff;x\n-2;"2^64";\n0b11;70\'h1f;y\n', drain],
])('%s, mutated, gives an answer or a located error', async (_, sample, read) => {
  const [random, folder] = [new Random(1), folderWith()];
  await read(sample, folder);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const text = mutate(sample, random);
    try {
      await read(text, folder);
    } catch (error) {
      refused++;
      const isLocated = error instanceof InputError && /^(\S*[/\\])?f(:[1-9]\d*)?: .+$/.test(error.message);
      if (!isLocated) expect.fail(`${error.stack}\non\n${text}`);
    }
  }
  expect(refused).toBeGreaterThan(0);
  expect(refused).toBeLessThan(ROUNDS);
});
