import { type Clock, CORNERS, newClock, type Selection } from '../../analysis/timing/constraints.ts';
import { type Call, command, type Scene, type SdcCommand } from './call.ts';
import { selectionOf } from './exceptions.ts';
import { itemsOf, nameOf, textOf, Unsupported, type Value } from './tcl.ts';

const MOST_CLOCKS = 1000;

/** A clock replaces one of the same name, and without `-add` takes its sources from the others. */
function define(
  call: Call,
  { constraints: { clocks } }: Scene,
  period: number,
  phases: Clock['phases'],
): void {
  const sources = call.operands.length > 0 ? call.objects(call.operands[0], 'port', 'pin', 'net') : [];
  const name = textOf(
    call.get('name') ?? sources[0]?.name ?? call.refuse('needs a port or a -name. Add one.'),
  );
  const nets = sources.map(({ net }) => net);
  if (!call.has('add'))
    for (const clock of clocks) clock.sources = clock.sources.filter((net) => !nets.includes(net));
  const index = clocks.findIndex((clock) => clock.name === name);
  if (index < 0 && clocks.length === MOST_CLOCKS)
    call.refuse(`is past the limit of ${MOST_CLOCKS} clocks. Use fewer.`);
  clocks[index < 0 ? clocks.length : index] = newClock(name, period, nets, phases);
}

/** The clocks that a value names, by themselves or by their sources. */
function clocksIn(call: Call, { constraints: { clocks } }: Scene, value?: Value): Clock[] {
  return call.objects(value, 'clock', 'port', 'pin').flatMap(({ kind, index, net, name }) => {
    const found = kind === 'clock' ? [clocks[index]] : clocks.filter(({ sources }) => sources.includes(net));
    if (found.length === 0) throw new Unsupported(`${name} is not the source of a clock`);
    return found;
  });
}

export const CLOCK_COMMANDS: Readonly<Record<string, SdcCommand>> = {
  create_clock: command('name= period= waveform= add comment=', 1, (call, scene) => {
    const period = call.time(call.get('period'), 'a -period');
    if (period <= 0) call.refuse('needs a period above 0. Correct it.');
    const waveform = itemsOf(call.get('waveform')).map((edge) => call.time(nameOf(edge)) / period);
    if (waveform.length > 2) throw new Unsupported('a waveform of more than two edges is not supported');
    if (waveform.length === 1) call.refuse('needs a rising and a falling time in its -waveform. Give both.');
    define(call, scene, period, [waveform[0] ?? 0, waveform[1] ?? 0.5]);
  }),

  create_generated_clock: command(
    'name= source= master_clock= divide_by= multiply_by= combinational invert add comment=',
    1,
    (call, scene) => {
      const { clocks } = scene.constraints;
      const [{ net }] = call.objects(call.get('source'), 'port', 'pin');
      const candidates = call.has('master_clock')
        ? clocksIn(call, scene, call.get('master_clock'))
        : clocks.filter(({ sources }) => clocks.length === 1 || sources.includes(net));
      if (candidates.length !== 1) throw new Unsupported('its master is not clear without -master_clock');
      const [{ period, phases }] = candidates;
      const [divisor, factor] = ['divide_by', 'multiply_by'].map((option) =>
        call.number(call.get(option) ?? '1', `a -${option}`),
      );
      if (divisor < 1 || factor < 1) call.refuse('needs a factor of 1 or more. Correct it.');
      const rise = divisor % 2 === 0 ? phases[0] / divisor : phases[0];
      const fall = divisor % 2 === 0 ? rise + 0.5 : phases[1];
      define(call, scene, (period * divisor) / factor, call.has('invert') ? [fall, rise + 1] : [rise, fall]);
    },
  ),

  set_propagated_clock: command('', 1, (call, scene) => {
    for (const clock of clocksIn(call, scene, call.operands[0])) {
      clock.propagated = clock.sources.length > 0;
      if (clock.sources.some((net) => scene.netlist.drivers[net] >= 0))
        call.warn(
          `clock ${clock.name} is propagated from its own pin. Give the delay up to there with set_clock_latency -source.`,
        );
    }
  }),

  set_clock_latency: command('source rise fall min max early late', 2, (call, scene) => {
    const latency = call.time(call.operands[0]);
    for (const clock of clocksIn(call, scene, call.operands[1])) {
      call.fill(call.has('source') ? clock.sourceLatency : clock.latency, () => latency);
      if (!call.has('source')) clock.propagated = false;
    }
  }),

  set_clock_transition: command('rise fall min max', 2, (call, scene) => {
    const slew = call.time(call.operands[0]);
    for (const clock of clocksIn(call, scene, call.operands[1])) call.fill(clock.slew, () => slew);
  }),

  set_clock_uncertainty: command(
    'setup hold from= rise_from= fall_from= to= rise_to= fall_to=',
    2,
    (call, scene) => {
      const uncertainty = call.time(call.operands[0]);
      const [[from], [to]] = [
        selectionOf(call, scene, 'from', ['clock']),
        selectionOf(call, scene, 'to', ['clock']),
      ];
      for (const corner of call.corners) {
        if (from && to) scene.constraints.crossings.push({ from, to, corner, uncertainty });
        else
          for (const clock of clocksIn(call, scene, call.operands[1]))
            clock.uncertainty[corner] = uncertainty;
      }
    },
  ),

  set_clock_groups: command(
    'name= group= asynchronous logically_exclusive physically_exclusive comment=',
    0,
    (call, { constraints }) => {
      const groups = call.options
        .filter(([name]) => name === 'group')
        .map(([, value]) => call.find(value, ['clock']).map(({ index }) => index));
      // One group stands apart from all other clocks.
      if (groups.length === 1)
        groups.push([...constraints.clocks.keys()].filter((clock) => !groups[0].includes(clock)));
      const selection = (clocks: readonly number[]): Selection => ({
        points: new Set(),
        clocks: new Set(clocks),
      });
      for (const group of groups) {
        const [from, to] = [
          selection(group),
          selection(groups.flat().filter((clock) => !group.includes(clock))),
        ];
        for (const corner of CORNERS)
          constraints.exceptions.push({ kind: 'false', corner, value: 0, from, through: [], to });
      }
    },
  ),
};
