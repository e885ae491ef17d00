import { type Net, ONE, ZERO } from '../../../netlist/words.ts';
import type { CarryGroup } from '../carries.ts';
import type { Network } from './networks.ts';
import type { Gatework } from './sketch.ts';
import { isLingPair, type Span } from './spans.ts';

/** One result of a carry network: the carry out of a column, xor `flip`. With the half sum as `flip`, a sum bit. */
export interface Tap {
  readonly column: number;
  readonly flip: Net;
}

/** A prefix graph, and how it becomes gates. */
export interface Layout {
  readonly network: Network;
  /** The nodes hold Ling's pseudo-carries: the carry is such a one and the propagate of its top column. */
  readonly ling: boolean;
  /** A result that would come later than this after the first column is selected by its carry instead. */
  readonly selectsAfter: number;
}

/** The nodes of a network, by their depth. */
function rowsOf(network: Network): Span[][] {
  const rows: Span[][] = [];
  const depths = new Map<Span, number>();
  const visit = (span: Span | undefined): number => {
    if (!span?.low) return 0;
    let depth = depths.get(span);
    if (depth === undefined) {
      depth = Math.max(visit(span.high), visit(span.low)) + (span.high ? 1 : 0);
      depths.set(span, depth);
      if (depth > rows.length) rows.push([]);
      if (span.high) rows[depth - 1].push(span);
    }
    return depth;
  };
  for (const span of network) visit(span);
  return rows;
}

/** Each column's generate must imply its propagate. `start` is when the first of them arrives. */
export function wire(
  c: Gatework,
  columns: readonly CarryGroup[],
  taps: readonly Tap[],
  { network, ling, selectsAfter }: Layout,
  start: number,
): Net[] {
  const joins = new Map<Span, CarryGroup>();
  const groupOf = (span: Span): CarryGroup => {
    const { column } = span;
    if (column !== undefined)
      return ling
        ? { ...columns[column], propagate: (columns.at(column - 1) as CarryGroup).propagate }
        : columns[column];
    if (span.high) return joins.get(span) as CarryGroup;
    const { generate } = groupOf(span.low as Span);
    return { generate: span.inverts ? c.not(generate) : generate, propagate: ZERO };
  };
  const join = (span: Span): Net => {
    const [high, low] = [groupOf(span.high as Span), groupOf(span.low as Span)];
    const passes = ling && isLingPair(span.high as Span, span.low as Span) ? ONE : high.propagate;
    const generate = c.or(high.generate, c.and(passes, low.generate));
    joins.set(span, { generate, propagate: c.and(high.propagate, low.propagate) });
    return generate;
  };
  for (const [i, row] of rowsOf(network).entries()) c.block(`row${i + 1}`, () => ({ g: row.map(join) }));

  const result = ({ column, flip }: Tap): Net => {
    const span = network[column] as Span;
    const factor = ling && span.column === undefined ? columns[column].propagate : ONE;
    const given = (generate: Net): Net => c.xor(flip, c.and(factor, generate));
    const { generate } = groupOf(span);
    // In order of area. Those that are not taken reach no output, and are swept away.
    const forms = [() => given(generate), () => c.mux(generate, given(ONE), flip)];
    if (span.high) {
      const [high, low] = [groupOf(span.high), groupOf(span.low as Span)];
      const raised = (): Net =>
        !ling && span.high?.column !== undefined ? high.propagate : c.or(high.generate, high.propagate);
      forms.push(() => c.mux(low.generate, given(raised()), given(high.generate)));
    }
    let best = forms[0]();
    for (const form of forms.slice(1)) {
      if (c.arrival(best) <= start + selectsAfter) break;
      const other = form();
      if (c.arrival(other) < c.arrival(best)) best = other;
    }
    return best;
  };
  return c.block('sum', () => taps.map(result));
}
