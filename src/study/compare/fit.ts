import { BigNumber } from 'bignumber.js';
import { sum, times } from '../../support/lists.ts';

/** A cost as a formula in a size. */
export interface Formula {
  /** Such as `3n⌈log₂n⌉ + 4n - 2`. */
  readonly formula: string;
  readonly terms: readonly { readonly term: TermName; readonly coefficient: number }[];
  /** Whether it gives the measured figure at every size. */
  readonly exact: boolean;
  /** The largest error of the formula as printed, as a share of the measured figure. */
  readonly error: number;
}

export type Point = readonly [size: number, cost: number];

const ceilLog2 = (n: number): number => Math.ceil(Math.log2(n));

/** The fastest growing first. */
const TERMS = {
  'n^3': { at: (n) => n ** 3, shown: '#³' },
  'n^2': { at: (n) => n ** 2, shown: '#²' },
  'n ceil(log2 n)': { at: (n) => n * ceilLog2(n), shown: '#⌈log₂#⌉' },
  'n log2 n': { at: (n) => n * Math.log2(n), shown: '# log₂#' },
  n: { at: (n) => n, shown: '#' },
  'ceil(log2 n)': { at: ceilLog2, shown: '⌈log₂#⌉' },
  'log2 n': { at: Math.log2, shown: 'log₂#' },
  '1': { at: () => 1, shown: '' },
} satisfies Record<string, { at(n: number): number; shown: string }>;
type TermName = keyof typeof TERMS;

/** The forms that are tried, the simplest first. */
const FORMS: readonly (readonly TermName[])[] = [
  ['1'],
  ['n'],
  ['n', '1'],
  ['log2 n', '1'],
  ['ceil(log2 n)', '1'],
  ['n log2 n', 'n'],
  ['n^2', 'n'],
  ['n', 'ceil(log2 n)', '1'],
  ['n log2 n', 'n', '1'],
  ['n ceil(log2 n)', 'n', '1'],
  ['n^2', 'n', '1'],
  ['n ceil(log2 n)', 'n', 'ceil(log2 n)', '1'],
  ['n^2', 'n ceil(log2 n)', 'n', '1'],
  ['n^3', 'n^2', 'n', '1'],
];

/** A form with one more term must leave at most this share of the error, or it only follows the noise. Growing faster than n counts as half a term. */
const GAIN_OF_A_TERM = 0.5;
/** An error that is too small for another term to be worth it. */
const CLOSE_ENOUGH = 0.01;

/**
 * The simplest formula that is exact at every point, else the one that fits best for its length.
 * It has fewer terms than there are points, so that being exact means something. Undefined for under three.
 */
export function fitFormula(points: readonly Point[], variable = 'n'): Formula | undefined {
  if (points.length < 3 || points.some(([size, cost]) => size < 1 || cost === Infinity)) return undefined;
  // Over few steps of ⌈log n⌉, a term in it could single out one point, and fit it by chance.
  const steps = new Set(points.map(([size]) => ceilLog2(size))).size;
  const isTold = (form: readonly TermName[]): boolean =>
    form.length < points.length &&
    (steps >= Math.min(3, form.length) || !form.some((term) => term.includes('ceil')));
  const fits = FORMS.filter(isTold).flatMap((form) => {
    const solved = leastSquares(points, form);
    if (!solved) return [];
    const exact = formulaOf(
      points,
      form,
      solved.map((value) => Number(value.toFixed(4))),
      variable,
    );
    if (exact.exact) return [exact];
    const rounded = solved.map((value) => Number(value.toPrecision(4)));
    return form.length > 3 || solved[0] < 0 ? [] : [formulaOf(points, form, rounded, variable)];
  });
  const score = ({ error, terms }: Formula): number =>
    Math.max(error, CLOSE_ENOUGH) /
    GAIN_OF_A_TERM ** (terms.length + (terms.some(({ term }) => /^n./.test(term)) ? 0.5 : 0));
  return fits.find(({ exact }) => exact) ?? fits.sort((a, b) => score(a) - score(b) || a.error - b.error)[0];
}

function formulaOf(
  points: readonly Point[],
  form: readonly TermName[],
  coefficients: number[],
  variable: string,
): Formula {
  const terms = form
    .map((term, i) => ({ term, coefficient: coefficients[i] }))
    .filter(({ coefficient }) => coefficient);
  // In decimal arithmetic, since 0.1n + 0.2 must count as exact.
  const errors = points.map(([size, cost]) =>
    BigNumber.sum(
      -cost,
      ...terms.map(({ term, coefficient }) => BigNumber(coefficient).times(TERMS[term].at(size))),
    )
      .abs()
      .div(cost || 1)
      .toNumber(),
  );
  const pieces = terms.map(({ term, coefficient }) => {
    const shown = TERMS[term].shown.replaceAll('#', variable);
    const factor = Math.abs(coefficient) === 1 && shown ? '' : String(Math.abs(coefficient));
    const isWord = /^[a-z]{2}/i.test(shown);
    return `${coefficient < 0 ? '-' : '+'} ${factor}${factor && isWord ? ' ' : ''}${shown}`;
  });
  const error = Number(Math.max(...errors).toPrecision(3));
  const formula = pieces.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
  return { formula, terms, exact: error === 0, error };
}

/** Minimises the relative errors, by Gram-Schmidt. Undefined if the points cannot tell the terms apart. */
function leastSquares(points: readonly Point[], form: readonly TermName[]): number[] | undefined {
  const dot = (a: readonly number[], b: readonly number[]): number => sum(a.map((value, i) => value * b[i]));
  const columns = [
    ...form.map((term) => points.map(([size, cost]) => TERMS[term].at(size) / (cost || 1))),
    points.map(([, cost]) => (cost ? 1 : 0)),
  ];
  const norms = columns.map((column) => dot(column, column));
  const shares = times(form.length, (): number[] => []);
  for (let i = 0; i < form.length; i++) {
    const norm = dot(columns[i], columns[i]);
    if (norm <= norms[i] * 1e-20) return undefined;
    for (let j = i + 1; j <= form.length; j++) {
      shares[i][j] = dot(columns[i], columns[j]) / norm;
      columns[j] = columns[j].map((value, row) => value - shares[i][j] * columns[i][row]);
    }
  }
  const solved: number[] = [];
  for (let i = form.length - 1; i >= 0; i--) {
    solved.unshift(shares[i][form.length] - dot(solved, shares[i].slice(i + 1)));
  }
  return solved;
}
