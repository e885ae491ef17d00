import type { Area } from '../../analysis/area.ts';
import type { Power } from '../../analysis/power/power.ts';
import type { Timing } from '../../analysis/timing/timing.ts';
import { pageDiagram } from '../../netlist/hierarchy/block-graph.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import type { Report } from '../../study/measure/measure.ts';
import { sum } from '../../support/lists.ts';
import { type Document, data, facts, heading, type Part, type Table, table } from '../document.ts';
import { count, figure, percent, spaced } from '../figures.ts';
import { flatTable, recordTable } from '../flat-table.ts';
import { moduliCell } from '../moduli.ts';
import { designPictures } from '../pictures/design-charts.ts';
import { accuracyFact } from './accuracy.ts';
import { areaFact, areaTables } from './area.ts';
import { clockingFact } from './clocking.ts';
import { interpretationFact } from './interpretation.ts';
import { hasBlocks, largest, SUMMARY_ROWS } from './long-tables.ts';
import { loopFact } from './loops.ts';
import { powerFact, powerTables } from './power.ts';
import { premiseFacts } from './premises.ts';
import { readingFact } from './reading.ts';
import { timingFact, timingTables } from './timing.ts';
import { verificationFact } from './verification.ts';

/**
 * One screen for a whole report, or one section in depth with its blocks down to `depth`.
 * With the design's `netlist`, HTML has its block diagram too.
 */
export function reportDocument(report: Report, depth = 2, netlist?: Netlist): Document {
  const { area, timing, power } = report;
  const details =
    area && timing && power
      ? blockSummary(area, timing, power)
      : [
          ...(area ? areaTables(area, depth) : []),
          ...(timing ? timingTables(timing) : []),
          ...(power ? powerTables(power, depth) : []),
        ];
  return [
    heading(`${report.design} in ${report.library}${report.synthesis ? ', as synthesised by Yosys' : ''}`),
    summaryOf(report),
    ...details,
    ...designPictures(report, () => netlist && pageDiagram(netlist)),
    data(() => dataTable(report)),
  ];
}

/** For a spreadsheet: the blocks or endpoints of a section that stands alone, else one row of totals. */
function dataTable(report: Report): Table {
  const { verification, area, timing, power } = report;
  const endpoints = timing?.endpoints.map((row) => ({ ...row, incomplete: timing.incomplete }));
  const rows = verification ? undefined : (area?.blocks ?? power?.blocks ?? endpoints);
  return rows?.length ? recordTable(rows) : flatTable([report]);
}

export function summaryOf(report: Report): Part {
  const { verification, area, timing, power, moduli } = report;
  return facts(
    moduli && ['Moduli', moduliCell(moduli).text],
    report.reading && readingFact(report.reading),
    report.interpretation && interpretationFact(report.interpretation),
    clockingFact(report),
    loopFact(report),
    ...(verification ? premiseFacts(verification) : []),
    verification && verificationFact(verification),
    report.accuracy && accuracyFact(report.accuracy),
    area && areaFact(area),
    report.technology && [
      'Technology',
      Object.entries(report.technology)
        .map(([name, value]) => `${spaced(name)} ${figure(value)}`)
        .join(', '),
    ],
    timing && timingFact(timing, !(area && power)),
    power && powerFact(power),
    report.products && [
      'Products',
      `area × delay ${figure(report.products.areaDelay)}, energy × delay ${figure(report.products.energyDelay)}`,
    ],
  );
}

function blockSummary(area: Area, timing: Timing, power: Power): Part[] {
  if (!hasBlocks(area.blocks)) return [];
  const rows = area.blocks
    .map((row, i) => ({ ...power.blocks[i], ...row }))
    .filter(({ depth }) => depth === 1);
  const stages = timing.paths[0]?.blocks ?? [];
  const onPath = (block: string): number[] =>
    stages.filter((stage) => stage.block === block).map(({ delay }) => delay);
  const { kept, note } = largest(rows, SUMMARY_ROWS, (row) => row.area);
  const numbers: Record<string, (row: (typeof rows)[number]) => string> = {
    cells: (row) => count(row.cells),
    area: (row) => figure(row.area),
    share: (row) => percent(row.area, area.total),
    'on critical path': ({ block }) => (onPath(block).length > 0 ? figure(sum(onPath(block))) : '-'),
    energy: (row) => figure(row.energy),
    'in glitches': (row) => percent(row.glitchEnergy, row.energy),
  };
  return [table(kept, { block: (row) => row.block }, numbers), ...note];
}
