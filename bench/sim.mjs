import { join } from 'node:path';
import { abcOn } from './abc.mjs';
import { ceilingOf } from './ceiling.mjs';
import { designText } from './designs.mjs';
import { firstVectors, internals } from './internals.mjs';
import { agree, built, figure, onOneThread, ratio, record, rounded } from './tools.mjs';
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

/** A design with its first vectors, as lists of bits and in a file, and a check of the ones that a peer counts in them. */
async function prepare(name) {
  const text = designText(name);
  const design = await internals.loadDesign(text);
  const { netlist } = design;
  const vectors = firstVectors(design, CHECKED_VECTORS, 'sim').map((vector) =>
    netlist.inputs.flatMap((port) =>
      port.nets.map((_, bit) => Number((vector[port.name] >> BigInt(bit)) & 1n)),
    ),
  );
  const file = join((await built({ vectors: Buffer.from(vectors.flat()) })).folder, 'vectors');
  const { ones } = await record('sim', text, '--random', CHECKED_VECTORS, '--summary');
  const expected = String(netlist.outputs.flatMap((port) => ones[port.name]));
  const check = (peer, theirs) => agree(String(theirs) === expected, `the ones of ${name} in ${peer}`);
  const simulate = (count, env) => onOneThread(['sim', text, '--random', count, '--summary'], env);
  return { text, netlist, vectors, file, check, simulate };
}

const millions = (rate) => figure(rate / 1e6);

async function longRun(name, count) {
  const { text, netlist, vectors, file, check, simulate } = await prepare(name);
  const abc = await abcOn(text, netlist);
  const ceiling = await (await ceilingOf(netlist))(file);
  check('ABC', await abc.ones(vectors));
  check('C', ceiling.ones);
  const peer = await abc.rate(count / 30);
  const rate = count / (await simulate(count)).seconds;
  const wasm = await simulate(count / 8, { RNSGATE_ENGINE: 'wasm' });
  agree(wasm.text === (await simulate(count / 8)).text, `${name} in WebAssembly and in machine code`);
  return {
    cells: netlist.cellCount.toLocaleString('en-US'),
    N: count.toExponential().replace('+', ''),
    'rnsgate, M/s': millions(rate),
    'ABC, M/s': millions(peer),
    ratio: ratio(rate / peer),
    'of the C ceiling': `${Math.round((100 * rate) / ceiling.rate)}%`,
    'WebAssembly, N/8, M/s': millions(count / 8 / wasm.seconds),
  };
}

/** The run that comes nearest to a second, of a few that aim at it. */
async function shortRun(name, guess) {
  const { text, netlist, file, check, simulate } = await prepare(name);
  const verilated = await verilate(netlist, testbench(netlist));
  const verilator = await verilated.run(file);
  check('Verilator', verilator.ones);
  const runs = [];
  for (let count = guess; runs.length < 5; ) {
    const { seconds } = await simulate(count);
    runs.push({ count, seconds });
    count = rounded(count / seconds ** 1.5, 2);
  }
  const [{ count, seconds }] = runs.sort((a, b) => Math.abs(a.seconds - 1) - Math.abs(b.seconds - 1));
  const abc = await (await abcOn(text, netlist)).rate(count / 10);
  return {
    N: count.toExponential().replace('+', ''),
    'rnsgate, s': figure(seconds),
    'Verilator, M/s': millions(verilator.rate),
    'its build, s': figure(verilated.compileSeconds),
    'against Verilator': ratio(count / seconds / verilator.rate),
    'against ABC': ratio(count / seconds / abc),
  };
}

const rows = (measure, counts) =>
  Object.entries(counts).map(([name, count]) => [name, () => measure(name, count)]);

export const longRuns = rows(longRun, {
  c6288: 4e9,
  s38417: 8e8,
  multiplier: 4e8,
  divider: 1.6e8,
  converter: 4e9,
});
export const shortRuns = rows(shortRun, { c6288: 4e8, s38417: 4e7, converter: 4e8 });
