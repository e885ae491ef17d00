import { nodesAt } from '../../analysis/timing/constrained/clock-network.ts';
import {
  type Clock,
  type ClockSettings,
  CORNERS,
  type Exception,
  NO_CLOCK,
  newClock,
  noClockSettings,
  type Selection,
} from '../../analysis/timing/constraints.ts';
import { type Edge, FALL, RISE } from '../../library/cell-model.ts';
import { elementsOf, textOf, Unsupported, type Value } from '../tcl/values.ts';
import { type Call, command, networkOf, type Scene, type SdcCommand } from './call.ts';
import { mentionsOf, selectionOf } from './exceptions.ts';

const MOST_CLOCKS = 1000;

/** A clock replaces one of the same name, and without `-add` takes its sources from the others. */
function define(
  call: Call,
  { constraints: { clocks } }: Scene,
  period: number,
  phases: Clock['phases'],
  master?: Clock['master'],
): void {
  const named = (call.operands[0] ?? '') === '' ? [] : call.objects(call.operands[0], 'port', 'pin', 'net');
  const name = textOf(call.get('name') ?? named[0]?.name ?? call.refuse('needs a port or a -name. Add one.'));
  const sources = call.onCells(named).map(({ net, point }) => ({ net, point }));
  const points = new Set(sources.map(({ point }) => point));
  if (!call.has('add'))
    for (const clock of clocks) clock.sources = clock.sources.filter(({ point }) => !points.has(point));
  const index = clocks.findIndex((clock) => clock.name === name);
  if (index < 0 && clocks.length === MOST_CLOCKS)
    call.refuse(`is past the limit of ${MOST_CLOCKS} clocks. Use fewer.`);
  clocks[index < 0 ? clocks.length : index] = { ...newClock(name, period, sources, phases), master };
}

/** What a command sets: whole clocks, or the clocks that pass some pins and ports. */
function settingsIn(
  call: Call,
  { constraints }: Scene,
  value: Value | undefined,
  atSources = false,
): ClockSettings[] {
  const { clocks, clockPoints } = constraints;
  const only = call.has('clock')
    ? call.objects(call.get('clock'), 'clock').map(({ index }) => index)
    : [NO_CLOCK];
  const found = call.onCells(call.objects(value, 'clock', 'port', 'pin'));
  const isSource = (point: number): boolean =>
    clocks.some(({ sources }) => sources.some((source) => source.point === point));
  const stray = atSources && found.find(({ kind, point }) => kind !== 'clock' && !isSource(point));
  if (stray) throw new Unsupported(`${stray.name} is not the source of a clock`);
  return found.flatMap(({ kind, index, point }) => {
    if (kind === 'clock') return clocks[index];
    const byClock = clockPoints.get(point) ?? new Map<number, ClockSettings>();
    clockPoints.set(point, byClock);
    return only.map(
      (clock) => byClock.get(clock) ?? (byClock.set(clock, noClockSettings()).get(clock) as ClockSettings),
    );
  });
}

function masterOf(call: Call, scene: Scene): number {
  const [{ net, point }] = call.objects(call.get('source'), 'port', 'pin');
  if (call.has('master_clock')) return call.objects(call.get('master_clock'), 'clock')[0].index;
  const reaching = new Set(nodesAt(networkOf(scene), point, net).map(({ clock }) => clock));
  if (reaching.size !== 1) throw new Unsupported('its master is not clear without -master_clock');
  return [...reaching][0];
}

/** When a generated clock rises, falls and rises again, each with the edge of its master that causes that. */
function waveformOf(call: Call, { period, phases }: Clock): { times: number[]; edges: Edge[] } {
  if (call.has('edges')) {
    const numbers = elementsOf(call.get('edges')).map(
      (edge) => call.number(edge, 'the number of an edge') - 1,
    );
    if (numbers.length !== 3) throw new Unsupported('only three -edges are supported');
    const shifts = elementsOf(call.get('edge_shift')).map((shift) => call.time(shift));
    const times = numbers.map((edge, i) => period * ((edge >> 1) + phases[edge & 1]) + (shifts[i] ?? 0));
    if (!(times[0] < times[1] && times[1] < times[2]))
      call.refuse('needs -edges that follow each other. Correct them.');
    return { times, edges: numbers.map((edge) => (edge & 1) as Edge) };
  }
  const [divisor, factor] = ['divide_by', 'multiply_by'].map((option) =>
    call.number(call.get(option) ?? '1', `a -${option}`),
  );
  if (divisor < 1 || factor < 1) call.refuse('needs a factor of 1 or more. Correct it.');
  const own = (period * divisor) / factor;
  const isEven = divisor % 2 === 0;
  const rise = phases[RISE] * (isEven ? period : own);
  const usual = isEven ? 0.5 : phases[FALL] - phases[RISE];
  const duty = call.has('duty_cycle') ? call.number(call.get('duty_cycle'), 'a -duty_cycle') / 100 : usual;
  return { times: [rise, rise + duty * own, rise + own], edges: [RISE, isEven ? RISE : FALL] };
}

/** No path is checked between clocks of different groups. One group alone stands apart from all other clocks. */
export function groupExceptions({ groups: all, constraints: { clocks } }: Scene): Exception[] {
  const selection = (members: readonly number[]): Selection => ({
    points: new Set(),
    clocks: new Set(members),
  });
  return all.flatMap((given) => {
    const groups =
      given.length === 1
        ? [...given, [...clocks.keys()].filter((clock) => !given[0].includes(clock))]
        : given;
    return groups.flatMap((group) => {
      const [from, to] = [
        selection(group),
        selection(groups.flat().filter((clock) => !group.includes(clock))),
      ];
      return CORNERS.map(
        (corner): Exception => ({ kind: 'false', isGroup: true, corner, value: 0, from, through: [], to }),
      );
    });
  });
}

export const CLOCK_COMMANDS: Readonly<Record<string, SdcCommand>> = {
  create_clock: command('name= period= waveform= add comment=', 1, (call, scene) => {
    const period = call.time(call.get('period'), 'a -period');
    if (period <= 0) call.refuse('needs a period above 0. Correct it.');
    const waveform = elementsOf(call.get('waveform')).map((edge) => call.time(edge) / period);
    if (waveform.length > 2) throw new Unsupported('a waveform of more than two edges is not supported');
    if (waveform.length === 1) call.refuse('needs a rising and a falling time in its -waveform. Give both.');
    define(call, scene, period, [waveform[0] ?? 0, waveform[1] ?? 0.5]);
  }),

  create_generated_clock: command(
    'name= source= master_clock= divide_by= multiply_by= duty_cycle= edges= edge_shift= combinational invert add comment=',
    1,
    (call, scene) => {
      const clock = masterOf(call, scene);
      const { times, edges } = waveformOf(call, scene.constraints.clocks[clock]);
      const [period, first] = [times[2] - times[0], Number(call.has('invert'))];
      const master = {
        clock,
        edges: [edges[first], edges[1 - first]],
        isDivided: !call.has('combinational'),
      };
      define(call, scene, period, [times[first] / period, times[first + 1] / period], master);
    },
  ),

  set_propagated_clock: command('', 1, (call, scene) => {
    for (const settings of settingsIn(call, scene, call.operands[0], true)) {
      if ('sources' in settings && (settings as Clock).sources.length === 0) continue;
      settings.propagated = true;
      settings.latency.length = 0;
    }
  }),

  set_clock_latency: command('source rise fall min max early late clock=', 2, (call, scene) => {
    const latency = call.time(call.operands[0]);
    for (const settings of settingsIn(call, scene, call.operands[1], call.has('source'))) {
      if (call.has('source')) {
        // The late corner is that of -max and -late, and the early one that of -min and -early. The other pairs are not used.
        const bounds = call.cornersBy(['late'], ['early']);
        const corners = call.cornersBy(['max'], ['min']).filter((corner) => bounds.includes(corner));
        call.fill(settings.sourceLatency, () => latency, corners);
      } else {
        call.fill(settings.latency, () => latency);
        settings.propagated = false;
      }
    }
  }),

  set_clock_transition: command('rise fall min max', 2, (call, { constraints: { clocks } }) => {
    const slew = call.time(call.operands[0]);
    for (const { index } of call.objects(call.operands[1], 'clock'))
      call.fill(clocks[index].slew, () => slew);
  }),

  set_clock_uncertainty: command(
    'setup hold from= rise_from= fall_from= to= rise_to= fall_to=',
    2,
    (call, scene) => {
      const uncertainty = call.time(call.operands[0]);
      const [from, to] = (['from', 'to'] as const).flatMap((role) =>
        mentionsOf(call, role, 'clock')
          .slice(-1)
          .map((mention) => selectionOf(scene, mention)),
      );
      for (const corner of call.corners) {
        if (to) scene.constraints.crossings.push({ from, to, corner, uncertainty });
        else
          for (const settings of settingsIn(call, scene, call.operands[1]))
            settings.uncertainty[corner] = uncertainty;
      }
    },
  ),

  // Synthesis scripts say this of their clocks, which are ideal as it is.
  set_ideal_network: command('no_propagate', 1, (call, { constraints: { clocks } }) => {
    const isIdealSource = ({ point }: { point: number }): boolean =>
      clocks.some(
        ({ sources, propagated }) => !propagated && sources.some((source) => source.point === point),
      );
    if (!call.objects(call.operands[0], 'port', 'pin', 'net').every(isIdealSource))
      throw new Unsupported('it is supported only on the source of an ideal clock');
  }),

  set_clock_gating_check: command('setup= hold=', 1, (call, { constraints }) => {
    if (call.operands.length > 0) throw new Unsupported('it is supported only for the whole design');
    for (const [corner, option] of ['setup', 'hold'].entries())
      if (call.has(option)) constraints.gatingMargins[corner] = call.time(call.get(option));
  }),

  set_clock_groups: command(
    'name= group= asynchronous logically_exclusive physically_exclusive allow_paths comment=',
    0,
    (call, { groups }) => {
      const given = call.options.filter(([name]) => name === 'group');
      if (!call.has('allow_paths'))
        groups.push(given.map(([, value]) => call.find(value, ['clock']).map(({ index }) => index)));
    },
  ),
};
