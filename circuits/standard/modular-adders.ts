import {
  addDiminishedOne,
  addEndAround,
  addModulo,
  type Circuit,
  defineCircuit,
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

const signOf = (family: Family): string => (family === 'adder' ? '+' : '-');

/** Zero is 0 or all ones, on the inputs and on the output. */
function withDoubleZero(family: Family, m: bigint): Spec {
  const { summary, moduli, outputs } = modularSpec(family, m);
  return specs.stated({
    summary: `${summary}, where all ones is also zero`,
    moduli,
    operands: [specs.binary('a', m + 1n), specs.binary('b', m + 1n)],
    outputs,
    holds: `y mod m = (a ${signOf(family)} b) mod m`,
    values: { m },
  });
}

/** Every port holds its number less one. */
function diminished(family: Family, m: bigint): Spec {
  const { summary, moduli, operands, outputs } = modularSpec(family, m);
  return specs.stated({
    summary: `${summary}, each number v coded as (v - 1) mod ${m}`,
    moduli,
    operands,
    outputs,
    holds: `y = ((a + 1) ${signOf(family)} (b + 1) - 1) mod m`,
    values: { m },
  });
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
      spec: ({ n, zero }) => (zero === 'single' ? modularSpec : withDoubleZero)(family, pow2(n) - 1n),
      build: (c, { a, b }, { zero, adder }) => ({
        y: addEndAround(c, a, subtracts ? c.not(b) : b, { adder, zero }),
      }),
    }),
    defineCircuit({
      id: `${family}/diminished-one`,
      title: `Diminished-one ${family} modulo 2^n+1; the top bit flags zero`,
      parameters: { n: n('the modulus is 2^n+1'), adder: param.adder() },
      spec: ({ n }) => diminished(family, pow2(n) + 1n),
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
