import { type Word, ZERO } from '../../netlist/words.ts';
import { specialForm } from '../../rns/moduli.ts';
import type { Derivation, Step } from './derivation.ts';
import type { Linear } from './linear.ts';
import { residueOf } from './operators/residue.ts';
import { type Sum, sumEndAround, sumModuloPower } from './operators/sums.ts';
import type { Workshop } from './workshop.ts';

/** Turns the steps of a derivation into gates, a block for each. */
export class Realisation {
  private readonly words: Map<string, Word>;
  private done = 0;

  constructor(
    private readonly shop: Workshop,
    private readonly derivation: Derivation,
    inputs: Iterable<readonly [string, Word]>,
  ) {
    this.words = new Map(inputs);
  }

  bind(name: string, word: Word): void {
    this.words.set(name, word);
  }

  /** The low `width` bits of a form. Wiring, where its words do not overlap. */
  binary(form: Linear, width: number, blockName = 'sum'): Word {
    while ([...form.weights.keys()].some((name) => !this.words.has(name)))
      this.build(this.derivation.steps[this.done++]);
    return this.shop.block(blockName, (shop) =>
      sumModuloPower(shop, this.sumOf(form), width, () => shop.adder()),
    );
  }

  private build({ name, sum, modulus, borrow }: Step): void {
    const made = this.shop.block(name, (shop): { word: Word; borrow?: number } => {
      const form = specialForm(modulus);
      if (form?.offset === -1)
        return sumEndAround(shop, this.sumOf(sum), form.n, () => shop.innerAdder(), borrow !== undefined);
      return { word: residueOf(shop, this.sumOf(sum), modulus, { isInner: true }) };
    });
    this.words.set(name, this.shop.c.label(name, made.word));
    if (borrow) this.words.set(borrow, [made.borrow ?? ZERO]);
  }

  private sumOf({ weights, constant }: Linear): Sum {
    const words = [...weights].map(([name, weight]) => ({
      word: this.words.get(name) as Word,
      weight,
      range: this.derivation.ranges.get(name) as bigint,
    }));
    return { words, constant };
  }
}
