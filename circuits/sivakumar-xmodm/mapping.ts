import { type Builder, product, times, type Word, widthFor } from 'rnsgate';

/** The ROM that gives the number with these residues. The first residue is the lowest part of its address. */
export function mappingRom(c: Builder, residues: readonly Word[], moduli: readonly bigint[]): Word {
  const addressOf = (v: bigint): bigint =>
    moduli.reduceRight((address, m) => (address << BigInt(widthFor(m))) | (v % m), 0n);
  const range = product(moduli);
  const words = new Map(times(Number(range), BigInt).map((v) => [addressOf(v), v]));
  return c.block('rom', () => c.table(residues.flat(), widthFor(range), (address) => words.get(address)));
}
