import {
  CORNERS,
  type Corner,
  EARLY,
  type Exception,
  LATE,
  type Selection,
} from '../../analysis/timing/constraints.ts';
import { modelOf } from '../../analysis/timing/timing-graph.ts';
import { FALL, RISE } from '../../library/cell-model.ts';
import { typeOf } from '../../netlist/netlist.ts';
import { checkLimit } from '../../support/limits.ts';
import { textOf, Unsupported } from '../tcl/values.ts';
import { type Call, command, networkOf, type Scene, type SdcCommand } from './call.ts';
import type { DesignObject, ObjectKind } from './objects.ts';
import type { Mention, Rule } from './rules.ts';

const MOST_EXCEPTIONS = 100_000;
const PATHS = `${['from', 'through', 'to'].map((end) => `${end}= rise_${end}= fall_${end}=`).join(' ')} rise fall reset_path comment=`;

/** Each `-from`, `-through` or `-to` of a command, with its `-rise_` and `-fall_` forms. */
export function mentionsOf(call: Call, role: Mention['role'], ...kinds: ObjectKind[]): Mention[] {
  return call.options
    .filter(([name]) => name.replace(/^(rise|fall)_/, '') === role)
    .map(([name, value]) => ({
      role,
      objects: call.objects(value, ...kinds),
      edge: name.startsWith('rise') ? RISE : name.startsWith('fall') ? FALL : undefined,
    }));
}

/** Whether paths begin or end at an object without being made to. The output of a register stands for its clock pin. */
function isTerminal(scene: Scene, role: Mention['role'], object: DesignObject): boolean {
  const { netlist } = scene;
  const { kind, index, isBlock, isInput, point } = object;
  if (kind === 'clock' || kind === 'port') return kind === 'clock' || isInput === (role === 'from');
  if (isBlock) return false;
  const { arcs, checks } = modelOf(typeOf(netlist, index));
  const fits = (pin: number): boolean => kind === 'cell' || pin === point - netlist.pinStart[index];
  if (role === 'to' && checks.length > 0) return checks.some(({ pin }) => fits(pin));
  if (role === 'to')
    return networkOf(scene).gates.some(
      ({ cell, enable }) => cell === index && fits(enable - netlist.pinStart[cell]),
    );
  return arcs.some(
    (arc) => (arc.kind === 'clock' || arc.kind === 'latch') && (fits(arc.from) || fits(arc.to)),
  );
}

export function selectionOf({ objects: design }: Scene, { role, objects, edge }: Mention): Selection {
  const pins = objects
    .flatMap((object) =>
      object.kind === 'cell'
        ? design.pinsOf(object).filter(({ isInput }) => isInput === (role !== 'through'))
        : object,
    )
    .flatMap((object) => (object.isBlock ? design.loadsBehind(object) : object));
  return {
    points: new Set(pins.filter(({ kind }) => kind !== 'clock').map(({ point }) => point)),
    clocks: new Set(pins.filter(({ kind }) => kind === 'clock').map(({ index }) => index)),
    edge,
  };
}

/** The exceptions that hold once the whole file is read. */
export function exceptionsOf(scene: Scene): Exception[] {
  return [...scene.rules.all].map(({ mentions, ...rule }) => {
    const [[from], through, [to]] = ['from', 'through', 'to'].map((role) =>
      mentions.filter((mention) => mention.role === role).map((mention) => selectionOf(scene, mention)),
    );
    return { ...rule, from, through, to };
  });
}

/** A delay exception makes any pin of a cell a start or an end. Other exceptions pass over such pins. */
function endsOf(call: Call, scene: Scene, role: 'from' | 'to', isDelay: boolean): Mention[] {
  return mentionsOf(call, role, 'clock', 'port', 'pin', 'cell')
    .slice(-1)
    .map((mention) => {
      const isUsable = (object: DesignObject): boolean =>
        isTerminal(scene, role, object) || (isDelay && object.kind === 'pin' && !object.isBlock);
      const objects = mention.objects.filter(isUsable);
      const unusable = mention.objects.find(
        (object) => !isUsable(object) && (objects.length === 0 || (object.isBlock && object.kind === 'pin')),
      );
      if (unusable)
        throw new Unsupported(
          `no path ${role === 'from' ? 'starts' : 'ends'} at ${unusable.name}. Use -through`,
        );
      return { ...mention, objects };
    });
}

function except(call: Call, scene: Scene, rules: readonly Omit<Rule, 'mentions'>[]): void {
  const isDelay = rules[0].kind === 'delay';
  const from = endsOf(call, scene, 'from', isDelay);
  const through = mentionsOf(call, 'through', 'port', 'pin', 'net', 'cell');
  let to = endsOf(call, scene, 'to', isDelay);
  if (call.edges.length === 1) {
    if (to.length === 0 || to[0].objects.some(({ kind }) => kind === 'clock'))
      throw new Unsupported('-rise and -fall are supported only with pins or ports after -to');
    to = [{ ...to[0], edge: call.edges[0] }];
  }
  // A pin of a module that cannot be followed shows now, while the command can still be left out.
  for (const mention of through) selectionOf(scene, mention);
  for (const rule of rules)
    scene.rules.add({ ...rule, mentions: [...from, ...through, ...to] }, call.has('reset_path'));
  checkLimit(scene.rules.all.size, MOST_EXCEPTIONS, 'exceptions', call.place);
  for (const { role, objects } of isDelay ? [...from, ...to] : []) {
    const inner = objects.filter(
      (object) => object.kind === 'pin' && !(object.isInput && isTerminal(scene, role, object)),
    );
    for (const { point } of inner)
      scene.constraints[role === 'from' ? 'innerStarts' : 'innerEnds'].add(point);
  }
}

const pathDelay = (corner: Corner): SdcCommand =>
  command(`${PATHS} ignore_clock_latency`, 1, (call, scene) => {
    const [value, ignoresLatency] = [call.time(call.operands[0]), call.has('ignore_clock_latency')];
    except(call, scene, [{ kind: 'delay', corner, value, ignoresLatency }]);
  });

function holdAt(call: Call, { constraints }: Scene, level: number, where: number): void {
  const found = call.objects(call.operands[where], 'port', 'pin');
  if (found.some(({ kind, isInput }) => kind === 'port' && !isInput))
    throw new Unsupported('it is not supported on output ports');
  for (const { kind, isInput, net, point } of call.onCells(found)) {
    if (kind === 'pin' && isInput) constraints.pinConstants.set(point, level);
    else constraints.constants.set(net, level);
  }
}

export const EXCEPTION_COMMANDS: Readonly<Record<string, SdcCommand>> = {
  set_false_path: command(`${PATHS} setup hold`, 0, (call, scene) => {
    if (!call.options.some(([name]) => /from|through|to/.test(name)))
      call.refuse('needs -from, -through or -to. Add one.');
    except(
      call,
      scene,
      call.corners.map((corner) => ({ kind: 'false', corner, value: 0 })),
    );
  }),
  set_max_delay: pathDelay(LATE),
  set_min_delay: pathDelay(EARLY),

  // Without -setup or -hold, the number is for setup, and hold gets 0.
  set_multicycle_path: command(`${PATHS} setup hold start end`, 1, (call, scene) => {
    const cycles = call.number(call.operands[0], 'a number of cycles');
    const isImplied = !call.has('setup', 'hold');
    const ruleFor = (corner: Corner): Omit<Rule, 'mentions'> => {
      const atLaunch = corner === LATE ? call.has('start') : !call.has('end');
      const value = isImplied && corner === EARLY ? 0 : cycles;
      return { kind: 'cycles', corner, value, isImplied, counted: atLaunch ? 'launch' : 'capture' };
    };
    except(call, scene, (isImplied ? CORNERS : call.corners).map(ruleFor));
  }),

  set_case_analysis: command('', 2, (call, scene) => {
    const level = ['0', '1', 'zero', 'one'].indexOf(textOf(call.operands[0])) % 2;
    if (level < 0) throw new Unsupported('only the values 0 and 1 are supported');
    holdAt(call, scene, level, 1);
  }),
  set_logic_zero: command('', 1, (call, scene) => holdAt(call, scene, 0, 0)),
  set_logic_one: command('', 1, (call, scene) => holdAt(call, scene, 1, 0)),

  set_disable_timing: command('from= to=', 1, (call, { netlist, objects, constraints }) => {
    const found = call.objects(call.operands[0], 'cell', 'pin');
    if (found.some(({ isBlock }) => isBlock)) throw new Unsupported('it is not supported on modules');
    for (const { kind, index: cell, point } of found) {
      const pins = objects.pinsOf({ index: cell });
      const named = (option: string): number[] =>
        [...pins.keys()].filter(
          (pin) => !call.has(option) || objects.localName(pins[pin]) === textOf(call.get(option)),
        );
      const pairs = named('from').flatMap((from) => named('to').map((to) => [from, to] as const));
      if (pairs.length === 0) throw new Unsupported(`${objects.cell(cell).name} has no such pin`);
      const chosen = pairs.filter((pair) => kind === 'cell' || pair.includes(point - netlist.pinStart[cell]));
      constraints.disabledArcs.set(cell, [...(constraints.disabledArcs.get(cell) ?? []), ...chosen]);
    }
  }),
};
