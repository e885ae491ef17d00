import type { Builder } from '../../netlist/builder.ts';
import { isConstant, type Net, ONE, resize, type Word, ZERO } from '../../netlist/words.ts';
import { widthFor } from '../../rns/integers.ts';
import { specialForm } from '../../rns/moduli.ts';
import { type AdderOptions, type Addition, add } from '../adders/adders.ts';
import { addEndAround } from '../adders/end-around.ts';
import { reduceBelow, sumModulo } from '../reduction/residues.ts';
import { sumOf } from '../sums/bit-heap.ts';
import { type Columns, compress, type TreeStyle } from '../sums/compression.ts';
import type { Derivation, Step } from './derivation.ts';
import type { Linear } from './linear.ts';
import { placeSum, type WeightedWord } from './placement.ts';

/** A sum below this many times its modulus is corrected at once, with no folding. */
const SMALL_MULTIPLE = 8n;

/** Turns the steps of a derivation into gates, a block for each. */
export class Realisation {
  private readonly words: Map<string, Word>;
  private done = 0;

  constructor(
    private readonly c: Builder,
    private readonly derivation: Derivation,
    inputs: Iterable<readonly [string, Word]>,
    private readonly options: AdderOptions & { readonly tree: TreeStyle },
  ) {
    this.words = new Map(inputs);
  }

  bind(name: string, word: Word): void {
    this.words.set(name, word);
  }

  /** The low `width` bits of a form. Wiring, where its words do not overlap. */
  binary(form: Linear, width: number, blockName = 'sum'): Word {
    const { c, derivation } = this;
    while ([...form.weights.keys()].some((name) => !this.words.has(name)))
      this.build(derivation.steps[this.done++]);
    return c.block(blockName, () => this.plainSum(form, width));
  }

  private build(step: Step): void {
    const { word, borrow } = this.c.block(step.name, () => this.residue(step));
    this.words.set(step.name, this.c.label(step.name, word));
    if (step.borrow) this.words.set(step.borrow, [borrow ?? ZERO]);
  }

  private residue({ sum, modulus, borrow }: Step): { word: Word; borrow?: Net } {
    const { c, options } = this;
    const form = specialForm(modulus);
    if (form?.offset === 0) return { word: this.plainSum(sum, form.n) };
    if (form?.offset !== -1) return { word: this.anyResidue(sum, modulus) };

    const { columns, canBeAllOnes } = placeSum(c, this.wordsOf(sum), sum.constant, {
      width: form.n,
      wraps: true,
    });
    const [a, b] = c.block('tree', () => twoRows(compress(c, columns, this.options.tree, true)));
    return c.block('cpa', () => {
      if (canBeAllOnes) return { word: c.and(addEndAround(c, a, b, options), c.not(c.all([...a, ...b]))) };
      if (b.every((net) => net === ZERO)) return { word: a };
      if (!borrow) return { word: addEndAround(c, a, b, options) };
      // (a + b) mod 2^n-1 is a + b + 1, less 1 unless that carries out.
      const total = addFromFirstCarry(c, a, b, ONE, options);
      return { word: total.sum, borrow: c.not(total.carry) };
    });
  }

  private anyResidue(sum: Linear, modulus: bigint): Word {
    const { c, options } = this;
    const terms = this.wordsOf(sum).map(({ word, weight, range }) => ({ word, times: weight, below: range }));
    const below = terms.reduce((most, term) => most + (term.below - 1n) * term.times, sum.constant + 1n);
    if (specialForm(modulus) || below > SMALL_MULTIPLE * modulus)
      return sumModulo(c, terms, modulus, { ...options, plus: sum.constant });
    const total = c.block('sum', () => sumOf(c, terms, { ...options, plus: sum.constant }));
    return resize(reduceBelow(c, total, below, modulus, options), widthFor(modulus));
  }

  private plainSum(form: Linear, width: number): Word {
    const { c } = this;
    const { columns } = placeSum(c, this.wordsOf(form), form.constant, { width, wraps: false });
    // The lowest column that needs adding can hand one bit to the adder's carry input.
    const first = columns.findIndex(({ length }) => length > 1);
    if (first < 0) return twoRows(columns)[0];
    const carryIn = columns[first].length > 2 ? (columns[first].shift() as Net) : ZERO;
    const [a, b] = c.block('tree', () =>
      twoRows(compress(c, columns.slice(first), this.options.tree, false)),
    );
    const high = c.block('cpa', () => addFromFirstCarry(c, a, b, carryIn, this.options).sum);
    return [...twoRows(columns.slice(0, first))[0], ...high];
  }

  private wordsOf({ weights }: Linear): WeightedWord[] {
    return [...weights].map(([name, weight]) => ({
      word: this.words.get(name) as Word,
      weight,
      range: this.derivation.ranges.get(name) as bigint,
    }));
  }
}

const twoRows = (columns: Columns): Word[] => [0, 1].map((row) => columns.map((bits) => bits[row] ?? ZERO));

/** As `add`, but low columns through which a constant carry passes unchanged get no gates. */
function addFromFirstCarry(c: Builder, a: Word, b: Word, carryIn: Net, options: AdderOptions): Addition {
  const low: Net[] = [];
  for (let i = 0; isConstant(carryIn) && (a[i] === carryIn || b[i] === carryIn); i++)
    low.push(a[i] === carryIn ? b[i] : a[i]);
  const { sum, carry } = add(c, a.slice(low.length), b.slice(low.length), { ...options, carryIn });
  return { sum: [...low, ...sum], carry };
}
