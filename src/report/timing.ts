import type { Timing, TimingPath } from '../analysis/timing.ts';
import { type Fact, facts, type Part, table } from './document.ts';
import { assignments, figure, quantity } from './figures.ts';
import { hasBlocks, largest, SUMMARY_ROWS } from './long-tables.ts';

export function timingFact(
  { delay, unit, slack, paths: [worst], simulated }: Timing,
  withVectors: boolean,
): Fact {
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

export function timingTables({ paths, endpoints }: Timing): Part[] {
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
