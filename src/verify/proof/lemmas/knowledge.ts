import type { Literal } from '../../../netlist/logic/logic.ts';
import { pow2 } from '../../../rns/integers.ts';
import type { Budget } from '../budget.ts';
import { type Node, nodeOf } from '../graph.ts';
import { greatest, least } from '../integers/arithmetic.ts';
import { type Effort, findModel, type Model } from '../integers/cases.ts';
import {
  CONSTANT,
  combined,
  denials,
  type Fact,
  factorsOf,
  isZero,
  type Monomial,
  monomialOf,
  multiplied,
  nodesOf,
  numberOf,
  type Sum,
} from '../integers/polynomial.ts';
import type { Found } from '../integers/search.ts';

const MOST_FREE_STEPS = 100;
const MOST_MULTIPLIED = 100_000;

/** What has been proved of a word, for every valid input. */
export interface Word {
  readonly bits: readonly Literal[];
  low: bigint;
  high: bigint;
  /** About the word alone. */
  readonly limits: Fact[];
  /** They tie it to earlier words. */
  readonly equations: Fact[];
}

/** Facts that come with the spec, not from the circuit. */
export interface Given {
  /** They hold for every valid input. */
  readonly assumed: readonly Fact[];
  /** Bounds on the products that it forms. */
  readonly products: readonly Fact[];
}

/** The facts that have been proved so far, and questions that are put to those near a claim. */
export class Knowledge {
  readonly places = new Map<Node, { bits: readonly Literal[]; index: number; word: Word }>();
  private readonly owners = new Map<Node, Word>();
  private readonly products: ReadonlySet<Monomial>;

  constructor(
    private readonly given: Given,
    /** An unknown that nothing else uses. */
    readonly freshBit: () => Literal,
    readonly budget: Budget,
  ) {
    this.products = new Set(given.products.flatMap(({ sum }) => [...sum.keys()]));
  }

  /** A word of which nothing is known yet. */
  add(bits: readonly Literal[]): Word {
    const word: Word = { bits, low: 0n, high: pow2(bits.length) - 1n, limits: [], equations: [] };
    for (const [index, node] of bits.map(nodeOf).entries()) {
      if (node > 0 && !this.places.has(node)) this.places.set(node, { bits, index, word });
      this.own(node, word);
    }
    return word;
  }

  /** Has the facts of a word come along wherever a node is spoken of. */
  own(node: Node, word: Word): void {
    if (!this.owners.has(node)) this.owners.set(node, word);
  }

  narrow(word: Word, { low, high }: { low: bigint; high: bigint }): void {
    [word.low, word.high] = [greatest(word.low, low), least(word.high, high)];
  }

  /** Bounds on a sum from those of the words in it, each word on its own. */
  rangeOf(sum: Sum): { low: bigint; high: bigint } {
    this.budget.spend(50 * sum.size);
    return { low: -this.mostOf(combined([[-1n, sum]])), high: this.mostOf(sum) };
  }

  /**
   * Where some inputs multiply a whole word, as Booth's selects do a hard multiple, the equations of that word times
   * those inputs. What is 0 stays so when it is multiplied.
   */
  multiplesFor(facts: readonly Fact[], isInput: (node: Node) => boolean): Fact[] {
    const cofactors = new Map<Word, Set<Monomial>>();
    for (const monomial of facts.flatMap(({ sum }) => [...sum.keys()])) {
      const factors = factorsOf(monomial);
      const [node, ...others] = factors.filter((each) => !isInput(each));
      const word = factors.length > 1 && others.length === 0 ? this.owners.get(node) : undefined;
      if (word && word.bits.length > 1)
        cofactors.getOrInsert(word, new Set()).add(monomialOf(factors.filter(isInput)));
    }
    return [...cofactors].flatMap(([{ equations }, monomials]) =>
      equations
        .filter(
          ({ low, high, sum }) => low === 0n && high === 0n && sum.size * monomials.size < MOST_MULTIPLIED,
        )
        .flatMap(({ sum, modulus }) =>
          [...monomials].map((monomial) => isZero(multiplied(sum, new Map([[monomial, 1n]])), modulus)),
        ),
    );
  }

  /** Tries a claim on ever more of the circuit. Returns `impossible` if no case denies it, else the last that seemed to. */
  refute(claim: Fact, beside: readonly Fact[], depths: readonly number[], effort: Effort): Found<Model> {
    for (const denial of denials(claim)) {
      let [found, known]: [Found<Model>, number] = ['unknown', -1];
      for (const depth of depths) {
        const near = this.near(denial, beside, depth);
        if (near.length > known) found = this.modelOf([denial, ...beside, ...near], effort);
        if (found === 'impossible') break;
        known = near.length;
      }
      if (found !== 'impossible') return found;
    }
    return 'impossible';
  }

  private modelOf(facts: readonly Fact[], effort: Effort): Found<Model> {
    return findModel(facts, effort, { places: this.places, products: this.products, budget: this.budget });
  }

  /** What is known of the words in a claim, with the equations of those up to `depth` steps behind it. */
  private near(claim: Fact, beside: readonly Fact[], depth: number): Fact[] {
    const found: Fact[] = [];
    const [nodes, words] = [new Set<Node>(), new Set<Word>()];
    let hasProducts = false;
    const level: Word[] = [];
    const follow = ({ sum }: Fact): void => {
      for (const monomial of sum.keys())
        hasProducts ||= typeof monomial === 'string' && this.products.has(monomial);
      for (const node of nodesOf(sum)) {
        nodes.add(node);
        const word = this.owners.get(node);
        if (!word || words.has(word)) continue;
        words.add(word);
        const { bits, low, high } = word;
        if (low > 0n || high < pow2(bits.length) - 1n) found.push({ sum: numberOf(bits), low, high });
        word.limits.forEach(take);
        // A single gate is no step back.
        if (bits.length === 1 && depth > 0 && words.size < MOST_FREE_STEPS) word.equations.forEach(take);
        else level.push(word);
      }
    };
    const take = (fact: Fact): void => {
      found.push(fact);
      follow(fact);
    };
    follow(claim);
    let next = level.splice(0);
    // What stands beside the claim counts as one step behind it.
    beside.forEach(follow);
    for (let step = 0; step < depth && next.length + level.length > 0; step++) {
      for (const word of next) word.equations.forEach(take);
      next = level.splice(0);
    }
    const { assumed, products } = this.given;
    if (assumed.some(({ sum }) => [...nodesOf(sum)].some((node) => nodes.has(node)))) assumed.forEach(take);
    return hasProducts ? [...found, ...products] : found;
  }

  private mostOf(sum: Sum): bigint {
    let most = 0n;
    const weights = new Map<Word, bigint[]>();
    for (const [monomial, weight] of sum) {
      const place = typeof monomial === 'number' ? this.places.get(monomial) : undefined;
      if (!place) {
        if (monomial === CONSTANT || weight > 0n) most += weight;
        continue;
      }
      const { word, index } = place;
      const own = weights.get(word) ?? word.bits.map(() => 0n);
      weights.set(word, own);
      own[index] = word.bits[index] & 1 ? -weight : weight;
      if (word.bits[index] & 1) most += weight;
    }
    for (const [word, own] of weights) most += mostOver(own, word);
    return most;
  }
}

/**
 * The greatest weighted sum of the bits of a number between two bounds. For the low bits so far, `best` has that with
 * no bound, with the lower, with the upper, and with both: a bound holds only while the bits above equal its own.
 */
function mostOver(weights: readonly bigint[], { low, high }: Word): bigint {
  let best: (bigint | undefined)[] = [0n, 0n, 0n, 0n];
  for (const [i, weight] of weights.entries()) {
    const [floor, ceiling] = [low, high].map((bound) => Number((bound >> BigInt(i)) & 1n));
    const below = best;
    best = below.map((_, held) => {
      let most: bigint | undefined;
      for (let bit = held & 1 ? floor : 0; bit <= (held & 2 ? ceiling : 1); bit++) {
        const rest = below[held & ((bit === floor ? 1 : 0) | (bit === ceiling ? 2 : 0))];
        if (rest !== undefined)
          most = greatest(most ?? rest + BigInt(bit) * weight, rest + BigInt(bit) * weight);
      }
      return most;
    });
  }
  return best[3] ?? 0n;
}
