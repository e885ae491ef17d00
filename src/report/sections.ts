import type { Area } from '../analysis/area.ts';
import { TOP_LEVEL } from '../analysis/by-block.ts';
import type { Power } from '../analysis/power.ts';
import type { Timing, TimingPath } from '../analysis/timing.ts';
import { formatModulus } from '../rns/notation.ts';
import type { Report } from '../study/measure.ts';
import { sum } from '../support/lists.ts';
import { type Document, type Fact, facts, heading, type Part, paragraph, table } from './document.ts';
import { assignments, count, figure, percent, plural, quantity } from './figures.ts';
import { verificationFact } from './verification.ts';

/** The most rows of a table in the one-screen report, and in a report of one section. */
const SUMMARY_ROWS = 10;
const DETAIL_ROWS = 40;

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

function areaFact({ total, unit, cells }: Area): Fact {
  const kinds = Object.entries(cells).map(([name, amount]) => `${count(amount)} ${name}`);
  const shown = kinds.length > 8 ? [...kinds.slice(0, 6), `${kinds.length - 6} more kinds`] : kinds;
  return [
    'Area',
    `${quantity(total, unit)} in ${plural(sum(Object.values(cells)), 'cell')}`,
    ...(shown.length > 0 ? [shown.join(', ')] : []),
  ];
}

function timingFact({ delay, unit, slack, paths: [worst], simulated }: Timing, withVectors: boolean): Fact {
  const lines = [
    quantity(delay, unit) +
      (worst ? `, from ${worst.from} to ${worst.to}` : '') +
      (slack === null ? '' : `; slack ${figure(slack)}`),
  ];
  if (simulated) lines.push(`longest settling seen in simulation: ${figure(simulated.delay)}`);
  if (simulated && withVectors)
    lines.push(`from ${assignments(simulated.from)}`, `to   ${assignments(simulated.to)}`);
  return ['Timing', ...lines];
}

function powerFact({ energy, unit, toggles, glitchToggles, usefulToggles, margin, vectors }: Power): Fact {
  const interval = (half?: number): string => (half === undefined ? '' : ` ± ${Number(half.toPrecision(2))}`);
  const basis = margin
    ? `95% confidence, ${plural(vectors, 'random operation')}`
    : plural(vectors, 'operation');
  return [
    'Power',
    `${figure(energy)}${interval(margin?.energy)} ${unit} per operation (${basis})`.replace('  ', ' '),
    `${figure(toggles)}${interval(margin?.toggles)} toggles: ${figure(usefulToggles)} useful, ${figure(glitchToggles)} glitches (${percent(glitchToggles, toggles)})`,
  ];
}

/** The `most` rows with the largest `size`, in their own order, and a note if others are left out. */
function largest<T>(rows: readonly T[], most: number, size: (row: T) => number): { kept: T[]; note: Part[] } {
  const chosen = new Set(rows.toSorted((a, b) => size(b) - size(a)).slice(0, most));
  const note =
    rows.length > most ? [paragraph(`${count(rows.length - most)} more are in the JSON output.`)] : [];
  return { kept: rows.filter((row) => chosen.has(row)), note };
}

const hasBlocks = (rows: readonly { block: string }[]): boolean =>
  rows.some(({ block }) => block !== TOP_LEVEL);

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

function areaTables({ total, cells, cellAreas, blocks }: Area, depth: number): Part[] {
  const byCell = table(
    Object.keys(cells),
    { cell: (name) => name },
    {
      count: (name) => count(cells[name]),
      area: (name) => figure(cellAreas[name]),
      share: (name) => percent(cellAreas[name], total),
    },
  );
  if (!hasBlocks(blocks)) return [byCell];
  const { kept, note } = largest(
    blocks.filter((row) => row.depth <= depth),
    DETAIL_ROWS * depth,
    (row) => row.area,
  );
  const byBlock = table(
    kept,
    { block: (row) => row.block },
    {
      cells: (row) => count(row.cells),
      area: (row) => figure(row.area),
      share: (row) => percent(row.area, total),
    },
  );
  return [byCell, byBlock, ...note];
}

function timingTables({ paths, endpoints }: Timing): Part[] {
  const { kept, note } = largest(
    endpoints.toSorted((a, b) => a.slack - b.slack),
    SUMMARY_ROWS,
    (row) => -row.slack,
  );
  const worstEndpoints = table(
    kept,
    { endpoint: (row) => row.name },
    {
      arrival: (row) => figure(row.arrival),
      required: (row) => figure(row.required),
      slack: (row) => figure(row.slack),
    },
  );
  return [...paths.flatMap(pathParts), worstEndpoints, ...note];
}

function pathParts({ from, to, delay, slack, blocks, cells }: TimingPath, index: number): Part[] {
  const route = blocks.map((stage) => `${stage.block} ${figure(stage.delay)}`).join(' > ');
  const title = `from ${from} to ${to}: delay ${figure(delay)}, slack ${figure(slack)}`;
  return [
    facts(hasBlocks(blocks) ? [`Path ${index + 1}`, title, route] : [`Path ${index + 1}`, title]),
    table(
      cells,
      {
        block: (step) => step.block,
        cell: (step) => step.cell,
        type: (step) => step.type,
        net: (step) => step.net,
      },
      {
        delay: (step) => figure(step.delay),
        arrival: (step) => figure(step.arrival),
        required: (step) => figure(step.required),
      },
    ),
  ];
}

function powerTables({ energy, blocks }: Power, depth: number): Part[] {
  if (!hasBlocks(blocks)) return [];
  const { kept, note } = largest(
    blocks.filter((row) => row.depth <= depth),
    DETAIL_ROWS * depth,
    (row) => row.energy,
  );
  const byBlock = table(
    kept,
    { block: (row) => row.block },
    {
      toggles: (row) => figure(row.toggles),
      useful: (row) => figure(row.toggles - row.glitchToggles),
      glitches: (row) => figure(row.glitchToggles),
      energy: (row) => figure(row.energy),
      share: (row) => percent(row.energy, energy),
    },
  );
  return [byBlock, ...note];
}
