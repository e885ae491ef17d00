import type { Port } from '../../netlist/netlist.ts';
import { bitLength, exactLog2, mod, pow2, widthFor } from '../../rns/integers.ts';
import { formatModulus } from '../../rns/notation.ts';
import { times } from '../../support/lists.ts';
import type { Bench, Finding } from './bench.ts';
import type { Form } from './forms.ts';

/** That an output is `factor` times a form of some inputs, modulo `modulus` if there is one. */
export interface Hypothesis {
  readonly inputs: readonly Port[];
  readonly output: Port;
  readonly signedInputs: boolean;
  readonly signedOutput: boolean;
  readonly form: Form;
  readonly factor: bigint;
  readonly modulus?: bigint;
}

export type Variant = Omit<Finding, 'fit' | 'claim'> & Required<Pick<Finding, 'claim'>>;

/** A modulus as a term of an expression. */
export const shownModulus = (m: bigint): string => formatModulus(m).replace(/^.*[+-].*$/, '($&)');

/** The exact specs that a hypothesis may stand for, the most usual first. They differ in the ranges of the words. */
export function variantsOf(bench: Bench, hypothesis: Hypothesis): Variant[] {
  const { inputs, output, signedInputs, signedOutput, form, modulus: m } = hypothesis;
  const names = inputs.map((word) => (signedInputs ? `signed(${bench.text(word)})` : bench.text(word)));
  const y = signedOutput ? `signed(${bench.text(output)})` : bench.text(output);
  const factor = m === undefined ? hypothesis.factor : mod(hypothesis.factor, m);
  const shift = m === undefined || factor === 1n ? undefined : montgomeryShift(hypothesis, m);
  const scale = shift === undefined ? String(factor) : `inverse(2^${shift}, ${formatModulus(m as bigint)})`;
  const value = factor === 1n ? form.text(names) : `${form.text(names)} * ${scale}`;
  const isPlain = factor === 1n && !signedInputs && !signedOutput;
  const common = { inputs, outputs: [output] };
  const sign = signedInputs || signedOutput ? ', on signed words' : '';
  if (m === undefined) {
    const kind = factor !== 1n ? `a multiplier by ${factor}` : inputs.length > 1 ? form.kind : 'a wire';
    const claim = { holds: `${y} = ${value.replace(/^\((.*)\)$/, '$1')}`, where: [] };
    return [{ ...common, kind: kind + sign, claim, named: isPlain ? binaryFamily(hypothesis) : undefined }];
  }

  const kind = `${kindOf(form, factor, shift)} modulo ${formatModulus(m)}${sign}`;
  const shown = shownModulus(m);
  const congruent = `${y} mod ${shown} = ${value} mod ${shown}`;
  const ranges = rangesOf(hypothesis, names, m, shift);
  const over = (holds: string, note = '', wheres = ranges): Variant[] =>
    wheres.map((where) => ({ ...common, kind: kind + note, moduli: [m], claim: { holds, where } }));
  if (signedOutput) {
    const half = m / 2n;
    return [
      ...over(`${y} = (${value} + ${half}) mod ${shown} - ${half}`),
      ...over(`${congruent} and -${shown} < ${y} < ${shown}`, ', with a result of either sign'),
    ];
  }
  const width = output.nets.length;
  if (m > pow2(width))
    return form.isDiminished
      ? over(`${y} = ${value} mod ${shown} mod 2^${width}`, ', with no code for zero')
      : [];
  const exact = over(`${y} = ${value} mod ${shown}`).map((variant, i) => ({
    ...variant,
    named: isPlain && i === ranges.length - 1 ? modularFamily(hypothesis, m) : undefined,
    residue: { value, modulus: m },
  }));
  const below = (bound: bigint): string => (bound < pow2(width) ? ` and ${y} < ${formatModulus(bound)}` : '');
  const bothZeros = inputs.length > 1 ? [boundsOn(inputs, names, m + 1n), ...ranges] : ranges;
  return [
    ...exact,
    ...(exactLog2(m + 1n) === undefined || signedInputs
      ? []
      : over(congruent + below(m + 1n), ', with two codes for zero', bothZeros)),
    // Montgomery's method is often used without its last subtraction.
    ...(shift === undefined ? [] : over(congruent + below(2n * m), `, with a result below 2 * ${shown}`)),
  ];
}

function kindOf({ kind, family }: Form, factor: bigint, shift?: number): string {
  if (shift !== undefined) return kind.replace('a ', 'a Montgomery ');
  if (factor === 1n) return kind;
  return family?.name === 'reduce' ? `a multiplier by ${factor}` : `${kind} with the factor ${factor}`;
}

/** The k for which the factor is 2^-k, if there is a likely one. A narrow input alone is just multiplied. */
function montgomeryShift({ inputs, output, factor }: Hypothesis, m: bigint): number | undefined {
  const [widest, bits] = [Math.max(...inputs.map(({ nets }) => nets.length)), bitLength(m)];
  if (inputs.length === 1 && widest <= bits + 1) return undefined;
  const likely = [
    output.nets.length,
    widest - output.nets.length,
    widest,
    widest >> 1,
    ...times(2 * widest + 3, (k) => k),
  ];
  return likely.find((k) => k >= bits - 1 && mod(factor * pow2(k), m) === 1n);
}

const boundsOn = (inputs: readonly Port[], names: readonly string[], bound: bigint): string[] =>
  names
    .filter((_, i) => bound < pow2(inputs[i].nets.length))
    .map((name) => `${name} < ${formatModulus(bound)}`);

/** The ranges that inputs usually have, the widest first. */
function rangesOf(
  { inputs, signedInputs, factor }: Hypothesis,
  names: readonly string[],
  m: bigint,
  shift?: number,
): string[][] {
  const shown = shownModulus(m);
  const isWide = inputs.some(({ nets }) => nets.length > widthFor(m));
  const all = (): string[][] => {
    if (signedInputs && inputs.length > 1)
      return [[], ...[m - 1n, m / 2n].map((most) => names.map((name) => `-${most} <= ${name} <= ${most}`))];
    if (inputs.length > 1) return [...(isWide ? [[]] : []), boundsOn(inputs, names, m)];
    if (shift !== undefined) {
      const bound = `${shown} * 2^${signedInputs ? shift - 1 : shift}`;
      return [[], [`${signedInputs ? `-${bound} < ` : ''}${names[0]} < ${bound}`]];
    }
    return mod(factor, m) === 1n || signedInputs ? [[]] : [[], boundsOn(inputs, names, m)];
  };
  return [...new Map(all().map((where) => [where.join(), where])).values()];
}

function wired({ inputs, output, form }: Hypothesis, sizes: string): Finding['named'] {
  if (!form.family) return undefined;
  const { name, order } = form.family;
  const ports = order.map((at, i) => [order.length === 1 ? 'x' : 'ab'[i], inputs[at]] as const);
  return { text: `${name}:${sizes}`, wiring: new Map([...ports, ['y', output]]) };
}

function modularFamily(hypothesis: Hypothesis, m: bigint): Finding['named'] {
  const { inputs, form } = hypothesis;
  const widths = inputs.map(({ nets }) => nets.length);
  if (inputs.length === 1) return wired(hypothesis, `m=${formatModulus(m)},width=${widths[0]}`);
  if (form.family?.name === 'subtract' && m === pow2(widths[0] + 1)) return binaryFamily(hypothesis);
  return widths.every((width) => width >= widthFor(m))
    ? wired(hypothesis, `m=${formatModulus(m)}`)
    : undefined;
}

function binaryFamily(hypothesis: Hypothesis): Finding['named'] {
  const [a, b] = hypothesis.inputs.map(({ nets }) => nets.length);
  const needed = hypothesis.form.family?.name === 'multiply' ? 2 * a : a + 1;
  return a === b && hypothesis.output.nets.length >= needed ? wired(hypothesis, `width=${a}`) : undefined;
}
