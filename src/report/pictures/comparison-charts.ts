import { type Compared, differInRange, groupsOf, rangeBitsOf } from '../../study/compare/compare.ts';
import { RANGE_BITS } from '../../study/compare/plan.ts';
import { type Cost, costsOf, paretoFront } from '../../study/compare/ranking.ts';
import { unitsOf } from '../comparison/table.ts';
import { figure } from '../figures.ts';
import { along, placeLabels } from './labels.ts';
import { BLUE, chartSvg, ORANGE, PALETTE, withUnit } from './vega.ts';

const [WIDTH, HEIGHT] = [520, 350];
/** Figures that span more than this factor get a logarithmic axis. */
const LINEAR_SPAN = 8;
const LONGEST_LABEL = 44;
const KINDS = ['on the Pareto front', 'beaten by another'];

/** Drops the family or the id, if all the names have the same. */
export function shortened(names: readonly string[]): string[] {
  const shared = [/^[^:]*:/, /^[\w-]+\//]
    .map((start) => start.exec(names[0])?.[0])
    .find((start) => start && names.every((name) => name.startsWith(start)));
  return names.map((name) => name.slice(shared?.length ?? 0));
}

/** An axis with room at both ends, and the share of its length at which a value lies. */
function axisFor(values: readonly number[], title: string) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const isLog = least > 0 && most / least > LINEAR_SPAN;
  const [warp, unwarp] = isLog ? [Math.log, Math.exp] : [Number, Number];
  const margin = (warp(most) - warp(least) || most || 1) * 0.1;
  const [low, high] = [isLog ? warp(least) - margin : Math.max(0, least - margin), warp(most) + margin];
  const domain = [unwarp(low), unwarp(high)];
  const decades = [-6, -5, -4, -3, -2, -1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
  const ticks = decades.flatMap((decade) =>
    (most / least > 3000 ? [1] : [1, 2, 5]).map((digit) => Number(`${digit}e${decade}`)),
  );
  return {
    share: (value: number): number => (warp(value) - low) / (high - low),
    encoding: {
      type: 'quantitative',
      title,
      scale: { domain, nice: false, ...(isLog ? { type: 'log' } : { zero: false }) },
      axis: {
        tickCount: 7,
        values: isLog ? ticks.filter((tick) => tick >= domain[0] && tick <= domain[1]) : undefined,
      },
    },
  };
}

/** Area against delay, with a staircase through the designs that none beats in those two. */
export function frontChart(rows: readonly Compared[]): Promise<string> {
  const units = unitsOf(rows[0]);
  const isOneSize = new Set(rows.map(({ size }) => size?.value)).size === 1;
  const names = shortened(rows.map(({ series, label }) => (isOneSize ? series : label)));
  const isUnequal = differInRange(rows);
  const clipped = (name: string): string =>
    name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL - 1)}…` : name;
  const points = rows.map((row, i) => ({
    ...costsOf(row),
    name:
      clipped(names[i]) +
      (isUnequal && row.range ? ` (${figure(Number(rangeBitsOf(row)?.toFixed(1)))} bits)` : ''),
    kind: KINDS[Number(!row.pareto)],
  }));
  const x = axisFor(
    points.map(({ delay }) => delay),
    withUnit('delay', units.delay),
  );
  const y = axisFor(
    points.map(({ area }) => area),
    withUnit('area', units.area),
  );
  const spotOf = ({ delay, area }: { delay: number; area: number }) => ({
    x: x.share(delay) * WIDTH,
    y: (1 - y.share(area)) * HEIGHT,
  });

  const front = paretoFront(points, ({ area, delay }) => [area, delay]).sort((a, b) => a.delay - b.delay);
  const stairs = front.map(spotOf).flatMap((spot, i, all) => {
    const corner = { x: spot.x, y: all[i - 1]?.y };
    return i === 0 ? [] : [...along(all[i - 1], corner), ...along(corner, spot)];
  });
  const frontFirst = points.toSorted((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
  const labels = placeLabels(
    frontFirst.map((point) => ({ ...spotOf(point), text: point.name })),
    [WIDTH, HEIGHT],
    stairs,
  );

  const position = { x: { field: 'delay', ...x.encoding }, y: { field: 'area', ...y.encoding } };
  const pixels = {
    x: { field: 'x', type: 'quantitative', scale: null },
    y: { field: 'y', type: 'quantitative', scale: null },
  };
  const byKind = (range: readonly string[]) => ({
    field: 'kind',
    type: 'nominal',
    scale: { domain: KINDS, range },
  });
  const layer = (values: readonly object[], mark: object, encoding: object) => ({
    data: { values },
    mark,
    encoding,
  });
  return chartSvg({
    width: WIDTH,
    height: HEIGHT,
    layer: [
      layer(front, { type: 'line', interpolate: 'step-after', color: ORANGE, strokeWidth: 1.5 }, position),
      layer(
        labels.flatMap(({ x, y, from }) => (from ? [{ x, y, x2: from.x, y2: from.y }] : [])),
        { type: 'rule', color: 'currentColor', opacity: 0.4 },
        { ...pixels, x2: { field: 'x2' }, y2: { field: 'y2' } },
      ),
      layer(
        frontFirst.toReversed(),
        { type: 'point', filled: true, size: 80, opacity: 1 },
        {
          ...position,
          color: byKind([ORANGE, BLUE]),
          shape: byKind(['diamond', 'circle']),
        },
      ),
      layer(
        labels,
        { type: 'text', baseline: 'middle', align: { expr: 'datum.align' } },
        { ...pixels, text: { field: 'text' } },
      ),
    ],
  });
}

export const MOST_CURVES: number = PALETTE.length;

/** One cost over the sizes of a sweep, a curve for each series. */
export function curveChart(rows: readonly Compared[], cost: Cost): Promise<string> {
  const names = shortened(rows.map(({ series }) => series));
  const values = rows.map((row, i) => ({
    name: names[i],
    size: row.size?.value as number,
    // A design stands at the range that it has, which may be well past the one that it was sized for.
    at: (row.size?.name === RANGE_BITS ? rangeBitsOf(row) : undefined) ?? row.size?.value,
    cost: costsOf(row)[cost],
  }));
  const sizes = [...new Set(values.map(({ size }) => size))];
  const spread = Math.max(
    ...groupsOf(values, ({ size }) => size).map((each) => {
      const costs = each.map((point) => point.cost);
      return Math.max(...costs) / Math.min(...costs);
    }),
  );
  const title = withUnit(cost, unitsOf(rows[0])[cost]);
  const series = {
    field: 'name',
    type: 'nominal',
    sort: null,
    legend: { columns: Math.max(1, Math.floor(64 / (6 + Math.max(...names.map(({ length }) => length))))) },
  };
  const position = {
    x: {
      field: 'at',
      type: 'quantitative',
      title: rows[0].size?.name,
      scale: { zero: false, nice: false, padding: 10 },
      axis: {
        values: sizes.length <= 10 && values.every(({ at, size }) => at === size) ? sizes : undefined,
        tickCount: 8,
        tickMinStep: 1,
        labelOverlap: true,
      },
    },
    y: {
      field: 'cost',
      ...(Number.isFinite(spread) && spread > LINEAR_SPAN
        ? axisFor(
            values.map((point) => point.cost),
            title,
          ).encoding
        : { type: 'quantitative', title, axis: { tickCount: 5 } }),
    },
  };
  return chartSvg({
    width: 460,
    height: 240,
    data: { values },
    encoding: { ...position, color: series },
    layer: [
      { mark: { type: 'line', strokeWidth: 1.5 } },
      {
        mark: { type: 'point', filled: true, size: sizes.length > 12 ? 18 : 45, opacity: 1 },
        encoding: { shape: series },
      },
    ],
  });
}
