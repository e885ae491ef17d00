import { internals } from './internals.mjs';
import { agree, figure, onOneAndTwo, ratio } from './tools.mjs';
import { verilate } from './verilator.mjs';

/** Verilator would take minutes for every input, and its pace does not depend on which. */
const SHARE = 512n;

async function against(text) {
  const { netlist, spec } = await internals.loadDesign(text);
  const [{ range, ports }] = spec.operands;
  const count = range / SHARE;
  const verilated = await verilate(
    netlist,
    `int main() {
      static Vtop top;
      long failures = 0;
      double start = now();
      for (unsigned x = 0; x < ${count}; x++) {
        ${ports.map(({ modulus }, i) => `top.i${i} = x % ${modulus};`).join('\n')}
        top.eval();
        failures += top.o0 != x;
      }
      printf("{\\"rate\\": %g, \\"failures\\": %ld}", ${count} / (now() - start), failures);
    }`,
  );
  const { rate, failures } = await verilated.run();
  const { result, seconds } = await onOneAndTwo('verify', text, '--exhaustive');
  const { status, vectors } = result.verification;
  agree(failures === 0 && status === 'proved' && vectors === String(range), `the verdict on ${text}`);
  const peer = Number(range) / rate;
  return {
    inputs: range.toLocaleString('en-US'),
    'Verilator, s': figure(peer),
    'rnsgate, s': seconds.map(figure).join(', '),
    'one thread': ratio(peer / seconds[0]),
    'two threads': ratio(peer / seconds[1]),
  };
}

export default [['converter', () => against('reverse/majd:n=6')]];
