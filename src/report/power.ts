import type { Power } from '../analysis/power.ts';
import { type Fact, type Part, table } from './document.ts';
import { figure, percent, plural } from './figures.ts';
import { DETAIL_ROWS, hasBlocks, largest } from './long-tables.ts';

export function powerFact({
  energy,
  unit,
  toggles,
  glitchToggles,
  usefulToggles,
  margin,
  vectors,
}: Power): Fact {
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

export function powerTables({ energy, blocks }: Power, depth: number): Part[] {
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
