import {
  auto,
  type Circuit,
  defineCircuit,
  mod,
  param,
  pow2,
  product,
  resize,
  type Spec,
  specs,
  type Values,
} from 'rnsgate';
import { binaryArithmetic, channelArithmetic } from './arithmetic.ts';
import { numbered, searchParameters, signedValue } from './shared.ts';
import { dot, fir, mac, type Size, type Workload } from './workloads.ts';

type Bounds = auto.Bounds;
const { widthOf } = auto;

/** A forward converter or a channel gets this share of the effort. */
const PART_SHARE = 0.2;

const mapValues = <A, B>(
  record: Readonly<Record<string, A>>,
  change: (value: A, name: string) => B,
): Record<string, B> =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value, name)]));

/** The product of moduli that holds every value within some bounds. */
const rangeFor = ({ min, max }: Bounds): bigint =>
  min >= 0n ? max + 1n : -min > max ? -2n * min : 2n * max + 1n;

/** The smallest {2^n-1, 2^n, 2^n+1} with that range. */
function classicModuli(range: bigint): bigint[] {
  let power = 4n;
  while (power ** 3n - power < range) power *= 2n;
  return [power - 1n, power, power + 1n];
}

/** A workload in RNS, and its twin in plain binary. The two have the same ports and latency. */
function twins<P extends Size>(workload: Workload<P>): Circuit[] {
  const inputBounds = (size: P): Record<string, Bounds> =>
    mapValues(workload.inputs(size), (bits) =>
      size.signed ? { min: -pow2(bits - 1), max: pow2(bits - 1) - 1n } : { min: 0n, max: pow2(bits) - 1n },
    );
  const resultBounds = (size: P): Bounds => auto.boundsOf(workload.formula(inputBounds(size), size));
  const searchOf = (size: auto.AutoOptions & { effort: number }, parts = 1): auto.AutoOptions => ({
    ...size,
    effort: Math.floor((PART_SHARE * size.effort) / parts),
  });

  function specOf(
    size: P,
    outputs: Spec['outputs'],
    encode: (result: bigint) => Values,
    state: (result: string) => string[],
  ): Spec {
    const ranges = mapValues(workload.inputs(size), pow2);
    // A filter asks for each operation once for every tap.
    const known = new WeakMap<Values, Values>();
    const numbers = (codes: Values): Values => {
      if (!size.signed) return codes;
      let values = known.get(codes);
      if (!values) {
        values = mapValues(codes, (code, name) => signedValue(code, ranges[name]));
        known.set(codes, values);
      }
      return values;
    };
    const spec: Spec = {
      summary: workload.summary,
      operands: Object.entries(ranges).map(([name, range]) => specs.binary(name, range)),
      outputs,
      reference(codes, earlier) {
        const now = numbers(codes);
        return encode(workload.reference((ago) => (ago === 0 ? now : numbers(earlier(ago))), size));
      },
      ...workload.clocking?.(size),
    };
    const result = workload.expression?.((name) => (size.signed ? `signed(${name})` : name), size);
    return result === undefined ? spec : specs.stating(spec, state(result));
  }
  const binarySpec = (size: P): Spec => {
    const bounds = resultBounds(size);
    const width = widthOf(bounds);
    return specOf(
      size,
      [{ name: 'y', width }],
      (y) => ({ y: BigInt.asUintN(width, y) }),
      (result) => [`${bounds.min < 0n ? 'signed(y)' : 'y'} = ${result}`],
    );
  };

  // The compiler cannot see that a record of parameters, with more of them added, is still such a record.
  const extended = <More>(more: Circuit<More>['parameters']): Circuit<P & More>['parameters'] =>
    ({ ...workload.parameters, ...more }) as Circuit<P & More>['parameters'];

  const binary = defineCircuit({
    id: `datapath/${workload.name}-binary`,
    title: `${workload.title} in plain binary (twin of datapath/${workload.name})`,
    parameters: extended(searchParameters),
    refuse: workload.refuse,
    spec: binarySpec,
    build(c, words, size) {
      const inputs = mapValues(inputBounds(size), (bounds, name) => ({ ...bounds, word: words[name] }));
      return {
        y: workload.compute(c, binaryArithmetic(c, searchOf(size, workload.sums?.(size))), inputs, size).word,
      };
    },
  });

  const rns = defineCircuit({
    id: `datapath/${workload.name}`,
    title: `${workload.title} in RNS, with derived converters`,
    parameters: extended({
      moduli: param.moduli({
        minLength: 1,
        default: (size) => classicModuli(rangeFor(resultBounds(size as P))),
      }),
      residues: param.flag({ about: 'leave out the reverse converter, and give the residues y1, y2...' }),
      ...searchParameters,
    }),
    refuse(size) {
      const [range, needed] = [product(size.moduli), rangeFor(resultBounds(size))];
      if (size.residues || range >= needed) return workload.refuse?.(size);
      return `the moduli have a range of ${range}, and the results need ${needed}. Use larger moduli, such as ${classicModuli(needed)}.`;
    },
    spec(size) {
      const { moduli } = size;
      if (!size.residues) return { ...binarySpec(size), moduli };
      const outputs = moduli.map((m, i) => specs.port(`y${i + 1}`, m));
      return {
        ...specOf(
          size,
          outputs,
          (y) => Object.fromEntries(outputs.map(({ name }, i) => [name, mod(y, moduli[i])])),
          (result) => outputs.map(({ name }, i) => `${name} = (${result}) mod ${moduli[i]}`),
        ),
        moduli,
      };
    },
    build(c, words, size) {
      const { moduli } = size;
      const forward = c.block('forward', () =>
        mapValues(words, (word, name) =>
          c.block(name, () => auto.forward(moduli, word.length, searchOf(size)).build(c, [word])),
        ),
      );
      const results = moduli.map((m, i) =>
        c.block(`channel${i + 1}`, () => {
          const inputs = mapValues(forward, (residues) => ({ word: residues[i], min: 0n, max: m - 1n }));
          return workload.compute(
            c,
            channelArithmetic(c, m, searchOf(size, workload.sums?.(size))),
            inputs,
            size,
          ).word;
        }),
      );
      if (size.residues) return numbered('y', results);
      const bounds = resultBounds(size);
      const [y] = c.block('reverse', () =>
        auto.reverse(moduli, { ...size, signed: bounds.min < 0n }).build(c, results),
      );
      return { y: resize(y, widthOf(bounds)) };
    },
  });

  return [rns, binary];
}

export default [...twins(mac), ...twins(dot), ...twins(fir)];
