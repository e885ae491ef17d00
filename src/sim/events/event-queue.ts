import { IntList } from '../../support/int-list.ts';

export const NO_EVENT = -1;
const CANCELLED = -1;

/** Coming changes of nets, on a timing wheel. Times count from the last moment at which all was quiet. */
export class EventQueue {
  readonly nets = new IntList();
  readonly values = new IntList();
  readonly times = new IntList();
  /** For each net, its latest pending event. */
  readonly latest: Int32Array;
  pending = 0;
  private readonly earlierOnNet = new IntList();
  private readonly nextInSlot = new IntList();
  private readonly wheel: Int32Array;

  constructor(netCount: number, longestDelay: number) {
    this.latest = new Int32Array(netCount).fill(NO_EVENT);
    this.wheel = new Int32Array(2 ** (32 - Math.clz32(longestDelay))).fill(NO_EVENT);
  }

  add(net: number, value: number, time: number): void {
    const slot = time & (this.wheel.length - 1);
    this.earlierOnNet.push(this.latest[net]);
    this.nextInSlot.push(this.wheel[slot]);
    this.latest[net] = this.wheel[slot] = this.nets.length;
    this.nets.push(net);
    this.values.push(value);
    this.times.push(time);
    this.pending++;
  }

  /** Cancels the events of a net that are due at `time` or later. */
  cancelFrom(net: number, time: number): void {
    let event = this.latest[net];
    while (event !== NO_EVENT && this.nets.items[event] !== CANCELLED && this.times.items[event] >= time) {
      this.nets.items[event] = CANCELLED;
      this.pending--;
      event = this.earlierOnNet.items[event];
    }
    this.latest[net] = event !== NO_EVENT && this.nets.items[event] !== CANCELLED ? event : NO_EVENT;
  }

  /** Hands the events that are due at `time` to `apply`. */
  fire(time: number, apply: (net: number, value: number) => void): void {
    const slot = time & (this.wheel.length - 1);
    for (let event = this.wheel[slot]; event !== NO_EVENT; event = this.nextInSlot.items[event]) {
      const net = this.nets.items[event];
      if (net === CANCELLED) continue;
      this.nets.items[event] = CANCELLED;
      if (this.latest[net] === event) this.latest[net] = NO_EVENT;
      this.pending--;
      apply(net, this.values.items[event]);
    }
    this.wheel[slot] = NO_EVENT;
  }

  /** Frees the spent events. Nothing may be pending. */
  clear(): void {
    for (let event = 0; event < this.times.length; event++) {
      this.wheel[this.times.items[event] & (this.wheel.length - 1)] = NO_EVENT;
    }
    for (const list of [this.nets, this.values, this.times, this.earlierOnNet, this.nextInSlot])
      list.length = 0;
  }
}
