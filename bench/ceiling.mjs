import { join } from 'node:path';
import { internals } from './internals.mjs';
import { built, timed } from './tools.mjs';

const NODES_PER_FUNCTION = 500;

/** Straight-line C for some logic, in functions over the arrays `in`, `out` and `kept`. */
function functionsOf(logic) {
  const { nodes, inputCount, outputs } = logic;
  const order = [...internals.depthFirstOrder(logic)];
  const partOf = new Map(order.map((node, place) => [node, Math.floor(place / NODES_PER_FUNCTION)]));
  const operandsOf = (node) => [...nodes.subarray(4 * node + 1, 4 * node + 4)];
  const lastPart = new Map(
    order.flatMap((node) => operandsOf(node).map((literal) => [literal >> 1, partOf.get(node)])),
  );
  const [slots, free, bodies] = [new Map(), [], []];
  let slotCount = 1;
  for (let part = 0; part * NODES_PER_FUNCTION < order.length; part++) {
    const own = order.slice(part * NODES_PER_FUNCTION, (part + 1) * NODES_PER_FUNCTION);
    const name = (node) => {
      if (node <= inputCount) return node === 0 ? 'zero' : `in[${node - 1}]`;
      return partOf.get(node) === part ? `n${node}` : `kept[${slots.get(node)}]`;
    };
    const read = (literal) => (literal & 1 ? '~' : '') + name(literal >> 1);
    const lines = own.flatMap((node) => {
      const [a, b, c] = operandsOf(node).map(read);
      const { and, xor, mux } = internals.Op;
      const value = { [and]: `${a} & ${b}`, [xor]: `${a} ^ ${b}`, [mux]: `${a} & ${b} | ~${a} & ${c}` }[
        nodes[4 * node]
      ];
      if (!(lastPart.get(node) > part)) return `word n${node} = ${value};`;
      slots.set(node, free.pop() ?? slotCount++);
      return `word n${node} = kept[${slots.get(node)}] = ${value};`;
    });
    for (const [i, literal] of outputs.entries())
      if ((partOf.get(literal >> 1) ?? 0) === part) lines.push(`out[${i}] = ${read(literal)};`);
    for (const [node, slot] of slots) if (lastPart.get(node) === part) free.push(slot);
    bodies.push(`__attribute__((noinline)) void part${part}(void) {\n${lines.join('\n')}\n}`);
  }
  return `word zero, in[${inputCount}], out[${outputs.length}], kept[${slotCount}];
    ${bodies.join('\n')}
    static void settle(void) { ${bodies.map((_, part) => `part${part}();`).join(' ')} }`;
}

/**
 * The netlist as bit-sliced C on the widest vectors of the machine. It counts the ones of the outputs for a file
 * with a byte for each input bit, and then times the bare logic, with no stimulus and no counting.
 */
export async function ceilingOf(netlist) {
  const logic = internals.flatten(netlist);
  const stored = internals.storageCells(netlist).length;
  const [inputs, outputs] = [logic.inputCount - stored, logic.outputs.length - stored];
  const source = `
    #include <stdio.h>
    #include <string.h>
    #include <time.h>
    typedef long word __attribute__((vector_size(__BIGGEST_ALIGNMENT__)));
    ${functionsOf(logic)}
    static void cycle(void) { settle(); memcpy(in + ${inputs}, out + ${outputs}, ${stored} * sizeof(word)); }
    int main(int argc, char **argv) {
      static char bits[${inputs}];
      static long ones[${outputs}], cycles;
      for (FILE *file = fopen(argv[1], "rb"); fread(bits, sizeof bits, 1, file);) {
        for (int i = 0; i < ${inputs}; i++) in[i] = zero - (long)bits[i];
        cycle();
        for (int i = 0; i < ${outputs}; i++) ones[i] += out[i][1] & 1;
      }
      clock_t start = clock();
      for (; clock() - start < CLOCKS_PER_SEC / 2; cycles += 1000) for (int i = 0; i < 1000; i++) cycle();
      printf("{\\"rate\\": %g, \\"ones\\": [", 8.0 * sizeof(word) * cycles * CLOCKS_PER_SEC / (clock() - start));
      for (int i = 0; i < ${outputs}; i++) printf("%s%ld", i ? "," : "", ones[i]);
      puts("]}");
    }`;
  const { folder } = await built({ 'sliced.c': source }, 'gcc -O1 -march=native -o sliced sliced.c');
  return async (file) => JSON.parse((await timed(join(folder, 'sliced'), [file])).text);
}
