import {
  type Builder,
  cat,
  defineCircuit,
  mod,
  param,
  pow2,
  type Spec,
  specs,
  type Word,
  widthFor,
  zeros,
} from 'rnsgate';
import { factor } from './lookups.ts';
import { paper } from './paper.ts';

interface Stream {
  readonly x: Word;
  readonly y: Word;
}

/** Bit 0 of x steers y through a ROM or past it, and x rotates. With `slides`, the bit that wraps waits a clock. */
function cell(c: Builder, { x, y }: Stream, m: bigint, addend: bigint, slides = false): Stream {
  const raised = c.block('rom', () => c.table(y, y.length, (v) => (v < m ? mod(v + addend, m) : undefined)));
  return {
    x: c.register(cat(slides ? c.register(x[0]) : x[0], x.slice(1))),
    y: c.register(c.mux(x[0], raised, y)),
  };
}

/** B cells, which add K * x. */
function step(c: Builder, start: Stream, m: bigint, k: bigint, slides = false): Stream {
  return start.x.reduce(
    (stream, _, i) => c.block(`cell${i}`, () => cell(c, stream, m, k << BigInt(i), slides)),
    start,
  );
}

const m = param.modulus({ max: 64n, default: 7n });
const notes =
  'The figures were not available, so the cell is reconstructed from the text and Tables 6.1 and 6.2.';

function stepSpec(modulus: bigint, summary: string, latency: number, reference: Spec['reference']): Spec {
  const codes = pow2(widthFor(modulus));
  return {
    summary,
    moduli: [modulus],
    operands: [specs.binary('x', codes), specs.binary('yin', modulus)],
    outputs: [specs.port('xout', codes), specs.port('y', modulus)],
    reference,
    latency,
  };
}

const bipsp = defineCircuit({
  id: 'filter/jullien-bipsp',
  title: 'One bit-steered cell',
  fidelity: ['reconstructed'],
  paper,
  notes,
  parameters: {
    m,
    k: factor,
    i: param.integer({
      about: 'the place of the cell in its step',
      min: 0,
      max: (size) => widthFor(size.m) - 1,
      default: 0,
    }),
  },
  spec: ({ m, k, i }) =>
    stepSpec(m, `y = (yin + 2^${i} * ${k} * x[0]) mod ${m}, and x rotates`, 1, ({ x, yin }) => ({
      xout: x / 2n + (x % 2n) * pow2(widthFor(m) - 1),
      y: mod(yin + pow2(i) * k * (x % 2n), m),
    })),
  build(c, { x, yin }, { m, k, i }) {
    const next = cell(c, { x, y: yin }, m, k << BigInt(i));
    return { xout: next.x, y: next.y };
  },
});

const ipsp = defineCircuit({
  id: 'filter/jullien-ipsp',
  title: 'Inner-product step of bit-steered cells',
  fidelity: ['reconstructed'],
  paper,
  notes,
  parameters: { m, k: factor },
  spec: ({ m, k }) =>
    stepSpec(m, `y = (yin + ${k} * x) mod ${m}`, widthFor(m), ({ x, yin }) => ({
      xout: x,
      y: mod(yin + k * x, m),
    })),
  build(c, { x, yin }, { m, k }) {
    const next = step(c, { x, y: yin }, m, k);
    return { xout: next.x, y: next.y };
  },
});

const systolic = defineCircuit({
  id: 'filter/jullien-systolic',
  title: 'Systolic FIR channel of bit-steered cells',
  fidelity: ['reconstructed'],
  paper,
  notes,
  parameters: {
    m,
    h: param.integers({
      about: 'the coefficients',
      min: -pow2(64),
      max: pow2(64),
      maxLength: 1024,
      default: [3n, 5n],
    }),
  },
  spec: ({ m, h }) => ({
    summary: `y(t) = (h[0] * x(t) + h[1] * x(t-1) + ...) mod ${m}`,
    moduli: [m],
    operands: [specs.binary('x', m)],
    outputs: [specs.port('y', m)],
    reference: (now, earlier) => ({
      y: mod(
        h.reduce((total, k, ago) => total + k * (ago === 0 ? now : earlier(ago)).x, 0n),
        m,
      ),
    }),
    latency: h.length * widthFor(m),
    memory: h.length - 1,
  }),
  build(c, { x }, { m, h }) {
    const start: Stream = { x, y: zeros(x.length) };
    return {
      y: h.reduce((stream, k, tap) => c.block(`tap${tap}`, () => step(c, stream, m, k, true)), start).y,
    };
  },
});

export default [bipsp, ipsp, systolic];
