import {
  addEndAround,
  type Builder,
  bitLength,
  chunks,
  constant,
  defineCircuit,
  type Net,
  param,
  pow2,
  reduceTree,
  resize,
  type Word,
  widthFor,
} from 'rnsgate';
import { paper } from './paper.ts';
import { type ModularAdder, modularAdder, sizes, spec } from './shared.ts';

const notes = 'The paper describes this baseline in prose only, so its wiring is reconstructed.';
const parameters = { ...sizes, adder: param.adder() };

const weight = (bit: number, m: bigint): Word => constant(pow2(bit) % m, widthFor(m));

function sumOfWeights(c: Builder, x: Word, m: bigint, madd: ModularAdder): Word {
  const terms = x.map((bit, j) => c.and(weight(j, m), bit));
  return reduceTree(terms, madd);
}

const aliaMartinelli = defineCircuit({
  id: 'forward/alia-martinelli',
  title: 'Binary to one residue by a tree of modular adders (baseline of forward/dajani-prefix)',
  fidelity: ['reconstructed'],
  paper,
  notes,
  parameters,
  spec,
  build: (c, { x }, { m, adder }) => ({ y: sumOfWeights(c, x, m, modularAdder(c, m, adder)) }),
});

const mohan = defineCircuit({
  id: 'forward/mohan-periodic',
  title: 'Binary to one residue from the period of 2^j mod m (baseline of forward/dajani-prefix)',
  fidelity: ['reconstructed'],
  paper,
  notes,
  parameters,
  refuse: ({ m }) =>
    m % 2n === 0n ? `m=${m} is even, so 2^j mod m never returns to 1. Use an odd m.` : undefined,
  spec,
  build(c, { x }, { m, adder }) {
    let period = 1;
    while (period < x.length && pow2(period) % m !== 1n) period++;
    const sections = chunks(x, period).map((section) => resize(section, period));
    // m divides 2^period-1, so the second zero does no harm.
    const folded = reduceTree(sections, (a, b) =>
      c.block('eac', () => addEndAround(c, a, b, { adder, zero: 'double' })),
    );
    return { y: sumOfWeights(c, folded, m, modularAdder(c, m, adder)) };
  },
});

const stepsFor = (width: number): number => bitLength(BigInt(width - 1));

/** A processing element with its steps laid side by side. The doubled weights are constants, and fold. */
function unrolledElement(c: Builder, bits: Word, seed: Word, madd: ModularAdder): Word {
  let [total, r] = [c.and(seed, bits[0]), seed];
  for (const bit of bits.slice(1)) {
    r = madd(r, r);
    total = madd(total, c.and(r, bit));
  }
  return total;
}

/** A processing element that takes one bit a clock. `step` is one-hot, and all 0 while the result shows. */
function serialElement(c: Builder, bits: Word, seed: Word, step: Word, madd: ModularAdder): Word {
  const [total, doubled] = [c.wire('acc', seed.length), c.wire('r', seed.length)];
  const r = c.mux(step[0], seed, doubled);
  const bit = c.any(c.and(resize(bits, step.length), step));
  c.drive(total, c.register(madd(c.and(total, c.not(step[0])), c.and(r, bit))));
  c.drive(doubled, c.register(madd(r, r)));
  return total;
}

/** A ring of count + 1 phases that starts in the first. The last phase is not returned. */
function stepCounter(c: Builder, count: number): Word {
  const later = c.wire('phase', count);
  const step: Net[] = [c.not(c.any(later)), ...later.slice(0, -1)];
  c.drive(later, c.register(step));
  return step;
}

const capocelli = defineCircuit({
  id: 'forward/capocelli',
  title: 'Binary to one residue by doubling and accumulating (baseline of forward/dajani-prefix)',
  fidelity: ['reconstructed'],
  paper,
  notes: `${notes} Element h starts from 2^(k*h) mod m, as in Dajani's thesis.`,
  parameters: {
    ...parameters,
    serial: param.flag({ about: 'take one step a clock, in place of unrolling the steps' }),
  },
  spec(size) {
    const steps = stepsFor(size.width);
    return size.serial ? { ...spec(size), latency: steps, interval: steps + 1 } : spec(size);
  },
  build(c, { x }, { m, adder, serial }) {
    const madd = modularAdder(c, m, adder);
    const steps = stepsFor(x.length);
    const step = serial ? c.block('control', () => stepCounter(c, steps)) : undefined;
    const totals = chunks(x, steps).map((bits, h) =>
      c.block(`pe${h + 1}`, () => {
        const seed = weight(steps * h, m);
        return step ? serialElement(c, bits, seed, step, madd) : unrolledElement(c, bits, seed, madd);
      }),
    );
    return { y: reduceTree(totals, madd) };
  },
});

export default [aliaMartinelli, capocelli, mohan];
