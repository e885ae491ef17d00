import { join } from 'node:path';
import { ceilingOf } from './ceiling.mjs';
import { designText } from './designs.mjs';
import { firstVectors, internals } from './internals.mjs';
import { agree, built, figure, onOneAndTwo, ratio, record } from './tools.mjs';
import { verilate } from './verilator.mjs';

const CHECKED_VECTORS = 2048;

/** It counts the ones of the outputs for a file of vectors, then replays them: no stimulus or counting is timed. */
function testbench({ inputs, outputs, clocks }) {
  const each = (ports, write) => ports.map(({ nets }, i) => write(i, nets.length)).join('\n');
  return `
    static Vtop top;
    static struct { ${each(inputs, (i) => `char i${i}[sizeof top.i${i}];`)} } vectors[${CHECKED_VECTORS}];
    static inline void apply(int v) {
      ${each(inputs, (i) => `memcpy(&top.i${i}, vectors[v].i${i}, sizeof top.i${i});`)}
      ${each(clocks, (i) => `top.c${i} = 0;`)}
      top.eval();
    }
    static inline void edge() { ${each(clocks, (i) => `top.c${i} = 1;`)} ${clocks.length > 0 ? 'top.eval();' : ''} }
    static long ones[${outputs.flatMap(({ nets }) => nets).length}], *counted;
    static void count(void *port, int width) {
      for (int bit = 0; bit < width; bit++) *counted++ += ((unsigned char *)port)[bit / 8] >> bit % 8 & 1;
    }
    static void read(FILE *file, char *port, int width) {
      for (int bit = 0; bit < width; bit++) port[bit / 8] |= fgetc(file) << bit % 8;
    }
    int main(int argc, char **argv) {
      FILE *file = fopen(argv[1], "rb");
      for (int v = 0; v < ${CHECKED_VECTORS}; v++) {
        ${each(inputs, (i, width) => `read(file, vectors[v].i${i}, ${width});`)}
        apply(v);
        counted = ones;
        ${each(outputs, (i, width) => `count(&top.o${i}, ${width});`)}
        edge();
      }
      double start = now(), done = 0;
      for (; now() - start < 1; done += ${CHECKED_VECTORS})
        for (int v = 0; v < ${CHECKED_VECTORS}; v++) apply(v), edge();
      printf("{\\"rate\\": %g, \\"ones\\": [", done / (now() - start));
      for (long *each = ones; each < counted; each++) printf("%s%ld", each > ones ? "," : "", *each);
      puts("]}");
    }`;
}

async function against(name, count) {
  const text = designText(name);
  const design = await internals.loadDesign(text);
  const { netlist } = design;
  const bits = firstVectors(design, CHECKED_VECTORS, 'sim').flatMap((vector) =>
    netlist.inputs.flatMap((port) =>
      port.nets.map((_, bit) => Number((vector[port.name] >> BigInt(bit)) & 1n)),
    ),
  );
  const file = join((await built({ vectors: Buffer.from(bits) })).folder, 'vectors');
  const [verilated, sliced] = await Promise.all([verilate(netlist, testbench(netlist)), ceilingOf(netlist)]);
  const [verilator, ceiling] = [await verilated.run(file), await sliced(file)];
  const { ones } = await record('sim', text, '--random', CHECKED_VECTORS, '--summary');
  const expected = String(netlist.outputs.flatMap((port) => ones[port.name]));
  agree(String(verilator.ones) === expected, `the ones of ${name} in Verilator`);
  agree(String(ceiling.ones) === expected, `the ones of ${name} in C`);

  const { seconds } = await onOneAndTwo('sim', text, '--random', count, '--summary');
  const [one, two] = seconds.map((each) => count / each);
  return {
    cells: netlist.cellCount.toLocaleString('en-US'),
    N: count.toExponential(0).replace('+', ''),
    'Verilator, vectors/s': figure(verilator.rate),
    'its build, s': figure(verilated.compileSeconds),
    'one thread': ratio(one / verilator.rate),
    'two threads': ratio(two / verilator.rate),
    'C ceiling': ratio(ceiling.rate / verilator.rate),
  };
}

const COUNTS = { c6288: 2e9, multiplier: 2e8, divider: 6e7, converter: 3e9, s38417: 4e8 };

export default Object.entries(COUNTS).map(([name, count]) => [name, () => against(name, count)]);
