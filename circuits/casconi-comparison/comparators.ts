import { defineCircuit, type Parameter, param, pow2, type Spec, specs, type Values } from 'rnsgate';
import { moduliFor } from './blocks.ts';
import { machine } from './machine.ts';
import { paper } from './paper.ts';
import { intervalCount, searchAtOnce, searchToEnd, searchToFirstHit } from './searches.ts';

const CONTROL =
  'Raise ready for a cycle, and hold the operands for two more. done is 1 for one cycle, and the result stays ' +
  'until the next. rst is synchronous. The state diagrams were not available, so the control is ' +
  'reconstructed, with RESET and IDLE as one state.';

const BUSY: Values = { done: 0n };

/** Area or time grows as 4^n, which is what limits n. */
const size = (max: number): Parameter<number> =>
  param.integer({ about: 'the moduli are 2^n-1, 2^n, 2^n+1', min: 2, max, default: 3 });
const lanes = (min: number): Parameter<number> =>
  param.integer({ about: '2^k candidates are tried in a cycle', min, max: ({ n }) => n, default: 2 });

/** ready is 1 in cycle 0, and done in cycle `latency`, or in the earlier one that `doneAt` gives. */
function spec(n: number, latency: number, doneAt: (operands: Values) => number = () => latency): Spec {
  const plain = specs.compare(moduliFor(n));
  const reference = ({ a, b }: Values): Values => ({
    gt: BigInt(a > b),
    eq: BigInt(a === b),
    lt: BigInt(a < b),
    done: 1n,
  });
  return {
    summary: 'gt = a > b, eq = a = b, lt = a < b, when done',
    moduli: plain.moduli,
    operands: plain.operands,
    outputs: ['gt', 'eq', 'lt', 'done'].map((name) => specs.port(name, 2n)),
    reference,
    latency,
    interval: latency + 1,
    controls: [
      { name: 'rst', width: 1, at: () => 0n },
      { name: 'ready', width: 1, at: (cycle) => (cycle === 0 ? 1n : 0n) },
    ],
    trace(operands, cycle) {
      const due = doneAt(operands);
      return cycle < due ? BUSY : { ...reference(operands), done: BigInt(cycle === due) };
    },
  };
}

const golden = defineCircuit({
  id: 'compare/casconi-golden',
  title: 'Interval-search comparator for {2^n-1, 2^n, 2^n+1} that tries every candidate at once',
  fidelity: ['reconstructed'],
  paper,
  notes: `${CONTROL} The encoder is reconstructed from Table 4.4. The registers of the candidates hold constants, and are kept.`,
  parameters: { n: size(6), adder: param.adder() },
  spec: ({ n }) => spec(n, 5),
  build: (c, inputs, { adder }) => machine(c, inputs, { adder }, (datapath) => searchAtOnce(c, datapath)),
});

const shared = defineCircuit({
  id: 'compare/casconi-shared',
  title: 'Interval-search comparator that tries one candidate a cycle',
  fidelity: ['reconstructed'],
  paper,
  notes: `${CONTROL} The third digit of the RNS counter reaches no output, and is left out.`,
  parameters: { n: size(10), adder: param.adder() },
  spec: ({ n }) => spec(n, intervalCount(n) + 5),
  build: (c, inputs, { adder }) =>
    machine(c, inputs, { adder }, (datapath) => searchToEnd(c, datapath, { k: 0 })),
});

const unfolded = defineCircuit({
  id: 'compare/casconi-unfolded',
  title: 'Interval-search comparator that tries 2^k candidates a cycle',
  fidelity: ['reconstructed'],
  paper,
  notes:
    `${CONTROL} printed=true wraps the counters modulo 2^n-1 when they pass the thesis's thresholds. Read so, they are ` +
    'wrong for (n, k) = (5, 2), (8, 3) and (8, 4).',
  parameters: { n: size(10), k: lanes(1), adder: param.adder(), printed: param.printed() },
  spec: ({ n, k }) => spec(n, intervalCount(n) / 2 ** k + 5),
  build: (c, inputs, { k, adder, printed }) =>
    machine(c, inputs, { adder }, (datapath) => searchToEnd(c, datapath, { k, printed })),
});

const earlyExit = defineCircuit({
  id: 'compare/casconi-early-exit',
  title: 'Interval-search comparator that stops at the first hit',
  fidelity: ['reconstructed'],
  paper,
  notes:
    `${CONTROL} Chapter 6 only sketches this datapath. The latency that is reported is the worst, ` +
    'and the energy includes the idle cycles until then. Where both operands hit in one cycle we compare ' +
    'their lanes; printed=true goes straight to the third residues, which is right only for k=0.',
  parameters: { n: size(10), k: lanes(0), adder: param.adder(), printed: param.printed() },
  spec({ n, k }) {
    const perStep = (pow2(n) + 1n) * pow2(k);
    return spec(
      n,
      intervalCount(n) / 2 ** k + 4,
      ({ a, b }) => Math.min(Number(a / perStep), Number(b / perStep)) + 5,
    );
  },
  build: (c, inputs, { k, adder, printed }) =>
    machine(c, inputs, { adder }, (datapath) => searchToFirstHit(c, datapath, { k, printed })),
});

export default [golden, shared, unfolded, earlyExit];
