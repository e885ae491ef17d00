import type { Table } from '../../library/lookup-table.ts';
import { cached } from '../../support/lists.ts';
import { LATE, type Point } from './constraints.ts';
import type { DelayCalculation } from './delay-calculation.ts';
import type { CellPlan } from './timing-graph.ts';

/**
 * The tables of a plan, as two flat lists. For each arc, `code` has `from`, `to`, their edges, whether it leaves a clock
 * pin, and how many tables of delay and of slew follow. For each table it has where its axes and values lie in `numbers`.
 */
interface PackedTables {
  readonly code: Int32Array;
  readonly numbers: Float64Array;
}

const ARC_FIELDS = 7;
const TABLE_FIELDS = 5;

const packedTables = cached(({ arcs }: CellPlan): PackedTables => {
  const places = new Map<Float64Array, number>();
  let size = 0;
  const placeOf = (list: Float64Array): number => {
    if (!places.has(list)) places.set(list, size);
    size = Math.max(size, (places.get(list) as number) + list.length);
    return places.get(list) as number;
  };
  const fieldsOf = ({ x, y, values }: Table): number[] => [
    placeOf(x),
    x.length,
    placeOf(y),
    y.length,
    placeOf(values),
  ];
  const code = arcs.flatMap(({ from, to, fromEdge, toEdge, kind, delays, slews: all }) => {
    const slews = kind === 'reset' ? [] : all;
    return [
      from,
      to,
      fromEdge,
      toEdge,
      Number(kind === 'clock'),
      delays.length,
      slews.length,
      ...[...delays, ...slews].flatMap(fieldsOf),
    ];
  });
  const numbers = new Float64Array(size);
  for (const [list, place] of places) numbers.set(list, place);
  return { code: Int32Array.from(code), numbers };
});

/**
 * Reads every arc's delay and slew from its tables, cell by cell, as `lookup` would. It is half the work of timing a
 * large netlist, so it is one loop on flat lists, in which no number is boxed for a call.
 */
export function sweep(
  { graph, corner, loads, slews, delays }: DelayCalculation,
  clockSlew: (pin: Point, edge: 0 | 1) => number,
): void {
  const { order, cellPlans, arcStart } = graph;
  const { pins, pinStart } = graph.netlist;
  const packed = graph.plans.map(packedTables);
  const sign = corner === LATE ? 1 : -1;
  const isSet = new Uint8Array(slews.length);
  for (let i = 0; i < order.length; i++) {
    const cell = order[i];
    const base = pinStart[cell];
    const { code, numbers } = packed[cellPlans[cell]];
    for (let at = 0, arc = arcStart[cell]; at < code.length; arc++) {
      const from = base + code[at];
      const output = 2 * pins[base + code[at + 1]] + code[at + 3];
      const slew =
        code[at + 4] === 1 ? +clockSlew(from, code[at + 2] as 0 | 1) : slews[2 * pins[from] + code[at + 2]];
      const load = loads[output];
      const delaysEnd = at + ARC_FIELDS + TABLE_FIELDS * code[at + 5];
      const end = delaysEnd + TABLE_FIELDS * code[at + 6];
      let delay = -Infinity;
      let driven = -Infinity;
      // The tables of an arc mostly share their axes, and then the search too.
      let x = -1;
      let y = -1;
      let square = 0;
      let right = 0;
      let below = 0;
      let across = 0;
      let down = 0;
      for (at += ARC_FIELDS; at < end; at += TABLE_FIELDS) {
        if (code[at] !== x || code[at + 2] !== y) {
          x = code[at];
          y = code[at + 2];
          const rows = code[at + 1];
          const columns = code[at + 3];
          // Counting has no branch to mispredict, as a search would.
          let row = x;
          for (let next = x + 1; next < x + rows - 1; next++) row += +(slew >= numbers[next]);
          let column = y;
          for (let next = y + 1; next < y + columns - 1; next++) column += +(load >= numbers[next]);
          square = (row - x) * columns + column - y;
          right = columns > 1 ? 1 : 0;
          below = rows > 1 ? columns : 0;
          const width = numbers[column + right] - numbers[column];
          const height = rows > 1 ? numbers[row + 1] - numbers[row] : 0;
          across = width > 0 ? (load - numbers[column]) / width : 0;
          down = height > 0 ? (slew - numbers[row]) / height : 0;
        }
        const first = code[at + 4] + square;
        const near = numbers[first] + across * (numbers[first + right] - numbers[first]);
        const far =
          numbers[first + below] + across * (numbers[first + below + right] - numbers[first + below]);
        const value = sign * (near + down * (far - near));
        if (at < delaysEnd && value > delay) delay = value;
        if (at >= delaysEnd && value > driven) driven = value;
      }
      delays[arc] = sign * delay;
      if (end === delaysEnd) continue;
      driven = Math.max(0, sign * driven);
      if (isSet[output] === 0 || sign * driven > sign * slews[output]) slews[output] = driven;
      isSet[output] = 1;
    }
  }
}
