import type { Builder } from '../../netlist/builder.ts';
import { isConstant, type Net, ONE, type Word } from '../../netlist/words.ts';
import { mod, pow2, type SignedDigit } from '../../rns/integers.ts';
import { times } from '../../support/lists.ts';
import { digitsModulo } from '../sums/bit-heap.ts';

/** Arithmetic modulo 2^width, or modulo 2^width-1 if it `wraps`. */
export interface Ring {
  readonly width: number;
  readonly wraps: boolean;
}

export const modulusOf = ({ width, wraps }: Ring): bigint => pow2(width) - (wraps ? 1n : 0n);

/** A word below `range`, times a constant. */
export interface WeightedWord {
  readonly word: Word;
  readonly weight: bigint;
  readonly range: bigint;
}

/** A bit of a word in a column. A negative one enters as its complement, less the column's weight. */
interface Slot {
  readonly net: Net;
  readonly column: number;
  readonly negative: boolean;
}

/** How the top bit of a residue modulo 2^a+1 enters: by overriding other bits' slots, and in slots of its own. */
interface TopBit {
  readonly overridden: readonly Slot[];
  readonly added: readonly Slot[];
}

/** A slot costs a full adder, and overriding one a single gate. */
const SLOT_COST = 7;

/** The fewest signed digits of a weight. Modulo 2^n-1 they may run round the end of the word. */
export function ringDigits(weight: bigint, ring: Ring): SignedDigit[] {
  const modulus = modulusOf(ring);
  const plain = digitsModulo(weight, modulus).filter(({ shift }) => ring.wraps || shift < ring.width);
  if (!ring.wraps || plain.length < 2) return plain;
  // 2k = 3k - k, bit by bit, gives the non-adjacent form.
  const [single, triple] = [mod(weight, modulus), mod(3n * weight, modulus)];
  const cyclic = times(ring.width, (bit) => bit)
    .filter((bit) => ((single ^ triple) >> BigInt(bit)) & 1n)
    .map((bit) => ({
      shift: (bit + ring.width - 1) % ring.width,
      negative: ((single >> BigInt(bit)) & 1n) === 1n,
    }));
  return cyclic.length < plain.length ? cyclic : plain;
}

/**
 * Lays a sum out as columns of bits, with all its constants merged into one.
 * `canBeAllOnes` is false if some bit is sure to be 0 whenever the sum is a multiple of the modulus.
 */
export function placeSum(
  c: Builder,
  words: readonly WeightedWord[],
  constant: bigint,
  ring: Ring,
): { columns: Net[][]; canBeAllOnes: boolean } {
  const columns = times(ring.width, (): Net[] => []);
  let offset = constant;
  let canBeAllOnes = true;
  for (const { word, weight, range } of words) {
    const digits = ringDigits(weight, ring);
    const top = word.length > 1 && range === pow2(word.length - 1) + 1n ? word[word.length - 1] : undefined;
    const slots = slotsOf(top === undefined ? word : word.slice(0, -1), digits, ring);
    const { overridden, added } =
      top === undefined
        ? { overridden: [], added: [] }
        : placeTopBit(top, weight << BigInt(word.length - 1), slots, ring);

    const gates = new Map<string, Net>();
    const override = ({ net, negative }: Slot): Net => {
      const key = `${net} ${negative}`;
      if (!gates.has(key)) gates.set(key, (negative ? c.nor : c.or)(net, top as Net));
      return gates.get(key) as Net;
    };
    const changed = new Set(overridden);
    for (const slot of [...slots, ...added]) {
      const bit = changed.has(slot) ? override(slot) : slot.negative ? c.not(slot.net) : slot.net;
      if (slot.negative) offset -= pow2(slot.column);
      if (isConstant(bit)) offset += BigInt(bit) << BigInt(slot.column);
      else columns[slot.column].push(bit);
    }

    // The word's bits are all ones only at its largest value, at 0, or with the top bit alone.
    const atLargest =
      digits.every(({ negative }) => !negative) && (top !== undefined || range >= pow2(word.length));
    const atZero = digits.every(({ negative }) => negative);
    const atTop = top !== undefined && slots.every((slot) => slot.negative !== changed.has(slot));
    canBeAllOnes &&= atLargest || atZero || atTop || word.some(isConstant);
  }
  const modulus = modulusOf(ring);
  const merged = mod(offset, modulus);
  for (const [i, column] of columns.entries()) if ((merged >> BigInt(i)) & 1n) column.unshift(ONE);
  const full = columns.reduce((total, { length }, i) => total + (BigInt(length) << BigInt(i)), 0n);
  return { columns, canBeAllOnes: canBeAllOnes && full % modulus === 0n };
}

function slotsOf(word: Word, digits: readonly SignedDigit[], { width, wraps }: Ring): Slot[] {
  return digits.flatMap(({ shift, negative }) =>
    word.flatMap((net, i) =>
      wraps || shift + i < width ? [{ net, column: (shift + i) % width, negative }] : [],
    ),
  );
}

/** While the top bit is set the others are 0, so their slots are free to carry its weight. */
function placeTopBit(top: Net, weight: bigint, slots: readonly Slot[], ring: Ring): TopBit {
  const own = slotsOf([top], ringDigits(weight, ring), ring);
  const twin = ({ column, negative }: Slot): Slot | undefined =>
    slots.find((slot) => slot.column === column && slot.negative === negative);
  const digitByDigit = {
    overridden: own.flatMap((slot) => twin(slot) ?? []),
    added: own.filter((slot) => !twin(slot)),
  };

  // Or add the weight to the pattern that one row of slots shows for 0, with its gaps read as zeros or as ones.
  const row = new Map(slots.map((slot) => [slot.column, slot]));
  const asOneRow = (gap: boolean): TopBit => {
    const cells = times(ring.width, (column) => row.get(column) ?? { net: top, column, negative: gap });
    const atZero = cells.reduce(
      (pattern, { column, negative }) => (negative ? pattern + pow2(column) : pattern),
      0n,
    );
    const differs = atZero ^ mod(atZero + weight, modulusOf(ring));
    const changed = cells.filter(({ column }) => (differs >> BigInt(column)) & 1n);
    return {
      overridden: changed.filter(({ column }) => row.has(column)),
      added: changed.filter(({ column }) => !row.has(column)),
    };
  };
  // A slot on top of the row also makes the heap taller, which can take a whole row of half adders.
  const cost = ({ overridden, added }: TopBit): number =>
    overridden.length +
    SLOT_COST * added.length +
    (added.some(({ column }) => row.has(column)) ? ring.width : 0);
  return [digitByDigit, asOneRow(false), asOneRow(true)].reduce((best, each) =>
    cost(each) < cost(best) ? each : best,
  );
}
