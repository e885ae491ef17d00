import type { EndpointTiming, PathStep, Timing, TimingPath } from '../../analysis/timing/timing.ts';
import { type Fact, facts, type Part, table } from '../document.ts';
import { assignments, count, figure, plural, quantity } from '../figures.ts';
import { hasBlocks, largest, SUMMARY_ROWS } from './long-tables.ts';

const NAMED_IN_A_LINE = 3;
/** Of a path with more than twice this many cells, only so many are shown at each end. */
const SHOWN_AT_AN_END = 250;

export function timingFact(timing: Timing, withVectors: boolean): Fact {
  const { delay, unit, slack, paths, clocks, simulated, ignored = [], layout } = timing;
  const lines = clocks
    ? constrainedLines(timing)
    : [
        quantity(delay, unit) +
          ends(paths[0]) +
          (slack === null ? '' : `; slack ${figure(slack)}`) +
          caveat(timing),
      ];
  if (ignored.length > 0) lines.push(`${plural(ignored.length, 'SDC command')} ignored: ${some(ignored)}`);
  lines.push(...layoutLines(layout));
  if (simulated) lines.push(`longest settling seen in simulation: ${figure(simulated.delay)}`);
  if (simulated && withVectors)
    lines.push(`from ${assignments(simulated.from)}`, `to   ${assignments(simulated.to)}`);
  return ['Timing', ...lines];
}

const caveat = ({ incomplete }: Timing): string => (incomplete ? ' (incomplete)' : '');

export function layoutLines({ spef, sdf }: Timing['layout'] = {}): string[] {
  return [
    ...(spef
      ? [`loads from ${spef.file}, which holds ${count(spef.found)} of ${plural(spef.of, 'net')}`]
      : []),
    ...(sdf ? [`delays from ${sdf.file}, which holds ${count(sdf.found)} of ${plural(sdf.of, 'cell')}`] : []),
  ];
}

/** Without the name of its library, where a cell's name begins with that. */
const shortType = ({ type }: PathStep): string => type.replace(/^\w+__(?=.)/, '');

const ends = (path?: TimingPath): string => (path ? `, from ${path.from} to ${path.to}` : '');

function some(names: readonly string[]): string {
  return [...names.slice(0, NAMED_IN_A_LINE), ...(names.length > NAMED_IN_A_LINE ? ['...'] : [])].join(', ');
}

function constrainedLines(timing: Timing): string[] {
  const { delay, unit, slack, paths, endpoints, hold, clocks = [], unchecked = [] } = timing;
  const verdict = (rows: readonly EndpointTiming[]): string => {
    const failing = rows.filter((row) => row.slack < 0).length;
    return failing === 0 ? '' : `; violated at ${count(failing)} of ${plural(rows.length, 'endpoint')}`;
  };
  return [
    ...(slack === null
      ? [quantity(delay, unit) + ends(paths[0]), `the constraints cover no path${caveat(timing)}`]
      : [
          `${quantity(delay, unit)} on the longest checked path`,
          `setup slack ${figure(slack)}${caveat(timing)}${ends(paths[0])}${verdict(endpoints)}`,
        ]),
    ...(hold
      ? [`hold slack ${figure(hold.slack)}${caveat(timing)}${ends(hold.path)}${verdict(hold.endpoints)}`]
      : []),
    ...clocks.map(
      ({ name, period, propagated, minimumPeriod }) =>
        `clock ${name}: ${propagated ? 'propagated' : 'ideal'}, period ${figure(period)}` +
        (minimumPeriod === null ? '' : `, shortest possible ${figure(minimumPeriod)}`),
    ),
    ...(unchecked.length > 0
      ? [`${plural(unchecked.length, 'endpoint')} not checked: ${some(unchecked)}`]
      : []),
  ];
}

export function timingTables(timing: Timing): Part[] {
  const { paths, endpoints, hold } = timing;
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
      [`slack${caveat(timing)}`]: (row) => figure(row.slack),
    },
  );
  return [
    ...paths.flatMap((path, index) => pathParts(path, `Path ${index + 1}`, caveat(timing))),
    ...(hold && hold.slack < 0 ? pathParts(hold.path, 'Hold path', caveat(timing)) : []),
    worstEndpoints,
    ...note,
  ];
}

function pathParts(
  { from, to, delay, slack, check, launch, capture, blocks, cells }: TimingPath,
  label: string,
  remark: string,
): Part[] {
  const lines = [`from ${from} to ${to}: delay ${figure(delay)}, slack ${figure(slack)}${remark}`];
  if (capture)
    lines.push(
      `${check} check of ${capture}${launch && launch !== capture ? `, launched by ${launch}` : ''}`,
    );
  if (hasBlocks(blocks))
    lines.push(blocks.map((stage) => `${stage.block} ${figure(stage.delay)}`).join(' > '));
  if (cells.length === 0) return [facts([label, ...lines])];
  const hidden = Math.max(0, cells.length - 2 * SHOWN_AT_AN_END);
  if (hidden > 0) lines.push(`${plural(hidden, 'cell')} in the middle are only in the JSON output`);
  type Columns = Record<string, (step: PathStep) => string>;
  const hasEdges = cells.some(({ edge }) => edge);
  const edge: Columns = hasEdges ? { edge: (step) => step.edge ?? '' } : {};
  const drive: Columns = hasEdges
    ? { 'load fF': ({ load = 0 }) => figure(1000 * load), slew: ({ slew = 0 }) => figure(slew) }
    : {};
  const block: Columns = hasEdges && !hasBlocks(blocks) ? {} : { block: (step) => step.block };
  return [
    facts([label, ...lines]),
    table(
      cells.toSpliced(SHOWN_AT_AN_END, hidden),
      { ...block, cell: (step) => step.cell, type: shortType, net: (step) => step.net, ...edge },
      {
        ...drive,
        delay: (step) => figure(step.delay),
        arrival: (step) => figure(step.arrival),
        required: (step) => figure(step.required),
      },
    ),
  ];
}
