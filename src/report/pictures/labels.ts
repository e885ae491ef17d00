import { LABEL_SIZE } from './vega.ts';

/** A place on a chart, in pixels from its top left. */
export interface Spot {
  readonly x: number;
  readonly y: number;
}

export interface PlacedLabel extends Spot {
  readonly text: string;
  readonly align: 'left' | 'right' | 'center';
  /** The point that it names, if it stands so far off that it needs a line. */
  readonly from?: Spot;
}

type Box = readonly [left: number, top: number, right: number, bottom: number];

const CHARACTER_WIDTH = 0.54 * LABEL_SIZE;
const MARK_RADIUS = 6;
const DISTANCES = [9, 22, 36, 52, 70, 90, 115];
/** In eighths of a half turn: to the side first, then above and below, then the corners. */
const DIRECTIONS = [0, 8, 12, 4, 14, 2, 10, 6, 15, 1, 9, 7, 13, 3, 11, 5].map((step) => (step * Math.PI) / 8);

const overlap = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
const around = ({ x, y }: Spot, radius: number): Box => [x - radius, y - radius, x + radius, y + radius];

/** Small boxes along a line, which keep labels off it. */
export function along(from: Spot, to: Spot, skip = 0): Box[] {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const boxes: Box[] = [];
  for (let at = skip; at < length - skip / 2; at += 4) {
    boxes.push(
      around({ x: from.x + ((to.x - from.x) * at) / length, y: from.y + ((to.y - from.y) * at) / length }, 1),
    );
  }
  return boxes;
}

/** The places for a point's label, the nearest first. */
function* placesFor(
  point: Spot & { readonly text: string },
): Generator<{ label: PlacedLabel; box: Box; leader: Box[] }> {
  const length = point.text.length * CHARACTER_WIDTH;
  for (const distance of DISTANCES) {
    for (const angle of DIRECTIONS) {
      const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
      const align = Math.abs(dx) < 0.1 ? 'center' : dx > 0 ? 'left' : 'right';
      const x = point.x + distance * dx;
      const y = point.y + (distance + (align === 'center' ? 4 : 0)) * dy;
      const left = x - { left: 0, center: length / 2, right: length }[align];
      const from = distance > DISTANCES[0] ? point : undefined;
      yield {
        label: { x, y, text: point.text, align, from },
        box: [left, y - LABEL_SIZE / 2 - 1, left + length, y + LABEL_SIZE / 2 + 1],
        leader: from ? along(point, { x, y }, 2 * MARK_RADIUS) : [],
      };
    }
  }
}

/**
 * Puts each label, in turn, as near its point as it can be without covering anything. Its line crosses something
 * only if it must. A label with no room is left out.
 */
export function placeLabels(
  points: readonly (Spot & { readonly text: string })[],
  [width, height]: readonly [number, number],
  lines: readonly Box[] = [],
): PlacedLabel[] {
  const solid = points.map((point) => around(point, MARK_RADIUS));
  const leaders = [...lines];
  const hits = (boxes: readonly Box[], own: Box): boolean => boxes.some((other) => overlap(own, other));
  return points.flatMap((point) => {
    const free = [...placesFor(point)].filter(
      ({ box }) =>
        box[0] >= 2 &&
        box[1] >= 0 &&
        box[2] <= width &&
        box[3] <= height - 2 &&
        !hits(solid, box) &&
        !hits(leaders, box),
    );
    const place = free.find(({ leader }) => !leader.some((step) => hits(solid, step))) ?? free[0];
    if (!place) return [];
    solid.push(place.box);
    leaders.push(...place.leader);
    return [place.label];
  });
}
