// The loop of the event-driven engine. Coming changes wait on a timing wheel, with a slot for each tick.

import {
  addToCount,
  type Code,
  doWhile,
  giveBack,
  growMemory,
  i32,
  i64,
  increase,
  type Local,
  least,
  plus,
  routine,
  type Value,
  when,
  whileTrue,
} from '../kernel/code.ts';
import { asWasm } from '../kernel/wasm/compile.ts';
import { KEY_MASK, OUTPUT_BITS } from './cell-evaluator.ts';
import {
  ARC_BYTES,
  CellField,
  type EventMemory,
  LEVEL_BYTES,
  LevelField,
  LOG_BYTES,
  NET_SHIFT,
  NetField,
  NetFlag,
  REGISTERS,
  REQUEST_BYTES,
  type Register,
  RequestField,
} from './event-memory.ts';

export interface EventKernel {
  /** Gives 0 once all is quiet. Otherwise it needs help: see the registers `asked`, `log` and `oscillating`. */
  run(): number;
  /** Counts the changes since the stimulus, and gives the tick of the last on an endpoint. */
  finish(): number;
}

export interface KernelOptions {
  readonly isTransport: boolean;
  /** The log holds each change as a net's address plus its value, and each new tick as its complement. */
  readonly isLogged: boolean;
  readonly mostChanges: number;
}

/** `change` is 0 once cancelled. `next` links the events of a slot, or the free ones. */
const EventField = { change: 0, next: 4, earlierOnNet: 8, slot: 12 } as const;
const EVENT_BYTES = 16;

interface Scope extends EventMemory, KernelOptions {
  readonly now: Readonly<Record<Register, Local>>;
  locals(count: number): Local[];
}

const { add, and, or, xor, of, load, store, isZero, equal, less, below, select, shiftLeft, shiftRight } = i32;
const netOf = (change: Value): Value => and(change, of(-4));
const valuePlace = (net: Value): Value => shiftRight(net, of(NET_SHIFT - 2));
const addTo = (address: Value, field: number, amount: Value): Code =>
  store(address, add(load(address, field), amount), field);
/** Data decide most steps, so a branch would often be guessed wrong. A list gets each item, and grows if `flag` is 1. */
const stepIf = (flag: Value, shift: number): Value => shiftLeft(flag, of(shift));

export function eventKernel(layout: EventMemory, options: KernelOptions): EventKernel {
  const withRegisters = (write: (scope: Scope, result: Local) => Code) =>
    routine({ parameters: 0 }, (local) => {
      const locals = (count: number): Local[] => Array.from({ length: count }, () => local('i32'));
      const [result, ...registers] = locals(REGISTERS.length + 1);
      const now = Object.fromEntries(REGISTERS.map((each, i) => [each, registers[i]])) as Scope['now'];
      return [
        registers.map((each, i) => each.set(load(of(layout.at.registers), 4 * i))),
        write({ ...layout, ...options, now, locals }, result),
        registers.map((each, i) => store(of(layout.at.registers), each, 4 * i)),
        giveBack(result),
      ];
    });
  return {
    run: asWasm(withRegisters(run), layout.memory),
    finish: asWasm(withRegisters(finish), layout.memory),
  };
}

function run(scope: Scope, isBusy: Local): Code {
  const { at, now, delayedLevel } = scope;
  const isEmpty = equal(load(now.lowest, LevelField.end), load(now.lowest, LevelField.first));
  const needsHelp = or(
    or(less(of(at.asked), now.asked), less(of(at.log + LOG_BYTES), now.log)),
    now.oscillating,
  );
  return doWhile(
    [
      isBusy.set(of(1)),
      scheduleRequests(scope),
      fireSlot(scope),
      whileTrue(and(isEmpty, less(now.lowest, of(delayedLevel))), increase(now.lowest, LEVEL_BYTES)),
      when(isEmpty, when(now.pending, advance(scope), isBusy.set(of(0))), evaluateLevel(scope)),
    ],
    and(isBusy, isZero(needsHelp)),
  );
}

function advance({ at, now, wheelBytes, isLogged }: Scope): Code {
  return [
    doWhile(
      [now.slot.set(and(plus(now.slot, 4), of(wheelBytes - 1))), increase(now.elapsed, 1)],
      isZero(load(now.slot, at.wheel)),
    ),
    isLogged ? [store(now.log, xor(now.elapsed, of(-1))), increase(now.log, 4)] : [],
  ];
}

/** Applies the events of this tick, and frees them. */
function fireSlot(scope: Scope): Code {
  const { at, now, locals } = scope;
  const [event, next, change] = locals(3);
  return [
    event.set(load(now.slot, at.wheel)),
    store(now.slot, of(0), at.wheel),
    whileTrue(event, [
      change.set(load(event, EventField.change)),
      next.set(load(event, EventField.next)),
      store(event, now.free, EventField.next),
      now.free.set(event),
      event.set(next),
      when(change, applyChange(scope, change)),
    ]),
  ];
}

function applyChange({ at, now, locals, isLogged, mostChanges }: Scope, change: Local): Code {
  const [net, old, flip, count, reader, end, cell, pin, level, woken] = locals(10);
  return [
    net.set(netOf(change)),
    addTo(net, NetField.pending, of(-1)),
    increase(now.pending, -1),
    old.set(load(valuePlace(net), at.values)),
    flip.set(xor(old, and(change, of(3)))),
    store(valuePlace(net), and(change, of(3)), at.values),
    count.set(load(net, NetField.changes)),
    when(less(of(4 * mostChanges + 3), count), now.oscillating.set(net)),
    store(now.changed, net),
    now.changed.set(add(now.changed, stepIf(isZero(count), 2))),
    store(net, plus(select(count, old, count), 4), NetField.changes),
    addTo(net, NetField.toggles, equal(flip, of(1))),
    store(net, now.elapsed, NetField.changedAt),
    isLogged ? [store(now.log, change), increase(now.log, 4)] : [],
    reader.set(load(net, NetField.readers)),
    end.set(load(net, NetField.readers + (1 << NET_SHIFT))),
    whileTrue(less(reader, end), [
      cell.set(load(reader)),
      pin.set(load(reader, 4)),
      increase(reader, 8),
      store(cell, xor(load(cell, CellField.key), shiftLeft(flip, add(pin, pin))), CellField.key),
      woken.set(load(cell, CellField.woken)),
      store(cell, or(woken, shiftLeft(of(1), pin)), CellField.woken),
      level.set(load(cell, CellField.level)),
      now.lowest.set(least(now.lowest, level)),
      store(load(level, LevelField.end), cell),
      addTo(level, LevelField.end, stepIf(isZero(woken), 2)),
    ]),
  ];
}

/** Looks up the woken cells of the lowest level, and makes a request for each output that changes. */
function evaluateLevel({ at, now, locals, delayedLevel }: Scope): Code {
  const [item, end, cell, entry, differing, responding, outputs, net] = locals(8);
  const lookUp = [
    differing.set(and(xor(entry, load(cell, CellField.outputs)), of((1 << OUTPUT_BITS) - 1))),
    store(cell, and(shiftRight(entry, of(OUTPUT_BITS)), of(KEY_MASK)), CellField.key),
    store(cell, entry, CellField.outputs),
    store(responding, cell),
    store(responding, differing, 4),
    responding.set(add(responding, stepIf(below(of(0), differing), 3))),
    store(cell, select(load(cell, CellField.woken), of(0), differing), CellField.woken),
  ];
  const request = [
    store(now.requests, or(load(net), and(outputs, of(3))), RequestField.change),
    store(now.requests, load(cell, CellField.woken), RequestField.pins),
    store(now.requests, load(cell, CellField.key), RequestField.key),
    store(now.requests, equal(now.lowest, of(delayedLevel)), RequestField.least),
    now.requests.set(
      add(now.requests, stepIf(below(of(0), and(differing, of(3))), Math.log2(REQUEST_BYTES))),
    ),
  ];
  const key = and(load(cell, CellField.key), load(cell, CellField.keyMask));
  return [
    item.set(load(now.lowest, LevelField.first)),
    end.set(load(now.lowest, LevelField.end)),
    store(now.lowest, item, LevelField.end),
    responding.set(of(at.responding)),
    whileTrue(less(item, end), [
      cell.set(load(item)),
      increase(item, 4),
      entry.set(load(add(load(cell, CellField.table), shiftLeft(key, of(2))))),
      when(entry, lookUp, [store(now.asked, cell), increase(now.asked, 4)]),
    ]),
    item.set(of(at.responding)),
    whileTrue(less(item, responding), [
      cell.set(load(item)),
      differing.set(load(item, 4)),
      increase(item, 8),
      outputs.set(load(cell, CellField.outputs)),
      net.set(load(cell, CellField.outputNets)),
      doWhile(
        [request, increase(net, 4), [outputs, differing].map((each) => each.set(shiftRight(each, of(2))))],
        differing,
      ),
      store(cell, of(0), CellField.woken),
    ]),
  ];
}

function scheduleRequests(scope: Scope): Code {
  const { at, now, locals, isTransport, wheelBytes } = scope;
  const [request, change, net, delay, event, coming, slot] = locals(7);
  const inTicks = (later: Value): Value =>
    shiftRight(and(i32.subtract(later, now.slot), of(wheelBytes - 1)), of(2));
  const latest = load(net, NetField.latestEvent);
  // An inertial delay cancels whatever is pending, and a transport delay what would come no sooner than the new event.
  const isOvertaken = isTransport ? isZero(less(inTicks(load(latest, EventField.slot)), delay)) : of(1);
  const cancel = whileTrue(and(below(of(0), load(net, NetField.pending)), isOvertaken), [
    store(latest, of(0), EventField.change),
    store(net, load(latest, EventField.earlierOnNet), NetField.latestEvent),
    addTo(net, NetField.pending, of(-1)),
    increase(now.pending, -1),
  ]);
  const addEvent = [
    when(
      now.free,
      [event.set(now.free), now.free.set(load(event, EventField.next))],
      [event.set(now.unused), increase(now.unused, EVENT_BYTES), growMemory(now.unused)],
    ),
    slot.set(and(add(now.slot, shiftLeft(delay, of(2))), of(wheelBytes - 1))),
    store(event, change, EventField.change),
    store(event, load(slot, at.wheel), EventField.next),
    isTransport ? [store(event, latest, EventField.earlierOnNet), store(event, slot, EventField.slot)] : [],
    store(slot, event, at.wheel),
    store(net, event, NetField.latestEvent),
    addTo(net, NetField.pending, of(1)),
    increase(now.pending, 1),
  ];
  return [
    request.set(of(at.requests)),
    whileTrue(less(request, now.requests), [
      change.set(load(request, RequestField.change)),
      net.set(netOf(change)),
      findDelay(scope, request, change, delay),
      increase(request, REQUEST_BYTES),
      cancel,
      coming.set(load(valuePlace(net), at.values)),
      isTransport ? when(load(net, NetField.pending), coming.set(load(latest, EventField.change))) : [],
      when(and(xor(coming, change), of(3)), addEvent),
    ]),
    now.requests.set(of(at.requests)),
  ];
}

/** The fastest arc from the request's pins: by the row of the truth table, if the net has rows and no input is X. */
function findDelay({ at, locals }: Scope, request: Local, change: Local, delay: Local): Code {
  const [arc, pins, stride, row] = locals(4);
  const rows = load(netOf(change), NetField.rows);
  const fastest = [
    pins.set(load(request, RequestField.pins)),
    stride.set(of(ARC_BYTES)),
    when(rows, [
      row.set(load(shiftLeft(load(request, RequestField.key), of(2)), at.rowOfKey)),
      when(less(of(-1), row), [arc.set(add(rows, row)), stride.set(of(4))]),
    ]),
    delay.set(of(-1)),
    whileTrue(pins, [
      delay.set(select(load(arc), delay, and(pins, below(load(arc), delay)))),
      arc.set(add(arc, stride)),
      pins.set(shiftRight(pins, of(1))),
    ]),
  ];
  const flags = load(netOf(change), NetField.arcs);
  const earliest = load(request, RequestField.least);
  return [
    arc.set(add(and(flags, of(-ARC_BYTES)), shiftLeft(and(change, of(3)), of(2)))),
    when(and(flags, of(NetFlag.arcsAlike)), delay.set(load(arc)), fastest),
    delay.set(select(earliest, delay, less(delay, earliest))),
  ];
}

function finish({ at, now, locals }: Scope, latest: Local): Code {
  const [net, tick] = locals(2);
  const countPlace = shiftRight(net, of(NET_SHIFT - 3));
  const before = and(load(net, NetField.changes), of(3));
  const samplesIf = (value: Value): Value => i64.widen(select(now.samples, of(0), and(value, of(1))));
  return whileTrue(less(of(at.changed), now.changed), [
    increase(now.changed, -4),
    net.set(load(now.changed)),
    addToCount(countPlace, i64.widen(load(net, NetField.toggles)), at.toggles),
    addToCount(countPlace, i64.widen(equal(xor(before, load(valuePlace(net), at.values)), of(1))), at.useful),
    addToCount(
      countPlace,
      i64.subtract(samplesIf(before), samplesIf(load(valuePlace(net), at.values))),
      at.high,
    ),
    store(net, of(0), NetField.changes),
    store(net, of(0), NetField.toggles),
    tick.set(
      select(load(net, NetField.changedAt), of(0), and(load(net, NetField.arcs), of(NetFlag.endpoint))),
    ),
    latest.set(select(tick, latest, less(latest, tick))),
  ]);
}
