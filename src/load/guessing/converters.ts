import type { Port } from '../../netlist/netlist.ts';
import { pow2, product, widthFor } from '../../rns/integers.ts';
import { sharedFactor } from '../../rns/moduli.ts';
import { formatModulus } from '../../rns/notation.ts';
import { apply, operand, output as outputNamed, signed } from '../../spec/expression/tree.ts';
import { reverse } from '../../spec/families.ts';
import { specOf } from '../../spec/statement.ts';
import { times } from '../../support/lists.ts';
import { cutAt } from '../fitting/layouts.ts';
import { type Bench, type Finding, isExact, isNear, likeliest } from './bench.ts';
import { divisorsOf, samplesOf } from './moduli.ts';
import { shownModulus } from './variants.ts';

export const moduliText = (moduli: readonly bigint[]): string => moduli.map(formatModulus).join(',');
export const setText = (moduli: readonly bigint[]): string => `{${moduli.map(formatModulus).join(', ')}}`;
export const numbered = (name: string, words: readonly Port[]): [string, Port][] =>
  words.map((word, i) => [`${name}${i + 1}`, word]);

/** A number whose residues are the inputs: it is congruent to each, modulo that input's own modulus. */
export function findReverse(bench: Bench, inputs: readonly Port[], output: Port): Finding | undefined {
  const width = output.nets.length;
  if (inputs.length < 2 || width < 3) return undefined;
  const samples = samplesOf(bench, inputs, output, false);
  const findingWith = (isSigned: boolean): Finding[] => {
    const moduli: bigint[] = [];
    for (const [i, { nets }] of inputs.entries()) {
      const differences = samples.map(
        (each) => (isSigned ? BigInt.asIntN(width, each.output) : each.output) - each.inputs[i],
      );
      const divisors = divisorsOf(differences, nets.length).filter(
        ({ modulus }) => modulus <= pow2(nets.length),
      );
      // A fault may leave a factor of the modulus with more evidence than the modulus, which would fill its port.
      const filling = divisors.find(
        ({ modulus, evidence }) => widthFor(modulus) === nets.length && evidence >= divisors[0].evidence / 8,
      );
      if (divisors.length === 0) return [];
      moduli.push((filling ?? divisors[0]).modulus);
    }
    const range = product(moduli);
    if (sharedFactor(moduli) || widthFor(range) > width) return [];
    const wiring = new Map([...numbered('x', inputs), ['x', output]]);
    const common = { kind: `a reverse converter for ${setText(moduli)}`, inputs, outputs: [output], moduli };
    const [x, names] = [
      `${isSigned ? 'signed(' : ''}${bench.text(output)}${isSigned ? ')' : ''}`,
      inputs.map((word) => bench.text(word)),
    ];
    const claimFrom = (least: bigint) => ({
      holds: [
        ...moduli.map((m, i) => `${x} mod ${shownModulus(m)} = ${names[i]}`),
        `${least === 0n ? '' : `${least} <= `}${x} < ${least + range}`,
      ].join(' and '),
      where: moduli.flatMap((m, i) =>
        m < pow2(inputs[i].nets.length) ? `${names[i]} < ${formatModulus(m)}` : [],
      ),
    });
    const spec = reverse(moduli);
    if (!isSigned)
      return [
        {
          ...common,
          claim: claimFrom(0n),
          named: { text: `reverse:moduli=${moduliText(moduli)}`, wiring },
          fit: bench.fitOf(spec, wiring),
        },
      ];
    // An even range has one more number on one side of zero than on the other.
    return [...new Set([range / 2n, (range - 1n) / 2n])].map((below) => {
      const centred = apply('-', apply('mod', apply('+', operand('x'), below), range), below);
      const condition = apply('=', signed(outputNamed('x'), width), centred);
      const fit = bench.fitOf(specOf({ ...spec, outputs: [{ name: 'x', width }] }, [condition]), wiring);
      return { ...common, kind: `${common.kind}, with a signed result`, claim: claimFrom(-below), fit };
    });
  };
  const unsigned = findingWith(false);
  const findings = unsigned.some(({ fit }) => isExact(fit)) ? unsigned : [...unsigned, ...findingWith(true)];
  return likeliest(findings.filter(({ fit }) => isNear(fit)));
}

/** The residues of one input, as one forward converter. */
export function asForward(findings: readonly Finding[]): Finding | undefined {
  const [{ inputs, fit }] = findings;
  const isReducer = (each: Finding): boolean =>
    each.inputs[0] === inputs[0] && Boolean(each.named?.text.startsWith('reduce:'));
  if (findings.length < 2 || !findings.every(isReducer)) return undefined;
  const moduli = findings.map(({ residue }) => residue?.modulus as bigint);
  if (sharedFactor(moduli)) return undefined;
  const outputs = findings.flatMap((each) => each.outputs);
  const text = `forward:moduli=${moduliText(moduli)},width=${inputs[0].nets.length}`;
  const wiring = new Map([['x', inputs[0]], ...numbered('x', outputs)]);
  return {
    kind: `a forward converter for ${setText(moduli)}`,
    inputs,
    outputs,
    named: { text, wiring },
    fit,
  };
}

/** The residues in a reverse converter's one input. Within a residue, each bit weighs twice the last, modulo the range. */
export function residuesIn(bench: Bench, bus: Port, output: Port): Port[] {
  const [weights] = bench.probe(
    [bus],
    times(bus.nets.length, (bit) => [pow2(bit)]),
    [output],
  );
  const steps = weights.slice(1).map((weight, bit) => 2n * weights[bit] - weight);
  const wraps = steps.filter((step) => weights.every((weight) => weight < step));
  const timesSeen = (step: bigint): number => wraps.filter((each) => each === step).length;
  const [range] = wraps.toSorted((a, b) => timesSeen(b) - timesSeen(a));
  const startsField = (bit: number): boolean => weights[bit] !== 0n && ![0n, range].includes(steps[bit - 1]);
  return cutAt(
    bus,
    [...weights.keys()].filter((bit) => bit === 0 || startsField(bit)),
  );
}

/** The residues in a forward converter's one output. Each residue of 1 is 1. */
export function residuesOut(bench: Bench, input: Port, bus: Port): Port[] {
  const [[ofOne]] = bench.probe([input], [[1n]], [bus]);
  return cutAt(
    bus,
    [...bus.nets.keys()].filter((bit) => bit === 0 || (ofOne >> BigInt(bit)) & 1n),
  );
}
