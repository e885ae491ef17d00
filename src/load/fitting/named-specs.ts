import { type Circuit, resolveParameters } from '../../circuit/circuit.ts';
import { integer, moduli, modulus } from '../../circuit/parameters.ts';
import * as specs from '../../spec/families.ts';
import type { Spec } from '../../spec/spec.ts';
import { InputError } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { didYouMean } from '../../support/suggest.ts';
import { circuitValues, withValues } from '../variables.ts';

/** What a user's netlist can be held to: a family's spec, or that of any circuit. */
export interface SpecSource {
  readonly parameterNames: readonly string[];
  /** `inputBits` is the width of the netlist's widest input, and `variables` are its parameters. */
  make(given: ReadonlyMap<string, string>, inputBits: number, variables?: ReadonlyMap<string, bigint>): Spec;
}

interface Sizes {
  readonly moduli: readonly bigint[];
  readonly m: bigint;
  readonly width: number;
}
type Size = keyof Sizes;

const PARAMETERS = {
  moduli: moduli({ default: [], minLength: 1 }),
  m: modulus({ default: 2n }),
  width: integer({ about: 'the bits of a binary input', default: 1, min: 1, max: LIMITS.wordBits }),
};
const EXAMPLES = { moduli: 'moduli=7,8,9', m: 'm=7', width: 'width=8' };

interface Family {
  /** The name first, then the others that people use. */
  readonly names: readonly string[];
  /** Exactly one of these must be given. */
  readonly sizedBy: readonly Size[];
  /** Whether it also takes `width`, which is by default that of the netlist's input. */
  readonly takesWidth?: boolean;
  make(sizes: Sizes): Spec;
}

const arithmetic = (
  names: string[],
  modular: (m: bigint) => Spec,
  plain: (width: number) => Spec,
): Family => ({
  names,
  sizedBy: ['m', 'width'],
  make: ({ m, width }) => (m ? modular(m) : plain(width)),
});

const FAMILIES: readonly Family[] = [
  { names: ['reverse'], sizedBy: ['moduli'], make: (sizes) => specs.reverse(sizes.moduli) },
  {
    names: ['forward'],
    sizedBy: ['moduli', 'm'],
    takesWidth: true,
    make: (sizes) =>
      sizes.m ? specs.reduce(sizes.m, sizes.width) : specs.forward(sizes.moduli, sizes.width),
  },
  {
    names: ['reduce', 'reduction', 'reducer', 'mod'],
    sizedBy: ['m'],
    takesWidth: true,
    make: ({ m, width }) => specs.reduce(m, width),
  },
  arithmetic(['add', 'adder'], specs.addModulo, specs.add),
  arithmetic(['subtract', 'subtractor', 'sub'], specs.subtractModulo, specs.subtract),
  arithmetic(['multiply', 'multiplier', 'mul'], specs.multiplyModulo, specs.multiply),
  {
    names: ['compare', 'comparator', 'comparison'],
    sizedBy: ['moduli', 'width'],
    make: (sizes) => specs.compare(sizes.moduli ?? sizes.width),
  },
  { names: ['sign'], sizedBy: ['moduli'], make: (sizes) => specs.sign(sizes.moduli) },
  { names: ['overflow'], sizedBy: ['moduli'], make: (sizes) => specs.overflow(sizes.moduli) },
];

/** The spec of a family, such as `reverse`. */
export function familySpec(name: string): SpecSource {
  const family = FAMILIES.find(({ names }) => names.includes(name.toLowerCase()));
  if (!family) {
    const known = FAMILIES.map(({ names }) => names[0]);
    throw new InputError(
      `there is no spec ${name}. Use ${known.join(', ')}, a circuit's id, an expression or auto.${didYouMean(name, [...known, 'auto'])}`,
    );
  }
  const parameterNames: readonly Size[] = family.takesWidth ? [...family.sizedBy, 'width'] : family.sizedBy;
  return {
    parameterNames,
    make(given, inputBits, variables) {
      const texts = new Map(
        [...withValues(given, parameterNames, variables)].map(([key, text]) => [key.toLowerCase(), text]),
      );
      const stray = [...texts.keys()].find((key) => !parameterNames.includes(key as Size));
      if (stray !== undefined)
        throw new InputError(
          `the spec ${name} has no parameter ${stray}. It takes ${parameterNames.join(', ')} and latency.`,
        );
      if (family.sizedBy.filter((size) => texts.has(size)).length !== 1) {
        const forms = family.sizedBy.map((size) => `${name}:${EXAMPLES[size]}`);
        throw new InputError(`the spec ${name} needs one size. Write it like ${forms.join(' or ')}.`);
      }
      const sizes = [...texts].map(([key, text]) => [key, PARAMETERS[key as Size].parse(text, key, {})]);
      return family.make({ width: inputBits, ...Object.fromEntries(sizes) });
    },
  };
}

export function circuitSpec(circuit: Circuit): SpecSource {
  return {
    parameterNames: Object.keys(circuit.parameters),
    make: (given, _, variables) =>
      circuit.spec(resolveParameters(circuit, circuitValues(circuit, given, variables))),
  };
}
