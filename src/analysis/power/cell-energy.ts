import { EDGES, FALL, RISE } from '../../library/cell-model.ts';
import type { LibraryCell, MappedNetlist } from '../../library/library.ts';
import { lookup } from '../../library/lookup-table.ts';
import { clockPins } from '../../netlist/cells.ts';
import { typeOf } from '../../netlist/netlist.ts';
import { clockSlew, type DelayCalculation } from '../timing/delay-calculation.ts';
import { statesOf, type Transition } from './cell-states.ts';

/** For each net: its transitions, those that were no glitch, and the share of the time that it was 1. */
export interface NetActivity {
  readonly toggles: Float64Array;
  readonly useful: Float64Array;
  readonly duties: Float64Array;
}

/** For each cell: energies in pJ over the whole of an activity record, and its leakage in mW. */
export interface CellEnergies {
  readonly switching: Float64Array;
  readonly internal: Float64Array;
  /** The part of those two that glitches cause. */
  readonly glitch: Float64Array;
  readonly leakagePower: Float64Array;
}

/** Prices activity with a Liberty library's tables. docs/power.md gives the rules. */
export function cellEnergies(
  netlist: MappedNetlist,
  calculation: DelayCalculation,
  voltage: number,
  activity: NetActivity,
): CellEnergies {
  const { cellCount, pins, pinStart } = netlist;
  const { toggles, useful } = activity;
  const [switching, internal, glitch, leakagePower] = [0, 1, 2, 3].map(() => new Float64Array(cellCount));
  const meter = new CellMeter(netlist, calculation, activity);
  for (let cell = 0; cell < cellCount; cell++) {
    const type = typeOf(netlist, cell);
    const { leakage, transitions } = statesOf(type);
    meter.moveTo(cell);
    for (let state = 0; state < leakage.length; state++)
      leakagePower[cell] += meter.chances[state] * leakage[state];
    for (let pin = 0; pin < transitions.length; pin++) {
      const net = pins[pinStart[cell] + pin];
      if (toggles[net] === 0) continue;
      const isOutput = pin >= type.inputs.length;
      const charge = isOutput ? (meter.loadOn(pin) * voltage ** 2) / 2 : 0;
      const inside = isOutput ? meter.outputEnergy(transitions[pin]) : meter.inputEnergy(transitions[pin]);
      switching[cell] += toggles[net] * charge;
      internal[cell] += toggles[net] * inside;
      glitch[cell] += (toggles[net] - useful[net]) * (charge + inside);
    }
  }
  return { switching, internal, glitch, leakagePower };
}

/** Reads the tables of one cell after another, at their own slews, loads and chances of each state. */
class CellMeter {
  /** Of each state of the present cell, taking its inputs to be independent. */
  readonly chances: number[] = [];
  private type!: LibraryCell;
  private first = 0;

  constructor(
    private readonly netlist: MappedNetlist,
    private readonly calculation: DelayCalculation,
    private readonly activity: NetActivity,
  ) {}

  moveTo(cell: number): void {
    const { chances } = this;
    this.type = typeOf(this.netlist, cell);
    this.first = this.netlist.pinStart[cell];
    chances[0] = 1;
    for (let variable = 0; variable < statesOf(this.type).variables; variable++) {
      const duty = this.dutyOf(variable);
      for (let state = 0; state < 1 << variable; state++) {
        chances[state + (1 << variable)] = chances[state] * duty;
        chances[state] *= 1 - duty;
      }
    }
  }

  loadOn(pin: number): number {
    const { loads } = this.calculation;
    return Math.max(loads[2 * this.netOn(pin) + RISE], loads[2 * this.netOn(pin) + FALL]);
  }

  /** Of one transition of an input. In a state that no group describes, it costs nothing. */
  inputEnergy(transitions: readonly Transition[]): number {
    let total = 0;
    for (const transition of transitions)
      total += this.energyOf(transition, (states) => this.chanceOf(states));
    return total / (transitions.length || 1);
  }

  /** Of one transition of an output: the mean over its causes, each as often as it changes and decides the output. */
  outputEnergy(transitions: readonly Transition[]): number {
    let [total, weights] = [0, 0];
    for (const transition of transitions) {
      const { pin, related, sensitive, described } = transition;
      // The output did change, so no cause and no state is quite impossible, whatever the means say.
      const chanceOf = (states: readonly number[]): number =>
        this.chanceOf(states) + Number.EPSILON * states.length;
      const weight =
        (this.activity.toggles[this.netOn(related < 0 ? pin : related)] + Number.EPSILON) *
        chanceOf(sensitive);
      if (described.length > 0) total += (weight * this.energyOf(transition, chanceOf)) / chanceOf(described);
      weights += weight;
    }
    return total / (weights || 1);
  }

  private energyOf(
    { pin, related, groups }: Transition,
    chanceOf: (states: readonly number[]) => number,
  ): number {
    const cause = related < 0 ? pin : related;
    const load = pin < this.type.inputs.length ? 0 : this.loadOn(pin);
    const slew = (this.slewOn(cause, RISE) + this.slewOn(cause, FALL)) / 2;
    let total = 0;
    for (const { energy, states } of groups) {
      const chance = chanceOf(states);
      for (const edge of EDGES) {
        const table = energy[edge];
        if (table) total += (chance * lookup(table, related < 0 ? this.slewOn(pin, edge) : slew, load)) / 2;
      }
    }
    return total;
  }

  private slewOn(pin: number, edge: (typeof EDGES)[number]): number {
    const net = this.netOn(pin);
    return clockPins(this.type).includes(pin)
      ? clockSlew(this.calculation, this.first + pin, edge)
      : this.calculation.slews[2 * net + edge];
  }

  private chanceOf(states: readonly number[]): number {
    let chance = 0;
    for (const state of states) chance += this.chances[state];
    return chance;
  }

  /** The stored bit is as often 1 as an output that shows it. */
  private dutyOf(variable: number): number {
    const { inputs, outputs, logic } = this.type;
    if (variable < inputs.length) return this.activity.duties[this.netOn(variable)];
    const output = outputs.findIndex((_, i) => logic.outputs[i] >> 1 === variable + 1);
    if (output < 0) return 0.5;
    return Math.abs((logic.outputs[output] & 1) - this.activity.duties[this.netOn(inputs.length + output)]);
  }

  private netOn(pin: number): number {
    return this.netlist.pins[this.first + pin];
  }
}
