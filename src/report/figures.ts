import type { Values } from '../spec/spec.ts';

/** An integer with commas between its thousands. */
export function count(value: number | bigint | string): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A measured value: four significant digits, or all of its whole part. */
export function figure(value: number): string {
  return Math.abs(value) >= 1000 ? count(Math.round(value)) : String(Number(value.toPrecision(4)));
}

export function quantity(value: number, unit: string): string {
  return `${figure(value)} ${unit}`.trim();
}

/** A share that is not 0 or 1 never reads as if it were. */
export function percent(part: number, whole = 1): string {
  const share = whole === 0 ? 0 : (100 * part) / whole;
  if (share > 99.9 && share < 100) return '>99.9%';
  return `${share > 0 && share < 0.1 ? share.toPrecision(1) : share.toFixed(1)}%`;
}

export function plural(amount: number | string, noun: string): string {
  return `${count(amount)} ${noun}${String(amount) === '1' ? '' : 's'}`;
}

/** `a=1, b=2`. */
export function assignments(values: Values): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}=${value}`)
    .join(', ');
}

/** `clock zones` for `clockZones`. */
export const spaced = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

/** `a, b and c`. */
export const listed = (items: readonly string[]): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
