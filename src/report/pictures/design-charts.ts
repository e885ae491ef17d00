import type { BlockGraph } from '../../netlist/hierarchy/block-graph.ts';
import type { Report } from '../../study/measure/measure.ts';
import { type Picture, picture } from '../document.ts';
import { figure, percent, plural } from '../figures.ts';
import { hasBlocks, largest } from '../sections/long-tables.ts';
import { blockDiagram } from './block-diagram.ts';
import { drawingSvg } from './graphviz.ts';
import { BLUE, chartSvg, ORANGE, PALETTE, withUnit } from './vega.ts';

const MOST_BARS = 24;
const MOST_BITS = 256;

/** The pictures of one design, for the sections that its report has. Their names start with `prefix`. */
export function designPictures(report: Report, graph: () => BlockGraph | undefined, prefix = ''): Picture[] {
  const { area, timing, power } = report;
  const diagram = async (): Promise<string | undefined> => {
    const found = graph();
    return found && drawingSvg(blockDiagram(asMapped(found, area), { path: timing?.paths[0] }));
  };
  const most = (blocks: readonly { depth: number }[]): string =>
    blocks.filter(({ depth }) => depth === 1).length > MOST_BARS ? `, for the ${MOST_BARS} largest` : '';
  return [
    area &&
      hasBlocks(area.blocks) &&
      picture(`${prefix}area`, `Area by block${most(area.blocks)}.`, () => areaChart(area)),
    power &&
      hasBlocks(power.blocks) &&
      picture(
        `${prefix}energy`,
        `Energy by block, with the share that goes to glitches${most(power.blocks)}.`,
        () => energyChart(power),
      ),
    timing && picture(`${prefix}arrival`, 'When each output bit settles.', () => arrivalChart(timing)),
    timing &&
      picture(
        `${prefix}blocks`,
        'Blocks and bus widths. The critical path is red, with its delay in each block.',
        diagram,
      ),
  ].filter((each) => typeof each === 'object');
}

/** A diagram is of the design as written. Where a library has remade its cells, it counts those of the tables. */
function asMapped(graph: BlockGraph, area: Report['area']): BlockGraph {
  if (!area) return graph;
  const counts = new Map(area.blocks.map(({ block, cells }) => [block, cells]));
  const isKept = graph.nodes.every(
    ({ kind, name, size, holds = '' }) =>
      (kind !== 'block' || counts.get(name) === size) &&
      [...holds.matchAll(/\d ([^,]+)/g)].every(([, type]) => type === 'cells' || type in area.cells),
  );
  if (isKept) return graph;
  const nodes = graph.nodes.map((node) => ({
    ...node,
    holds: node.kind === 'block' ? plural(counts.get(node.name) ?? 0, 'cell') : node.kind,
  }));
  return { ...graph, nodes };
}

interface Bar {
  readonly block: string;
  readonly parts: Readonly<Record<string, number>>;
  readonly total: number;
  readonly note: string;
}

function barChart(all: readonly Bar[], title: string): Promise<string> {
  const bars = largest(all, MOST_BARS, ({ total }) => total).kept;
  const parts = Object.keys(bars[0].parts);
  const y = {
    field: 'block',
    type: 'nominal',
    sort: bars.map(({ block }) => block),
    title: null,
    axis: { ticks: false, labelPadding: 6 },
  };
  const x = { type: 'quantitative', title, axis: { tickCount: 5 } };
  return chartSvg({
    width: 380,
    height: { step: 20 },
    layer: [
      {
        data: {
          values: bars.flatMap(({ block, parts: own }) =>
            parts.map((part, order) => ({ block, part, order, amount: own[part] })),
          ),
        },
        mark: 'bar',
        encoding: {
          y,
          x: { field: 'amount', ...x },
          order: { field: 'order' },
          color: {
            field: 'part',
            scale: { domain: parts, range: [BLUE, ORANGE] },
            legend: parts.length > 1 ? {} : null,
          },
        },
      },
      {
        data: { values: bars },
        mark: { type: 'text', align: 'left', dx: 4 },
        encoding: { y, x: { field: 'total', ...x }, text: { field: 'note' } },
      },
    ],
  });
}

function areaChart({ blocks, unit, total }: NonNullable<Report['area']>): Promise<string> {
  const bars = blocks
    .filter(({ depth }) => depth === 1)
    .map(({ block, area }) => ({
      block,
      parts: { area },
      total: area,
      note: `${figure(area)} (${percent(area, total)})`,
    }));
  return barChart(bars, withUnit('area', unit));
}

function energyChart({ blocks, unit }: NonNullable<Report['power']>): Promise<string> {
  const bars = blocks
    .filter(({ depth }) => depth === 1)
    .map(({ block, energy, glitchEnergy }) => ({
      block,
      parts: { useful: energy - glitchEnergy, glitches: glitchEnergy },
      total: energy,
      note: energy > 0 ? percent(glitchEnergy, energy) : '',
    }));
  return barChart(bars, withUnit('energy per operation', unit));
}

async function arrivalChart({ endpoints, unit }: NonNullable<Report['timing']>): Promise<string | undefined> {
  // The other endpoints are the pins of flip-flops, named cell/pin.
  const outputs = endpoints.filter(({ name }) => !/\/\w+$/.test(name));
  const bits = largest(outputs, MOST_BITS, ({ arrival }) => arrival).kept;
  if (!bits.some(({ arrival }) => arrival > 0)) return undefined;
  const values = bits
    .map(({ name, arrival }) => ({ name, arrival, port: name.replace(/\[-?\d+\]$/, '') }))
    .sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
  const ports = new Set(values.map(({ port }) => port)).size;
  const width = 480;
  const every = Math.ceil((14 * bits.length) / width);
  return chartSvg({
    width,
    height: 200,
    data: { values },
    mark: { type: 'bar', color: BLUE, width: Math.min(24, (0.85 * width) / bits.length) },
    encoding: {
      x: {
        field: 'name',
        type: 'nominal',
        sort: null,
        title: outputs.length > bits.length ? `the ${MOST_BITS} latest output bits` : 'output bit',
        axis: {
          values: values.filter((_, i) => i % every === 0).map(({ name }) => name),
          labelAngle: bits.length > 4 ? -90 : 0,
        },
      },
      y: { field: 'arrival', type: 'quantitative', title: withUnit('arrival', unit), axis: { tickCount: 5 } },
      ...(ports > 1 && ports <= PALETTE.length && { color: { field: 'port', type: 'nominal', sort: null } }),
    },
  });
}
