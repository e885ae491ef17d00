import type { Area } from '../analysis/area.ts';
import type { Power } from '../analysis/power.ts';
import type { Timing } from '../analysis/timing.ts';
import { formatModulus } from '../rns/notation.ts';
import type { Report } from '../study/measure.ts';
import { sum } from '../support/lists.ts';
import { areaFact, areaTables } from './area.ts';
import { type Document, facts, heading, type Part, table } from './document.ts';
import { count, figure, percent, plural } from './figures.ts';

import { hasBlocks, largest, SUMMARY_ROWS } from './long-tables.ts';
import { powerFact, powerTables } from './power.ts';
import { timingFact, timingTables } from './timing.ts';
import { verificationFact } from './verification.ts';

/** One screen for a whole report, or one section in depth with its blocks down to `depth`. */
export function reportDocument(report: Report, depth = 2): Document {
  const { verification, area, timing, power, moduli, clocking } = report;
  const isWhole = area && timing && power;
  const summary = facts(
    moduli && ['Moduli', moduli.map(formatModulus).join(', ')],
    clocking && [
      'Clocking',
      `a result after ${plural(clocking.latency, 'cycle')}, an operation every ${plural(clocking.interval, 'cycle')}`,
    ],
    verification && verificationFact(verification),
    area && areaFact(area),
    report.technology && [
      'Technology',
      Object.entries(report.technology)
        .map(
          ([name, value]) =>
            `${name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)} ${figure(value)}`,
        )
        .join(', '),
    ],
    timing && timingFact(timing, !isWhole),
    power && powerFact(power),
    report.products && [
      'Products',
      `area × delay ${figure(report.products.areaDelay)}, energy × delay ${figure(report.products.energyDelay)}`,
    ],
  );
  const details = isWhole
    ? blockSummary(area, timing, power)
    : [
        ...(area ? areaTables(area, depth) : []),
        ...(timing ? timingTables(timing) : []),
        ...(power ? powerTables(power, depth) : []),
      ];
  return [heading(`${report.design} in ${report.library}`), summary, ...details];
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
    glitches: (row) => percent(row.glitchToggles, row.toggles),
  };
  return [table(kept, { block: (row) => row.block }, numbers), ...note];
}
