import { constant, type Net, type Word } from '../../netlist/words.ts';
import { inverse, product, widthFor } from '../../rns/integers.ts';
import { compare as compareWords } from '../adders/comparators.ts';
import { Derivation, type Digit, type Plan } from './derivation.ts';
import { combine, fixed, formatLinear, type Linear } from './linear.ts';
import { type Candidate, guessSize, searchPlans } from './plan-search.ts';
import { Realisation } from './realise.ts';
import type { AutoOptions, Derived } from './search.ts';
import type { Workshop } from './workshop.ts';

const widthsOf = (moduli: readonly bigint[]): number[] => moduli.map(widthFor);

/** A derivation over the residues x1, x2... Adding half the range first turns signed numbers into ordered ones. */
function start(
  moduli: readonly bigint[],
  shifted = false,
): { derivation: Derivation; residues: Linear[]; shift: bigint } {
  const derivation = new Derivation();
  const shift = shifted ? product(moduli) / 2n : 0n;
  const residues = moduli.map((m, i) => combine([1n, derivation.input(`x${i + 1}`, m)], [1n, fixed(shift)]));
  return { derivation, residues, shift };
}

function realise(shop: Workshop, derivation: Derivation, residues: readonly Word[]): Realisation {
  return new Realisation(
    shop,
    derivation,
    residues.map((word, i) => [`x${i + 1}`, word] as const),
  );
}

/** The digits side by side: such words are in the same order as their numbers. */
function digitWord(hardware: Realisation, digits: readonly Digit[]): Word {
  return digits.flatMap(({ form, radix }) => hardware.binary(form, widthFor(radix), 'digit'));
}

const listDigits = (digits: readonly Digit[]): string =>
  `(${digits
    .map(({ form }) => formatLinear(form))
    .reverse()
    .join(', ')})`;

/** Whether the number with these digits lies in the upper half of its range. */
function upperHalf(digits: readonly Digit[]): {
  equation: string;
  build(shop: Workshop, hardware: Realisation): Net;
} {
  let rest = (product(digits.map(({ radix }) => radix)) + 1n) / 2n;
  const half = digits.map(({ radix }) => {
    const digit = rest % radix;
    rest /= radix;
    return digit;
  });
  const bound = half.flatMap((digit, i) => constant(digit, widthFor(digits[i].radix)));
  return {
    equation: `negative = ${listDigits(digits)} >= (${half.toReversed().join(', ')}), digit by digit`,
    build(shop, hardware) {
      const { c } = shop;
      const word = digitWord(hardware, digits);
      return c.block('compare', () => c.not(compareWords(c, bound, word, { adder: shop.adder() }).gt));
    },
  };
}

export function reverse(moduli: readonly bigint[], options: AutoOptions): Derived {
  const width = widthFor(product(moduli));
  return searchPlans(moduli, widthsOf(moduli), options, true, (plan): Candidate => {
    const { derivation, residues, shift } = start(moduli, options.signed);
    const x = combine([1n, derivation.convert(plan, residues, moduli).value], [-1n, fixed(shift)]);
    return {
      size: guessSize(derivation),
      equations: [...derivation.equations(), `x = ${formatLinear(x)}`],
      build: (shop, words) => [realise(shop, derivation, words).binary(x, width)],
    };
  });
}

export function compare(moduli: readonly bigint[], options: AutoOptions): Derived {
  return searchPlans(moduli, widthsOf([...moduli, ...moduli]), options, false, (plan): Candidate => {
    const { derivation, residues } = start(moduli, options.signed);
    const { digits } = derivation.convert(plan, residues, moduli);
    return {
      size: guessSize(derivation),
      equations: [
        ...derivation.equations(),
        `gt and eq compare ${listDigits(digits)} for x = a and x = b, digit by digit`,
      ],
      build(shop, words) {
        const { c } = shop;
        const [a, b] = ['a', 'b'].map((name, i) => {
          const own = words.slice(i * moduli.length, (i + 1) * moduli.length);
          return c.block(`digits-${name}`, () => digitWord(realise(shop, derivation, own), digits));
        });
        const { gt, eq } = c.block('compare', () => compareWords(c, a, b, { adder: shop.adder() }));
        return [[gt], [eq]];
      },
    };
  });
}

export function sign(moduli: readonly bigint[], options: AutoOptions): Derived {
  return searchPlans(moduli, widthsOf(moduli), options, false, (plan): Candidate => {
    const { derivation, residues } = start(moduli);
    const negative = upperHalf(derivation.convert(plan, residues, moduli).digits);
    return {
      size: guessSize(derivation),
      equations: [...derivation.equations(), negative.equation],
      build: (shop, words) => [[negative.build(shop, realise(shop, derivation, words))]],
    };
  });
}

export function scale(moduli: readonly bigint[], divisor: bigint, options: AutoOptions): Derived {
  const lost = moduli.indexOf(divisor);
  const kept = moduli.toSpliced(lost, 1);
  return searchPlans(kept, widthsOf(moduli), options, !options.signed, (plan: Plan): Candidate => {
    const { derivation, residues } = start(moduli);
    // X less its residue divides exactly, in every other channel. The lost channel is rebuilt from those.
    const quotients = residues.toSpliced(lost, 1).map((residue, i) => {
      const factor = inverse(divisor, kept[i]);
      return derivation.reduce('q', combine([factor, residue], [-factor, residues[lost]]), kept[i]);
    });
    const { value, digits } = derivation.convert(plan, quotients, kept);
    const negative = options.signed
      ? upperHalf([{ form: residues[lost], radix: divisor }, ...digits])
      : undefined;
    const quotient = negative
      ? combine([1n, value], [-product(kept), derivation.input('negative', 2n)])
      : value;
    const results = quotients.toSpliced(lost, 0, derivation.reduce('e', quotient, divisor));
    const outputs = results.map((form, i) => `y${i + 1} = ${formatLinear(form)}`).join(', ');
    return {
      size: guessSize(derivation),
      equations: [...derivation.equations(), ...(negative ? [negative.equation] : []), outputs],
      build(shop, words) {
        const hardware = realise(shop, derivation, words);
        if (negative) hardware.bind('negative', [negative.build(shop, hardware)]);
        return results.map((form, i) => hardware.binary(form, widthFor(moduli[i]), 'result'));
      },
    };
  });
}
