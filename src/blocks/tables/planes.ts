import type { CellType } from '../../netlist/cells.ts';
import { invert, type Literal, logicOf, TRUE } from '../../netlist/logic/logic.ts';
import { times } from '../../support/lists.ts';
import { minimise } from './minimise.ts';

type Rows = NonNullable<CellType['rows']>;

/** A table cell whose logic is an AND plane and an OR plane. */
export interface PlaneCell extends CellType {
  /** The rows of the planes. */
  readonly products: number;
  /** The address bits that pass the AND plane by, and choose among the columns of a wider OR plane. */
  readonly folded?: number;
}

/** A row of the planes: the inputs that it reads, what they must be, and the outputs that it feeds. */
interface Term {
  readonly care: number;
  readonly value: number;
  readonly outputs: bigint;
}

/** A larger table is minimised in pieces of this size, which keeps the time linear in the size of the table. */
const PIECE = { inputs: 12, outputs: 31 };

export const hasPlanes = (type: CellType): type is PlaneCell => 'products' in type;

/** How many address bits a ROM decodes into rows, to have about as many rows as columns. */
export function squareFold(addressBits: number, width: number): number {
  return Math.min(addressBits, Math.round((addressBits + Math.log2(width)) / 2));
}

/** A ROM: a row for every address. */
export function romCell(inputs: number, width: number, rows: Rows): PlaneCell {
  const care = 2 ** inputs - 1;
  const terms = times(2 ** inputs, (value) => ({ care, value, outputs: rows[value] ?? 0n }));
  return planeCell('ROM', inputs, width, rows, terms);
}

/** A PLA: a row for each product of a minimised cover, which uses the don't-cares. */
export function plaCell(inputs: number, width: number, rows: Rows): PlaneCell {
  const low = Math.min(inputs, PIECE.inputs);
  const pageBits = 2 ** inputs - 2 ** low;
  const terms = new Map<string, Term>();
  for (let page = 0; page < 2 ** inputs; page += 2 ** low) {
    for (let first = 0; first < width; first += PIECE.outputs) {
      const shift = BigInt(first);
      const piece = rows.slice(page, page + 2 ** low).map((row) => row && row >> shift);
      for (const product of minimise(low, Math.min(PIECE.outputs, width - first), piece)) {
        const [care, value] = [product.care | pageBits, product.value | page];
        const key = `${care} ${value}`;
        const outputs = (terms.get(key)?.outputs ?? 0n) | (BigInt(product.outputs) << shift);
        terms.set(key, { care, value, outputs });
      }
    }
  }
  return planeCell('PLA', inputs, width, rows, [...terms.values()]);
}

function planeCell(kind: string, inputs: number, width: number, rows: Rows, terms: Term[]): PlaneCell {
  const logic = logicOf(inputs, (gates, address) => {
    const columns = times<Literal[]>(width, () => []);
    for (const { care, value, outputs } of terms) {
      if (outputs === 0n) continue;
      // An unread input keeps its place in the tree, so that rows with the same literals share gates.
      const literals = address.map((bit, i) =>
        (care >> i) & 1 ? ((value >> i) & 1 ? bit : invert(bit)) : TRUE,
      );
      const line = gates.tree('and', literals);
      [...outputs.toString(2)].reverse().forEach((digit, bit) => {
        if (digit === '1') columns[bit].push(line);
      });
    }
    return columns.map((lines) => gates.tree('or', lines));
  });
  return {
    name: `${kind}${inputs}x${terms.length}x${width}`,
    inputs: times(inputs, (i) => `A${i}`),
    outputs: times(width, (i) => `Y${i}`),
    logic,
    rows,
    products: terms.length,
  };
}
