import { InputError } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { times } from '../../support/lists.ts';
import { Draft } from '../draft.ts';
import { Gates } from '../gates.ts';
import { inputNets, type Netlist, netName, outputNets, placeOfCell, typeOf } from '../netlist.ts';
import { constant, type Net, ONE, type Word, ZERO } from '../words.ts';
import { type Loop, loopsOf } from './loops.ts';

/** A netlist without loops, which gives the outputs of another in one of its stable states. */
export interface Settled {
  readonly netlist: Netlist;
  /** 1 if every loop has a stable state. Where it is 0, the outputs mean nothing. */
  readonly isStable: Net;
}

/** An input port, of which the feedback nets take a bit each, from bit `first` on. */
export interface StatePort {
  readonly name: string;
  readonly width: number;
  readonly first: number;
}

/**
 * Replaces each loop by logic that computes a state in which it would stay. With `held`, there is one more input
 * port, and a loop keeps the state that it is given there whenever that is stable.
 * So every stable state comes out for some value of the port, and nothing else does where one exists.
 */
export function inStableState(netlist: Netlist, held?: StatePort): Settled {
  const loops = loopsOf(netlist);
  const draft = Draft.around(netlist);
  const gates = new Gates(draft, true);
  const isLooped = new Set(loops.flatMap(({ cells }) => cells));
  const port = times(held?.width ?? 0, () => draft.addNet());
  const given = port.slice(held?.first);
  let isStable = ONE;

  /** Adds the cells of a loop, reading `state` in place of its feedback, and gives what they feed back. */
  const copy = ({ cells, feedback }: Loop, state: Word, netFor: (net: Net) => Net): Word => {
    const made = new Map(
      cells.flatMap((cell) => Array.from(outputNets(netlist, cell), (net) => [net, netFor(net)])),
    );
    for (const cell of cells) {
      const inputs = inputNets(netlist, cell).map(
        (net) => state[feedback.indexOf(net)] ?? made.get(net) ?? net,
      );
      const outputs = outputNets(netlist, cell).map((net) => made.get(net) as Net);
      const origin = { block: netlist.cellBlocks[cell], line: netlist.cellLines[cell] };
      draft.addCell(typeOf(netlist, cell), [...inputs, ...outputs], origin);
    }
    return feedback.map((net) => made.get(net) as Net);
  };
  const equal = (a: Word, b: Word): Net =>
    a.reduce((all, net, i) => gates.binary('and', all, gates.binary('xnor', net, b[i])), ONE);

  for (const loop of loops) {
    const next = (state: Word): Word => copy(loop, state, () => draft.addNet());
    const width = loop.feedback.length;
    if (width > LIMITS.feedbackNets) throw tangled(netlist, loop);
    const wanted = loop.feedback.map(() => given.shift() ?? ZERO);
    // A function of one bit is a constant, the bit or its complement, so one step finds a stable state if any is.
    let state = width === 1 ? next(wanted) : constant(0, width);
    for (let code = 1; width > 1 && code <= 2 ** width; code++) {
      const trial = code < 2 ** width ? constant(code, width) : wanted;
      const stays = equal(trial, next(trial));
      state = state.map((net, i) => gates.mux(stays, trial[i], net));
    }
    isStable = gates.binary(
      'and',
      isStable,
      equal(
        state,
        copy(loop, state, (net) => net),
      ),
    );
  }
  for (let cell = 0; cell < netlist.cellCount; cell++) {
    const pins = netlist.pins.subarray(netlist.pinStart[cell], netlist.pinStart[cell + 1]);
    const origin = {
      block: netlist.cellBlocks[cell],
      line: netlist.cellLines[cell],
      name: netlist.cellNames[cell],
    };
    if (!isLooped.has(cell)) draft.addCell(typeOf(netlist, cell), pins, origin);
  }
  if (held) draft.inputs.push({ name: held.name, nets: port });
  draft.outputs.push({ name: 'stable', nets: [isStable] });
  const made = draft.finish();
  return {
    netlist: Object.freeze({ ...made, outputs: made.outputs.slice(0, -1) }),
    isStable: made.outputs[made.outputs.length - 1].nets[0],
  };
}

function tangled(netlist: Netlist, { feedback: [net, ...others] }: Loop): InputError {
  const cause = `the combinational loop through ${netName(netlist, net)} feeds back on ${others.length} more nets, and the states of at most ${LIMITS.feedbackNets} can be tried`;
  return new InputError(
    `${cause}. Break it with a flip-flop or build its loop-free form.`,
    placeOfCell(netlist, netlist.drivers[net]),
  );
}

/** The netlist itself, or if it has loops, one that gives its outputs in some stable state. */
export const loopFree = (netlist: Netlist): Netlist =>
  loopsOf(netlist).length > 0 ? inStableState(netlist).netlist : netlist;
