import { expect, test } from 'vitest';
import { ADDER_STYLES, prefixRows } from '../../../src/blocks/adders/prefix.ts';
import { withAdderLog } from '../../../src/blocks/sums/adder-log.ts';
import { loadDesign } from '../../../src/load/design.ts';
import { loadLibrary } from '../../../src/load/libraries/libraries.ts';
import { blockGraph } from '../../../src/netlist/hierarchy/block-graph.ts';
import { drawDesign } from '../../../src/report/drawing.ts';
import { CRITICAL } from '../../../src/report/pictures/graphviz.ts';
import { adderTrees, stagesOf } from '../../../src/study/drawing/dots.ts';
import { prefixAdders, prefixGraph } from '../../../src/study/drawing/prefix-graph.ts';
import { measure } from '../../../src/study/measure/measure.ts';

const draw = async (text, options, library) =>
  drawDesign(await loadDesign(text), await loadLibrary(library), options);

test.each(ADDER_STYLES.slice(1))(
  'the prefix graph read from the gates of a %s adder is its network',
  async (style) => {
    const { netlist } = await loadDesign(`adder/binary:width=13,adder=${style}`);
    const { rows } = prefixGraph(netlist, prefixAdders(netlist)[0]);
    expect(rows.map(({ cells }) => cells.map(({ column, sources }) => [column, ...sources]))).toEqual(
      prefixRows(style, 13),
    );
  },
);

async function dotsOf(text) {
  const [{ netlist }, groups] = await withAdderLog(() => loadDesign(text));
  return stagesOf(adderTrees(netlist, groups)[0]);
}
const heights = (stages) =>
  stages.map((columns) => Math.max(...columns.map((groups) => groups.flat().length)));

test("the dot diagram of an 8-bit Dadda multiplier has Dadda's heights and adders", async () => {
  const stages = await dotsOf('multiplier/binary:width=8,style=tree,tree=dadda');
  expect(heights(stages)).toEqual([8, 6, 4, 3, 2]);
  const adders = (inputs) => stages.flat(2).filter(({ length }) => length === inputs).length;
  expect([adders(3), adders(2)]).toEqual([35, 7]);
});

test('rows of carry-save adders that feed each other make one dot diagram', async () => {
  expect(heights(await dotsOf('reverse/piestrak:n=4'))).toEqual([4, 3, 2]);
});

test('a block diagram has every bit of the ports, and its red delays add up to the critical path', async () => {
  const design = await loadDesign('reverse/majd:n=4');
  const { nodes, edges } = blockGraph(design.netlist).graph;
  const output = nodes.findIndex(({ kind }) => kind === 'output');
  expect(edges.filter(({ to }) => to === output).reduce((total, { bits }) => total + bits, 0)).toBe(21);
  expect(
    nodes
      .filter(({ kind }) => kind === 'input')
      .map(({ name, size }) => `${name} ${size}`)
      .sort(),
  ).toEqual(['x1 4', 'x2 9', 'x3 5', 'x4 4']);

  const library = await loadLibrary();
  const dot = await drawDesign(design, library);
  const delays = [...dot.matchAll(/· \+(\d+)/g)].map(([, delay]) => Number(delay));
  const { timing } = await measure(design, library, { sections: ['timing'], operations: 2 });
  expect(delays.reduce((a, b) => a + b)).toBe(timing.delay);
  expect(dot.split('\n').filter((line) => line.includes('->') && line.includes(CRITICAL))).toHaveLength(
    delays.length + 1,
  );
});

test.each([
  ['arrival', 'cmos130', /arrival \(ns\)/],
  ['activity', 'unit-gate', /toggles per operation/],
])('a prefix graph is coloured by %s in %s', async (colouring, library, legend) => {
  const dot = await draw('adder/binary:width=8', { view: 'prefix', colouring }, [library]);
  expect(dot).toMatch(legend);
  expect(new Set(dot.match(/fillcolor="#\w+"/g)).size).toBeGreaterThan(4);
});

test('what cannot be drawn is refused with the mend', async () => {
  const refusal = await draw('reverse/majd:n=8', { view: 'gates' }).catch(({ message }) => message);
  const [, block, cells] = /--block (\S+) \((\d+) cells\)/.exec(refusal);
  expect((await draw('reverse/majd:n=8', { view: 'gates', block })).match(/^ {2}c\d+ \[/gm)).toHaveLength(
    Number(cells),
  );
  await expect(draw('reverse/majd:n=4', { block: 'cpa33' })).rejects.toThrow(/Did you mean cpa3\?/);
  await expect(draw('adder/binary:adder=ripple', { view: 'prefix' })).rejects.toThrow(/no prefix adder/);
});
