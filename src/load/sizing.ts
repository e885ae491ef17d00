import { type Circuit, resolveParameters, type Settings } from '../circuit/circuit.ts';
import { bitLength, pow2, product } from '../rns/integers.ts';
import { formatModulus } from '../rns/notation.ts';
import type { Spec } from '../spec/spec.ts';
import { InputError } from '../support/errors.ts';
import { generalModuli, primeFrom } from './general-moduli.ts';
import { splitStages } from './stages.ts';
import { circuitValues } from './variables.ts';

type Given = ReadonlyMap<string, string>;

/** The parameters to add so that a circuit covers a range, or why there are none. */
export type Sizing = { readonly parameters: Given } | { readonly reason: string };

/** The one-value parameters that size a circuit, in the order in which they are tried. */
export const SIZE_PARAMETERS: readonly string[] = ['width', 'n', 'p', 'm'];

/** The modulus of every reducer that the user gives none, so that all do the same work. Those for 2^k±1 take it too. */
const COMMON_MODULUS = '17';
/** How far apart the legal values of a parameter may lie, as the primes do. */
const WIDEST_GAP = 100n;

/** Whether a spec is a sum of terms from binary to binary, such as a filter. Any moduli are its inner affair. */
export const isDatapath = ({ moduli = [], operands, outputs, memory = 0 }: Spec): boolean =>
  outputs.length === 1 &&
  moduli.length !== 1 &&
  operands.every(({ ports }) => ports.length === 1) &&
  (memory > 0 || operands.filter(({ range }) => range > 2n).length > 2);

/**
 * How many numbers a circuit tells apart: the product of its moduli, or without any its largest operand.
 * A reducer is judged by its input, and a datapath by its result.
 */
export function rangeOf(spec: Spec): bigint {
  const { moduli = [], operands, outputs } = spec;
  const descending = (ranges: bigint[]): bigint[] => ranges.sort((a, b) => Number(b - a));
  if (isDatapath(spec)) return pow2(outputs[0].width);
  if (moduli.length > 1 || (moduli.length === 1 && !isForward(spec))) return product(moduli);
  return descending(operands.map(({ range }) => range))[0] ?? 1n;
}

/** log2 of a range, rounded down to two decimals: 255·256·257 does not pass for 24 bits. */
export function bitsOf(range: bigint): number {
  const whole = bitLength(range) - 1;
  const fraction = Math.log2(Number((range << 40n) >> BigInt(whole))) - 40;
  return (100 * whole + Math.min(99, Math.floor(100 * fraction))) / 100;
}

const reach = (range: bigint): string => `${bitsOf(range)} bit${range === 2n ? '' : 's'} of range`;

/** A circuit with some parameters, as far as it is known without building it. */
function probe(circuit: Circuit, given: Given): { values: Settings; spec: Spec } | InputError {
  try {
    const values = resolveParameters(circuit, given);
    return { values, spec: circuit.spec(values) };
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Whether a spec turns one binary number into its residues. */
const isForward = ({ moduli = [], operands, outputs }: Spec): boolean =>
  operands.length === 1 && operands[0].ports.length === 1 && outputs.length === moduli.length;

/** The smallest member of a circuit's family with a range of 2^bits or more. What the user gave stays. */
export function sizeToRange(circuit: Circuit, typed: Given, bits: number): Sizing {
  const given = circuitValues(circuit, splitStages(typed).parameters);
  const free = (name: string): boolean => name in circuit.parameters && !given.has(name);
  const usual = probe(circuit, new Map());
  if (usual instanceof InputError) return { reason: usual.message };

  const converts = isForward(usual.spec) && free('width');
  const width: Given = new Map(converts ? [['width', String(bits)]] : []);
  const isReducer = converts && usual.spec.moduli?.length === 1;
  const attempt = (added: Given): Sizing => {
    const all = new Map([...given, ...added]);
    const sizing = isReducer ? undefined : search(circuit, all, bits, usual.values);
    if (sizing)
      return 'reason' in sizing ? sizing : { parameters: new Map([...sizing.parameters, ...added]) };
    const fixed = probe(circuit, all);
    if (fixed instanceof InputError) return { reason: fixed.message };
    const isChosen = ['moduli', ...SIZE_PARAMETERS].some((name) => given.has(name));
    if (isChosen || rangeOf(fixed.spec) >= pow2(bits)) return { parameters: added };
    return { reason: `its size is fixed, at ${reach(rangeOf(fixed.spec))}.` };
  };
  const common = isReducer && free('m') ? attempt(new Map([...width, ['m', COMMON_MODULUS]])) : undefined;
  return common && 'parameters' in common ? common : attempt(width);
}

/** Sets the first free parameter that the range depends on. Undefined if there is none. */
function search(circuit: Circuit, given: Given, bits: number, usual: Settings): Sizing | undefined {
  const target = pow2(bits);
  const tryText = (name: string, text: string) => probe(circuit, new Map([...given, [name, text]]));
  const free = (name: string): boolean => name in circuit.parameters && !given.has(name);

  // Where the moduli follow from the width, larger ones alone would not make the work any larger.
  const wider = free('width') && tryText('width', String(2 * Number(usual.width)));
  const follow =
    wider &&
    !(wider instanceof InputError) &&
    isDatapath(wider.spec) &&
    `${wider.values.moduli}` !== `${usual.moduli}`;
  if (free('moduli') && !follow && Array.isArray(usual.moduli) && usual.moduli.length > 0) {
    const texts = generalModuli(target, usual.moduli).map((set) => set.map(formatModulus).join(','));
    const tried = texts.map((text) => tryText('moduli', text));
    const fits = tried.findIndex((each) => !(each instanceof InputError) && rangeOf(each.spec) >= target);
    if (fits >= 0) return { parameters: new Map([['moduli', texts[fits]]]) };
    if (tried[0] instanceof InputError)
      return { reason: `it takes no usual set of this range: ${tried[0].message}` };
  }

  for (const name of SIZE_PARAMETERS.filter(free)) {
    if (typeof usual[name] !== 'number' && typeof usual[name] !== 'bigint') continue;
    // A modulus is a prime, since 2^n would leave the circuit nothing to do.
    const snap = (value: bigint): bigint => (name === 'm' ? primeFrom(value) : value);
    const rangeAt = (value: bigint): bigint | undefined => {
      const found = tryText(name, String(value));
      return found instanceof InputError ? undefined : rangeOf(found.spec);
    };
    const legalFrom = (first: bigint): { value: bigint; range: bigint } | undefined => {
      for (let value = snap(first); value <= snap(first) + WIDEST_GAP; value = snap(value + 1n)) {
        const range = rangeAt(value);
        if (range !== undefined) return { value, range };
      }
      return undefined;
    };
    const start = BigInt(usual[name] as number | bigint);
    const ranges = [legalFrom(1n)?.range, rangeAt(start), legalFrom(start + 2n)?.range];
    if (new Set(ranges.filter((range) => range !== undefined)).size < 2) continue;
    const sized = (value: bigint): Sizing => ({ parameters: new Map([[name, formatModulus(value)]]) });

    if (name === 'm' && rangeAt(start) === start) {
      const found = legalFrom(target);
      return found
        ? sized(found.value)
        : { reason: `it takes no prime above 2^${bits}: m is ${circuit.parameters.m.legal(usual)}.` };
    }
    // Bisects for the first value from which the next legal one is enough, or from which none is legal.
    let [low, high] = [1n, name === 'p' || name === 'm' ? target : BigInt(bits) + start];
    let most = 0n;
    while (low < high) {
      const middle = (low + high) / 2n;
      const found = legalFrom(middle);
      if (found ? found.range >= target : middle > start) high = middle;
      else [low, most] = [middle + 1n, found?.range ?? most];
    }
    const found = legalFrom(low);
    if (found && found.range >= target) return sized(found.value);
    return {
      reason: `it reaches only ${reach(found?.range ?? most)}: ${name} is ${circuit.parameters[name].legal(usual)}.`,
    };
  }
  return undefined;
}
