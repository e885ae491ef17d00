import {
  type Corner,
  EARLY,
  type Exception,
  LATE,
  type Selection,
} from '../../analysis/timing/constraints.ts';
import { FALL, RISE } from '../../library/cell-model.ts';
import { type Call, command, type Scene, type SdcCommand } from './call.ts';
import type { ObjectKind } from './objects.ts';
import { textOf, Unsupported } from './tcl.ts';

const PATHS = `${['from', 'through', 'to'].map((end) => `${end}= rise_${end}= fall_${end}=`).join(' ')} rise fall comment=`;

/** What each `-from`, `-through` or `-to` of a command selects, with its `-rise_` and `-fall_` forms. */
export function selectionOf(
  call: Call,
  { objects }: Scene,
  end: string,
  kinds: readonly ObjectKind[],
): Selection[] {
  return call.options
    .filter(([name]) => name.replace(/^(rise|fall)_/, '') === end)
    .map(([name, value]) => {
      const found = call.objects(value, ...kinds).flatMap((object) => {
        if (object.kind !== 'cell') return [object];
        return objects.pinsOf(object.index).filter(({ isInput }) => isInput === (end !== 'through'));
      });
      return {
        points: new Set(found.filter(({ kind }) => kind !== 'clock').map(({ point }) => point)),
        clocks: new Set(found.filter(({ kind }) => kind === 'clock').map(({ index }) => index)),
        edge: name.startsWith('rise') ? RISE : name.startsWith('fall') ? FALL : undefined,
      };
    });
}

function except(
  call: Call,
  scene: Scene,
  corners: readonly Corner[],
  rule: Pick<Exception, 'kind' | 'value' | 'counted'>,
): void {
  const ends: ObjectKind[] = ['clock', 'port', 'pin', 'cell'];
  const from = selectionOf(call, scene, 'from', ends).at(-1);
  const through = selectionOf(call, scene, 'through', ['port', 'pin', 'net', 'cell']);
  let to = selectionOf(call, scene, 'to', ends).at(-1);
  if (call.edges.length === 1) {
    if (!to || to.clocks.size > 0)
      throw new Unsupported('-rise and -fall are supported only with pins or ports after -to');
    to = { ...to, edge: call.edges[0] };
  }
  for (const corner of corners) scene.constraints.exceptions.push({ ...rule, corner, from, through, to });
}

const pathDelay = (corner: Corner): SdcCommand =>
  command(PATHS, 1, (call, scene) =>
    except(call, scene, [corner], { kind: 'delay', value: call.time(call.operands[0]) }),
  );

export const EXCEPTION_COMMANDS: Readonly<Record<string, SdcCommand>> = {
  set_false_path: command(`${PATHS} setup hold`, 0, (call, scene) => {
    if (!call.options.some(([name]) => /from|through|to/.test(name)))
      call.refuse('needs -from, -through or -to. Add one.');
    except(call, scene, call.corners, { kind: 'false', value: 0 });
  }),
  set_max_delay: pathDelay(LATE),
  set_min_delay: pathDelay(EARLY),

  set_multicycle_path: command(`${PATHS} setup hold start end`, 1, (call, scene) => {
    const value = call.number(call.operands[0], 'a number of cycles');
    for (const corner of call.has('hold') ? call.corners : ([LATE] as const)) {
      const atLaunch = corner === LATE ? call.has('start') : !call.has('end');
      except(call, scene, [corner], { kind: 'cycles', value, counted: atLaunch ? 'launch' : 'capture' });
    }
  }),

  set_case_analysis: command('', 2, (call, { constraints }) => {
    const level = ['0', '1', 'zero', 'one'].indexOf(textOf(call.operands[0])) % 2;
    if (level < 0) throw new Unsupported('only the values 0 and 1 are supported');
    const found = call.objects(call.operands[1], 'port', 'pin');
    if (found.some(({ kind, isInput }) => isInput !== (kind === 'port')))
      throw new Unsupported('it is supported only on input ports and output pins');
    for (const { net } of found) constraints.constants.set(net, level);
  }),

  set_disable_timing: command('from= to=', 1, (call, { netlist, objects, constraints }) => {
    for (const { kind, index: cell, point } of call.objects(call.operands[0], 'cell', 'pin')) {
      const pins = objects.pinsOf(cell);
      const named = (option: string): number[] =>
        [...pins.keys()].filter(
          (pin) => !call.has(option) || pins[pin].name.endsWith(`/${textOf(call.get(option))}`),
        );
      const pairs = named('from').flatMap((from) => named('to').map((to) => [from, to] as const));
      if (pairs.length === 0) throw new Unsupported(`${objects.cell(cell).name} has no such pin`);
      const chosen = pairs.filter((pair) => kind === 'cell' || pair.includes(point - netlist.pinStart[cell]));
      constraints.disabledArcs.set(cell, [...(constraints.disabledArcs.get(cell) ?? []), ...chosen]);
    }
  }),
};
