import { type CellType, DFF } from '../../netlist/cells.ts';
import { flatten } from '../../netlist/logic/flatten.ts';
import { coneOf, FALSE, logicOf } from '../../netlist/logic/logic.ts';
import { type Netlist, type Port, storageCells } from '../../netlist/netlist.ts';
import { InputError, type Place } from '../../support/errors.ts';
import { Module } from './module.ts';
import { type Delay, type Expression, type Range, reference } from './syntax.ts';

interface Terminal {
  readonly port: string;
  readonly range?: Range;
}

/** One line of a specify block, such as `(a, b *> y) = (2, 3)`. */
export interface PathDelay extends Delay {
  readonly from: readonly Terminal[];
  readonly to: readonly Terminal[];
  /** Written `=>`: each bit goes only to the one in its place. */
  readonly isParallel: boolean;
  readonly place: Place;
}

/** A bit of a port, and its place in a terminal if it lies in one. */
interface PortBit {
  readonly expression: Expression;
  placeIn(terminals: readonly Terminal[]): number | undefined;
}

/**
 * A module whose outputs follow its inputs after its path delays. `netlist` is what it computes. Each output bit
 * becomes one cell, and of several delays for one path the longest counts.
 */
export function withPathDelays(module: Module, netlist: Netlist, paths: readonly PathDelay[]): Module {
  const timed = new Module(module.name, module.file, module.line);
  for (const wire of module.ports) {
    timed.ports.push(timed.wire(module.wireNames[wire]));
    timed.declare(timed.wire(module.wireNames[wire]), module.declarationOf(wire), module.lineOf(wire));
  }
  const bitsOf = (ports: readonly Port[]): PortBit[] =>
    ports.flatMap(({ name, nets }) => {
      const declared = timed.declarationOf(timed.wire(name)).range;
      return nets.map((_, bit) => {
        const index = declared ? declared.lsb + bit * Math.sign(declared.msb - declared.lsb) : 0;
        const placeIn = (terminals: readonly Terminal[]): number | undefined => {
          const terminal = terminals.find(
            ({ port, range }) => port === name && (!range || (index - range.lsb) * (index - range.msb) <= 0),
          );
          return terminal && (terminal.range ? Math.abs(index - terminal.range.lsb) : bit);
        };
        return { expression: reference(timed.wire(name), declared && { msb: index, lsb: index }), placeIn };
      });
    });
  const delayOf = (input: PortBit, output: PortBit): Delay => {
    const own = paths.filter(({ from, to, isParallel }) => {
      const [start, end] = [input.placeIn(from), output.placeIn(to)];
      return (
        start !== undefined &&
        end !== undefined &&
        (!isParallel || start === end || netlist.clocks.length > 0)
      );
    });
    return {
      rise: Math.max(0, ...own.map(({ rise }) => rise)),
      fall: Math.max(0, ...own.map(({ fall }) => fall)),
    };
  };
  const add = (type: CellType, pins: readonly PortBit[]): void => {
    const shape = { type, connectionCount: pins.length };
    timed.items.add({
      kind: 'instance',
      line: module.line,
      shape,
      connections: pins.map(({ expression }) => expression),
    });
  };
  const refuse = (cause: string): never => {
    throw new InputError(
      `module ${module.name} has path delays and ${cause}. Give its delays in one way, on its gates.`,
      paths[0].place,
    );
  };

  const [inputs, outputs] = [bitsOf(netlist.inputs), bitsOf(netlist.outputs)];
  if (netlist.types.some(({ fileDelay }) => fileDelay?.rise || fileDelay?.fall)) refuse('# delays too');
  if (storageCells(netlist).length > 0) {
    if (netlist.cellCount > 1 || inputs.length !== 1 || outputs.length !== 1)
      refuse('more than one plain flip-flop');
    const [clock] = bitsOf(netlist.clocks);
    add({ ...DFF, fileDelay: delayOf(clock, outputs[0]) }, [inputs[0], clock, outputs[0]]);
    return timed;
  }
  const whole = flatten(netlist);
  for (const [i, output] of outputs.entries()) {
    const cone = coneOf(whole, [whole.outputs[i]]);
    const read = inputs.filter((_, bit) => cone[bit + 1]);
    const logic = logicOf(read.length, (builder, own) => [
      builder.inline(
        whole,
        inputs.map((input) => own[read.indexOf(input)] ?? FALSE),
      )[i],
    ]);
    const pins = read.map((input) => delayOf(input, output));
    const fileDelay = {
      rise: Math.max(0, ...pins.map(({ rise }) => rise)),
      fall: Math.max(0, ...pins.map(({ fall }) => fall)),
      pins,
    };
    add({ name: module.name, inputs: read.map((_, pin) => `A${pin}`), outputs: ['Y'], logic, fileDelay }, [
      ...read,
      output,
    ]);
  }
  return timed;
}
