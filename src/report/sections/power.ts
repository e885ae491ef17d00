import { GROUPS, PARTS, type Power } from '../../analysis/power/power.ts';
import { type Fact, type Part, table } from '../document.ts';
import { count, figure, percent, plural, quantity } from '../figures.ts';
import { DETAIL_ROWS, hasBlocks, largest } from './long-tables.ts';
import { layoutLines } from './timing.ts';

const CLOCK_BASES = {
  given: 'a period of',
  recorded: "the file's period of",
  shortest: 'the shortest period,',
};

/** Leakage can be a millionth of the rest. */
const small = (value = 0): string =>
  value !== 0 && Math.abs(value) < 1e-4 ? value.toExponential(2) : figure(value);

export function powerFact(power: Power): Fact {
  const { energy, unit, toggles, glitchToggles, usefulToggles, margin, vectors, atClock, activity, groups } =
    power;
  const interval = (half?: number): string => (half === undefined ? '' : ` ± ${Number(half.toPrecision(2))}`);
  const basis = margin
    ? `95% confidence, ${plural(vectors, 'random operation')}`
    : plural(vectors, 'operation');
  const kinds = `: ${figure(usefulToggles)} useful, ${figure(glitchToggles)} glitches (${percent(glitchToggles, toggles)})`;
  const lines = [
    `${figure(energy)}${interval(margin?.energy)} ${unit} per operation (${basis})`.replace('  ', ' '),
    power.switching !== undefined && PARTS.map((part) => `${small(power[part])} ${part}`).join(', '),
    groups &&
      groups.combinational.energy !== energy &&
      GROUPS.map((group) => `${small(groups[group].energy)} ${group}`).join(', '),
    atClock &&
      `${quantity(atClock.power, atClock.unit)} at ${CLOCK_BASES[atClock.basis]} ${quantity(atClock.period, atClock.unit === 'mW' ? 'ns' : '')}`,
    `${figure(toggles)}${interval(margin?.toggles)} toggles${activity?.used === 'counts' ? '' : kinds}`,
    activity && sourceOf(activity),
    ...layoutLines(power.layout),
  ];
  return ['Power', ...lines.filter((line) => typeof line === 'string')];
}

function sourceOf({ file, scope, used, nets, recordedNets }: NonNullable<Power['activity']>): string {
  const source = `${file}${scope && `, scope ${scope}`}, which holds ${count(recordedNets)} of ${plural(nets, 'net')}`;
  return used === 'inputs' ? `simulated on the inputs in ${source}` : `as recorded in ${source}`;
}

export function powerTables({ energy, blocks, switching, activity }: Power, depth: number): Part[] {
  type Row = (typeof blocks)[number];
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
      ...(activity?.used !== 'counts' && {
        useful: (row: Row) => figure(row.toggles - row.glitchToggles),
        glitches: (row: Row) => figure(row.glitchToggles),
      }),
      ...(switching !== undefined &&
        Object.fromEntries(PARTS.map((part) => [part, (row: Row) => small(row[part])]))),
      energy: (row) => figure(row.energy),
      share: (row) => percent(row.energy, energy),
    },
  );
  return [byBlock, ...note];
}
