import {
  addDiminishedOne,
  addEndAround,
  addModulo,
  type Circuit,
  defineCircuit,
  mod,
  negateDiminishedOne,
  param,
  pow2,
  type Spec,
  specs,
  subtractModulo,
} from 'rnsgate';

type Family = 'adder' | 'subtractor';

const n = (about: string) => param.integer({ about, min: 1, max: 4096, default: 8 });
const modularSpec = (family: Family, m: bigint): Spec =>
  family === 'adder' ? specs.addModulo(m) : specs.subtractModulo(m);

/** Zero is 0 or all ones, on the inputs and on the output. */
function withDoubleZero(spec: Spec, m: bigint): Spec {
  return {
    ...spec,
    summary: `${spec.summary}, where all ones is also zero`,
    operands: [specs.binary('a', m + 1n), specs.binary('b', m + 1n)],
    canonical: ({ y }) => ({ y: y % m }),
  };
}

/** Every port holds its number less one. */
function diminished(spec: Spec, m: bigint): Spec {
  return {
    ...spec,
    summary: `${spec.summary}, each number v coded as (v - 1) mod ${m}`,
    reference: ({ a, b }, earlier) => ({
      y: mod(spec.reference({ a: a + 1n, b: b + 1n }, earlier).y - 1n, m),
    }),
  };
}

function circuitsOf(family: Family): Circuit[] {
  const subtracts = family === 'subtractor';
  return [
    defineCircuit({
      id: `${family}/eac`,
      title: `End-around-carry ${family} modulo 2^n-1`,
      parameters: {
        n: n('the modulus is 2^n-1'),
        zero: param.choice(['single', 'double'], { about: 'whether all ones is a second code for zero' }),
        adder: param.adder(),
      },
      spec({ n, zero }) {
        const spec = modularSpec(family, pow2(n) - 1n);
        return zero === 'single' ? spec : withDoubleZero(spec, pow2(n) - 1n);
      },
      build: (c, { a, b }, { zero, adder }) => ({
        y: addEndAround(c, a, subtracts ? c.not(b) : b, { adder, zero }),
      }),
    }),
    defineCircuit({
      id: `${family}/diminished-one`,
      title: `Diminished-one ${family} modulo 2^n+1; the top bit flags zero`,
      parameters: { n: n('the modulus is 2^n+1'), adder: param.adder() },
      spec: ({ n }) => diminished(modularSpec(family, pow2(n) + 1n), pow2(n) + 1n),
      build: (c, { a, b }, { adder }) => ({
        y: addDiminishedOne(c, a, subtracts ? negateDiminishedOne(c, b) : b, { adder }),
      }),
    }),
    defineCircuit({
      id: `${family}/modular`,
      title: `Modular ${family} for any modulus, with short forms for 2^n and 2^n±1`,
      parameters: { m: param.modulus({ default: 29n }), adder: param.adder() },
      spec: ({ m }) => modularSpec(family, m),
      build: (c, { a, b }, { m, adder }) => ({
        y: (subtracts ? subtractModulo : addModulo)(c, a, b, m, { adder }),
      }),
    }),
  ];
}

export default [...circuitsOf('adder'), ...circuitsOf('subtractor')];
