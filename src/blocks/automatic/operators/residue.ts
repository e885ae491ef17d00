import { resize, type Word, ZERO } from '../../../netlist/words.ts';
import { mod, widthFor } from '../../../rns/integers.ts';
import { specialForm } from '../../../rns/moduli.ts';
import type { Adder } from '../../adders/prefix.ts';
import { SMALL_TABLE_BITS, smallTable } from '../../tables/small-table.ts';
import type { Workshop } from '../workshop.ts';
import { sumModuloAny } from './folding.ts';
import { type Sum, sumEndAround, sumInvertedEndAround, sumModuloPower } from './sums.ts';

/** One table of all the words' bits. `value` gets each word's code, and gives the result before it is reduced. */
export function wholeTable(
  shop: Workshop,
  words: readonly { readonly word: Word; readonly range: bigint }[],
  m: bigint,
  value: (codes: bigint[]) => bigint,
): Word {
  const address = words.flatMap(({ word }) => word);
  shop.note(`one table of ${address.length} address bits`);
  const entry = (row: bigint): bigint | undefined => {
    let rest = row;
    const codes = words.map(({ word }) => {
      const code = BigInt.asUintN(word.length, rest);
      rest >>= BigInt(word.length);
      return code;
    });
    return codes.every((code, i) => code < words[i].range) ? mod(value(codes), m) : undefined;
  };
  return shop.c.block('table', () =>
    smallTable(shop.c, address, widthFor(m), entry, shop.isPatient ? 99 : 0),
  );
}

/** A sum modulo m, fully reduced. It `isInner` if more logic follows. */
export function residueOf(shop: Workshop, sum: Sum, m: bigint, { isInner = false } = {}): Word {
  const words = sum.words.filter(({ weight }) => weight % m !== 0n);
  const [only] = words;
  if (m === 1n) return [ZERO];
  if (words.length === 1 && mod(only.weight, m) === 1n && sum.constant % m === 0n && only.range <= m)
    return resize(only.word, widthFor(m));

  const form = specialForm(m);
  const bits = words.flatMap(({ word }) => word).length;
  const isTiny = bits <= (form ? 0 : 5);
  const method = shop.pick('method', [
    isTiny && 'table',
    form !== undefined && 'ring',
    (!form || (form.offset !== 0 && m > 3n)) && 'fold',
    !isTiny && bits <= SMALL_TABLE_BITS && 'table',
  ]);
  if (method === 'table')
    return wholeTable(shop, words, m, (codes) =>
      codes.reduce((total, code, i) => total + code * words[i].weight, sum.constant),
    );
  if (!form || method === 'fold') return sumModuloAny(shop, sum.known ? sum : { ...sum, words }, m);

  const adder = (): Adder => (isInner ? shop.innerAdder() : shop.adder());
  if (form.offset === 0) {
    shop.note(`columns from 2^${form.n} up are dropped`);
    return sumModuloPower(shop, sum, form.n, adder);
  }
  shop.note(
    `2^${form.n} is ${-form.offset} modulo m, so the carries of one tree and one adder come round${form.offset > 0 ? ' inverted' : ''}`,
  );
  return form.offset < 0
    ? sumEndAround(shop, sum, form.n, adder).word
    : sumInvertedEndAround(shop, sum, form.n, adder);
}
