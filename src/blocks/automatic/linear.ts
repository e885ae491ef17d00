import { mod, signedDigits } from '../../rns/integers.ts';
import { formatModulus } from '../../rns/notation.ts';

/** A sum of named numbers times integers, that has not become hardware yet. */
export interface Linear {
  readonly weights: ReadonlyMap<string, bigint>;
  readonly constant: bigint;
}

export const variable = (name: string, constant = 0n): Linear => ({
  weights: new Map([[name, 1n]]),
  constant,
});
export const fixed = (constant: bigint): Linear => ({ weights: new Map(), constant });

/** The sum of some forms, each times a factor. */
export function combine(...parts: (readonly [factor: bigint, form: Linear])[]): Linear {
  const weights = new Map<string, bigint>();
  let constant = 0n;
  for (const [factor, form] of parts) {
    for (const [name, weight] of form.weights) weights.set(name, (weights.get(name) ?? 0n) + factor * weight);
    constant += factor * form.constant;
  }
  return { weights: new Map([...weights].filter(([, weight]) => weight !== 0n)), constant };
}

/** The same form modulo m, with every weight in 1..m-1. */
export function reduced({ weights, constant }: Linear, m: bigint): Linear {
  const entries = [...weights].map(([name, weight]): [string, bigint] => [name, mod(weight, m)]);
  return { weights: new Map(entries.filter(([, weight]) => weight !== 0n)), constant: mod(constant, m) };
}

/** `x2 - 2^8*x1 + 3`. Modulo `m`, each weight takes the sign that makes it simplest. */
export function formatLinear({ weights, constant }: Linear, m?: bigint): string {
  const parts = [...weights, ...(constant === 0n ? [] : [['', constant] as const])].map(([name, given]) => {
    const weight =
      m !== undefined && signedDigits(given - m).length < signedDigits(given).length ? given - m : given;
    const size = weight < 0n ? -weight : weight;
    const factor = size === 1n && name ? '' : grouped(size) + (name && '*');
    return `${weight < 0n ? '-' : '+'} ${factor}${name}`;
  });
  return parts.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
}

/** A positive constant as one factor: in powers of two where that is short. */
export function grouped(value: bigint): string {
  const digits = signedDigits(value).reverse();
  if (value < 8n || digits.length > 4 || (value < 1000n && digits.length > 2)) return formatModulus(value);
  const powers = digits.map(
    ({ shift, negative }) => `${negative ? '-' : '+'}${shift < 2 ? 2 ** shift : `2^${shift}`}`,
  );
  return digits.length === 1 ? powers[0].slice(1) : `(${powers.join('').slice(1)})`;
}
