const BUBBLE = 3;

/** The outline of each kind of gate, in a box from 0,0 to w,h. */
const OUTLINES: Readonly<Record<string, (w: number, h: number) => string>> = {
  and: (w, h) => `M0,0H${w - 12}A12,${h / 2} 0 0 1 ${w - 12},${h}H0Z`,
  or: (w, h) => `M-2,0Q${w * 0.7},0 ${w},${h / 2}Q${w * 0.7},${h} -2,${h}Q7,${h / 2} -2,0Z`,
  xor: (w, h) =>
    `M3,0Q${w * 0.7},0 ${w},${h / 2}Q${w * 0.7},${h} 3,${h}Q11,${h / 2} 3,0ZM-2,0Q6,${h / 2} -2,${h}Q6,${h / 2} -2,0`,
  buf: (w, h) => `M0,0L${w},${h / 2}L0,${h}Z`,
};
const INVERTED: Readonly<Record<string, string>> = { nand: 'and', nor: 'or', xnor: 'xor', inv: 'buf' };

/** The symbol for a generic cell such as NAND3, if it has one. */
export function symbolOf(cell: string): string | undefined {
  return /^(?:(n?and|n?or|xn?or)\d+|(inv|buf))$/.exec(cell.toLowerCase())?.slice(1).find(Boolean);
}

/** Graphviz has no gate shapes, so a node of the class `gate-KIND` is laid out as a box and redrawn here. */
export function withGateSymbols(svg: string): string {
  return svg.replace(
    /<g id="[^"]*" class="node gate&#45;(\w+)">(.*?)<\/g>/gs,
    (_, kind: string, body: string) => {
      const [, fill, stroke, points] = /<polygon fill="([^"]*)" (stroke=.*?) points="([^"]*)"/.exec(
        body,
      ) as string[];
      const corners = points.split(' ').map((corner) => corner.split(',').map(Number));
      const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
      const [left, top] = [Math.min(...xs), Math.min(...ys)];
      const height = Math.round(Math.max(...ys) - top);
      const width = Math.round(Math.max(...xs) - left) - (kind in INVERTED ? 2 * BUBBLE : 0);
      const bubble =
        kind in INVERTED ? `<circle cx="${width + BUBBLE}" cy="${height / 2}" r="${BUBBLE}"/>` : '';
      const outline = OUTLINES[INVERTED[kind] ?? kind](width, height);
      return `<g transform="translate(${left} ${top})" fill="${fill}" ${stroke}><path d="${outline}"/>${bubble}</g>`;
    },
  );
}
