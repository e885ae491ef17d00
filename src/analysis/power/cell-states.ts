import type { CellModel, InternalPower } from '../../library/cell-model.ts';
import { conditionValues } from '../../library/conditions.ts';
import type { LibraryCell } from '../../library/library.ts';
import { literalValue } from '../../netlist/logic/evaluate.ts';
import { type Literal, TRUE } from '../../netlist/logic/logic.ts';
import { cached, sum, times } from '../../support/lists.ts';

/** The power groups that describe one kind of transition: of `pin`, caused by `related`. */
export interface Transition {
  readonly pin: number;
  readonly related: number;
  /** The states in which `related` decides `pin`. */
  readonly sensitive: readonly number[];
  /** Each group with the states in which it applies. Those of several supply pins apply together. */
  readonly groups: readonly {
    readonly energy: InternalPower['energy'];
    readonly states: readonly number[];
  }[];
  /** The states in which any group applies. */
  readonly described: readonly number[];
}

/** A cell's `when` conditions, worked out for each state: bit i of a state is input i, and then the stored bit. */
export interface CellStates {
  readonly variables: number;
  /** For each state. */
  readonly leakage: readonly number[];
  /** For each pin. */
  readonly transitions: readonly (readonly Transition[])[];
}

/** A wider cell has too many states to list. */
const MOST_VARIABLES = 10;

export const statesOf: (cell: LibraryCell) => CellStates = cached((cell: LibraryCell) => {
  const model = cell.model as CellModel;
  const pinCount = cell.inputs.length + cell.outputs.length;
  const isKnown = !cell.opaque && cell.logic.inputCount <= MOST_VARIABLES;
  const variables = isKnown ? cell.logic.inputCount : 0;
  const states = times(2 ** variables, (state) => state);
  const values = isKnown ? states.map((state) => conditionValues(cell, state)) : [];
  const holds = (when: Literal, state: number): boolean => isKnown && literalValue(values[state], when) === 1;

  const transitionOf = (pin: number, related: number, all: readonly InternalPower[]): Transition => {
    const conditions = [...new Set(all.map(({ when }) => when))];
    // Where states are unknown, the groups without a condition stand for all, or else those of the first.
    const fallback = isKnown || conditions.includes(TRUE) ? TRUE : conditions[0];
    const isSpecial = (state: number): boolean =>
      conditions.some((when) => when !== TRUE && holds(when, state));
    const groups = all.map(({ when, energy }) => ({
      energy,
      states: states.filter((state) => (when === fallback ? !isSpecial(state) : holds(when, state))),
    }));
    const decides = (state: number): boolean =>
      values[state][pin + 1] !== values[state ^ (1 << related)][pin + 1];
    const isLogic = isKnown && !cell.storage && related >= 0 && related < cell.inputs.length;
    const described = [...new Set(groups.flatMap((group) => group.states))];
    return { pin, related, groups, described, sensitive: isLogic ? states.filter(decides) : states };
  };
  return {
    variables,
    leakage: states.map((state) => {
      const listed = model.stateLeakage.filter(({ when }) => holds(when, state));
      return listed.length > 0 ? sum(listed.map(({ power }) => power)) : model.leakage;
    }),
    transitions: times(pinCount, (pin) => {
      const own = model.internalPower.filter((group) => group.pin === pin);
      return [...new Set(own.map(({ related }) => related))].map((related) =>
        transitionOf(
          pin,
          related,
          own.filter((group) => group.related === related),
        ),
      );
    }),
  };
});
