import { operationDelay, type Report } from '../measure/measure.ts';

/** The figures that designs are ranked by. Less is better. */
export const COSTS = ['area', 'delay', 'energy', 'areaDelay', 'energyDelay'] as const;
export type Cost = (typeof COSTS)[number];
export type Costs = Readonly<Record<Cost, number>>;

/** The costs that are measured; the others are their products. */
export const BASIC_COSTS = ['area', 'delay', 'energy'] as const satisfies readonly Cost[];
export type BasicCost = (typeof BASIC_COSTS)[number];

/** The costs that grow in step with the range, so that they can be shared among its bits. */
export const PER_BIT_COSTS = ['area', 'energy'] as const satisfies readonly Cost[];
export type PerBitCost = (typeof PER_BIT_COSTS)[number];

/** Any column of a comparison. A ratio sorts as its cost does. */
export const SORT_KEYS = [
  'design',
  'moduli',
  'range',
  'check',
  'latency',
  'area',
  'delay',
  'energy',
  'area-delay',
  'energy-delay',
  'area-per-bit',
  'energy-per-bit',
  'pareto',
] as const;
export type SortKey = (typeof SORT_KEYS)[number];

export const isWrong = (report: Report): boolean => report.verification?.status === 'failed';

/** The delay is that of a whole operation. A cost that could not be measured is infinite, and so wins nothing. */
export function costsOf({ area, timing, power, clocking, products }: Report): Costs {
  return {
    area: area?.total ?? Infinity,
    delay: timing ? operationDelay(timing, clocking) : Infinity,
    energy: power?.energy ?? Infinity,
    areaDelay: products?.areaDelay ?? Infinity,
    energyDelay: products?.energyDelay ?? Infinity,
  };
}

/** The items that no other beats: none is as good in every one of `figures`, and better in one. */
export function paretoFront<T>(items: readonly T[], figures: (item: T) => readonly number[]): T[] {
  const points = items.map(figures);
  const beats = (a: readonly number[], b: readonly number[]): boolean =>
    a.every((value, i) => value <= b[i]) && a.some((value, i) => value < b[i]);
  return items.filter((_, i) => !points.some((other) => beats(other, points[i])));
}
