import { expect, test } from 'vitest';
import { catalogue } from '../../circuits/index.ts';
import { parseVerilog } from '../../src/formats/verilog/read.ts';
import { loadDesign } from '../../src/load/design.ts';
import { loadLibrary } from '../../src/load/libraries/libraries.ts';
import { storageCells } from '../../src/netlist/netlist.ts';
import { exportDesign } from '../../src/study/export/export.ts';
import { measure } from '../../src/study/measure/measure.ts';

const libraries = [await loadLibrary(['unit-gate']), await loadLibrary(['cmos130'])];

async function costsOf(design, library) {
  const options = { sections: ['area', 'timing', 'power'], operations: 100 };
  const { area, timing, power } = await measure(design, library, options);
  return [area.total, timing.delay, power.energy];
}

test.for(catalogue.map(({ id }) => id))(
  '%s costs the same when its Verilog is read back',
  async (id, { skip }) => {
    const design = await loadDesign(id);
    skip(storageCells(design.netlist).length > 0);
    const text = [...exportDesign(design, 'verilog')].join('\n').replace(/\/\/.*/g, '');
    for (const library of libraries) {
      const read = {
        ...design,
        origin: undefined,
        netlist: parseVerilog(text, 'exported.v', { cells: library.cells }),
      };
      const [before, after] = [await costsOf(design, library), await costsOf(read, library)];
      expect(after).toEqual(before.map((cost) => expect.closeTo(cost, 3)));
    }
  },
);
