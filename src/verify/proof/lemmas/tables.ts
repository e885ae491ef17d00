import type { Literal } from '../../../netlist/logic/logic.ts';
import type { TableMark } from '../../../netlist/marks.ts';
import { times } from '../../../support/lists.ts';
import { type Graph, type Node, nodeOf, operate } from '../graph.ts';
import { commonDivisor, greatest, least } from '../integers/arithmetic.ts';
import { LEMMA_EFFORT } from '../integers/cases.ts';
import {
  atMost,
  CONSTANT,
  combined,
  difference,
  isZero,
  multiplied,
  numberOf,
  type Sum,
} from '../integers/polynomial.ts';
import type { Knowledge, Word } from './knowledge.ts';

const DEPTHS = [0, 1, 2, 4];
/** The polynomial of a table with no more address bits than this is written out in full. */
const SMALL_ADDRESS = 5;
const LANES = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/** What the gates give at each address. Undefined where an address contradicts itself, having one net in two places. */
function contentsOf(
  { address, bits }: TableMark,
  graph: Graph,
  knowledge: Knowledge,
): (bigint | undefined)[] {
  const leaves = new Set(address.map(nodeOf));
  const gates = [...graph.cone(bits, (node) => !leaves.has(node)).inner].sort((a, b) => a - b);
  const lanes = Math.min(32, 2 ** address.length);
  return times(2 ** address.length / lanes, (batch) => {
    const values = new Map<Node, number>([[0, 0]]);
    const wordOf = (literal: Literal): number => (values.get(nodeOf(literal)) as number) ^ -(literal & 1);
    let clashes = 0;
    for (const [i, literal] of address.entries()) {
      const word = LANES[i] ?? -((batch >> (i - LANES.length)) & 1);
      if (values.has(nodeOf(literal))) clashes |= wordOf(literal) ^ word;
      else values.set(nodeOf(literal), word ^ -(literal & 1));
    }
    for (const node of gates)
      values.set(
        node,
        operate(
          graph.op(node),
          wordOf(graph.operand(node, 0)),
          wordOf(graph.operand(node, 1)),
          wordOf(graph.operand(node, 2)),
        ),
      );
    knowledge.budget.spend(5 * gates.length + 100 * bits.length);
    const columns = bits.map(wordOf);
    return times(lanes, (lane) =>
      (clashes >>> lane) & 1
        ? undefined
        : columns.reduceRight((value, column) => 2n * value + BigInt((column >>> lane) & 1), 0n),
    );
  }).flat();
}

/** Whether the bounds of the words that an address comes from allow it. */
function isInRange(address: readonly Literal[], row: number, { places }: Knowledge): boolean {
  const spans = new Map<Word, { low: bigint; high: bigint }>();
  for (const [i, literal] of address.entries()) {
    const place = places.get(nodeOf(literal));
    if (!place) continue;
    const span = spans.get(place.word) ?? { low: 0n, high: (1n << BigInt(place.bits.length)) - 1n };
    spans.set(place.word, span);
    if (((row >> i) ^ literal ^ place.bits[place.index]) & 1) span.low |= 1n << BigInt(place.index);
    else span.high &= ~(1n << BigInt(place.index));
  }
  return [...spans].every(([word, { low, high }]) => low <= word.high && high >= word.low);
}

/**
 * Goes through every address that is not proved impossible. That gives the bounds of the table's word, and a
 * polynomial of low degree that it is congruent to: the modulus is the common divisor of all that the two differ by.
 */
export function readTable(table: TableMark, word: Word, graph: Graph, knowledge: Knowledge): void {
  const { address, rows } = table;
  const contents = contentsOf(table, graph, knowledge);
  let read = [...contents.keys()].filter(
    (row) => contents[row] !== undefined && (rows[row] !== undefined || isInRange(address, row, knowledge)),
  );
  const last = rows.findLastIndex((row) => row !== undefined);
  if (
    read.some((row) => row > last) &&
    knowledge.refute(atMost(numberOf(address), BigInt(last)), [], DEPTHS, LEMMA_EFFORT) === 'impossible'
  )
    read = read.filter((row) => row <= last);
  if (read.length === 0) return;
  const values = read.map((row) => contents[row] as bigint);
  knowledge.narrow(word, { low: values.reduce(least), high: values.reduce(greatest) });

  const bitsIn = (row: number): Literal[] => address.filter((_, i) => (row >> i) & 1);
  for (const degree of [1, 2, ...(address.length <= SMALL_ADDRESS ? [address.length] : [])]) {
    // The term of a row is the product of the address bits that are set in it, so it adds only to later rows.
    const terms: [row: number, weight: bigint][] = [];
    const misses = read.map((row, i) => {
      const miss = terms.reduce(
        (left, [term, weight]) => ((row & term) === term ? left - weight : left),
        values[i],
      );
      if (bitsIn(row).length > degree) return miss;
      terms.push([row, miss]);
      return 0n;
    });
    knowledge.budget.spend(read.length * (20 + terms.length));
    const modulus = commonDivisor(misses);
    if (modulus !== 0n && modulus <= word.high - word.low) continue;
    const productOf = (row: number): Sum =>
      bitsIn(row).reduce(
        (product: Sum, bit) => multiplied(product, numberOf([bit])),
        new Map([[CONSTANT, 1n]]),
      );
    const value = combined(terms.map(([row, weight]) => [weight, productOf(row)]));
    word.equations.push(isZero(difference(numberOf(word.bits), value), modulus || undefined));
    return;
  }
}
