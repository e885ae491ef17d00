import { gcd, inverse } from '../../../rns/integers.ts';
import type { Budget } from '../budget.ts';
import { centred, magnitude } from './arithmetic.ts';
import {
  CONSTANT,
  type Fact,
  factorsOf,
  isZero,
  type Monomial,
  type Polynomial,
  type Sum,
} from './polynomial.ts';

const WORK_FOR_A_TERM = 15;

/**
 * Sums that are multiples of m, in echelon form by their earliest monomials. Adding multiples of those keeps a sum's
 * remainder. It moves a claim from the inputs towards the outputs, and what is left of it needs only the last few words.
 */
export class Congruences {
  /** By its earliest monomial, whose weight divides m. */
  private readonly rows = new Map<Monomial, Sum>();
  private readonly places = new Map<Monomial, number>();

  constructor(
    private readonly modulus: bigint,
    private readonly budget: Budget,
  ) {}

  /** Passes over a fact that is no congruence modulo m. */
  add({ sum, low, high, modulus = 0n }: Fact): void {
    if (low !== 0n || high !== 0n || modulus % this.modulus !== 0n) return;
    const rest = this.reduced(sum);
    const first = this.earliestOf(rest);
    if (first === undefined) return;
    const weight = rest.get(first) as bigint;
    const divisor = gcd(magnitude(weight), this.modulus);
    const rival = this.rows.get(first);
    if (rival && (rival.get(first) as bigint) <= divisor) return;
    const period = this.modulus / divisor;
    this.rows.set(first, this.addTo(new Map(), inverse(weight / divisor, period), rest));
    if (rival) this.add(isZero(rival));
    // The multiple that clears the first weight says something of the later ones (Howell).
    if (divisor > 1n) this.add(isZero(this.addTo(new Map(), period, rest)));
  }

  /** A congruent sum whose earliest monomial is as late as it can be. */
  reduced(sum: Sum): Polynomial {
    const rest = this.addTo(new Map(), 1n, sum);
    for (let first = this.earliestOf(rest); first !== undefined; first = this.earliestOf(rest)) {
      const row = this.rows.get(first);
      const [weight, pivot] = [rest.get(first) as bigint, row?.get(first) ?? this.modulus];
      if (!row || weight % pivot !== 0n) break;
      this.addTo(rest, -weight / pivot, row);
    }
    return rest;
  }

  private addTo(total: Polynomial, factor: bigint, sum: Sum): Polynomial {
    for (const [monomial, weight] of sum) {
      const residue = centred((total.get(monomial) ?? 0n) + factor * weight, this.modulus);
      if (residue === 0n) total.delete(monomial);
      else total.set(monomial, residue);
    }
    this.budget.spend(WORK_FOR_A_TERM * sum.size + total.size);
    return total;
  }

  private earliestOf(sum: Sum): Monomial | undefined {
    let [first, least]: [Monomial | undefined, number] = [undefined, Infinity];
    for (const monomial of sum.keys()) {
      if (monomial === CONSTANT) continue;
      // By the latest factor, and of equals the one that was seen first.
      const place = this.places.getOrInsertComputed(
        monomial,
        () => Math.max(...factorsOf(monomial)) * 2 ** 22 + (this.places.size % 2 ** 22),
      );
      if (place < least) [first, least] = [monomial, place];
    }
    return first;
  }
}
