import type { Citation } from '../circuit/circuit.ts';
import { type Design, shapesOf } from '../load/design.ts';
import { blockInputs } from '../netlist/hierarchy/block-words.ts';
import { storageCells } from '../netlist/netlist.ts';
import { cellOrder } from '../netlist/order.ts';
import type { PortShape } from '../spec/spec.ts';

export interface Description {
  readonly schema: 1;
  readonly design: string;
  readonly title?: string;
  readonly paper?: Citation;
  readonly notes?: string;
  readonly computes?: string;
  readonly equations?: readonly string[];
  readonly parameters: readonly { name: string; value: string; legal: string; about: string }[];
  readonly moduli: readonly bigint[];
  /** The data inputs; the clocks stand apart. */
  readonly inputs: readonly PortShape[];
  readonly clocks: readonly string[];
  readonly outputs: readonly PortShape[];
  readonly latency: number;
  readonly interval: number;
  readonly cells: number;
  readonly flipFlops: number;
  /** The outermost blocks, if they are few enough to read. */
  readonly blocks: readonly { name: string; inputs: readonly PortShape[]; outputs: readonly PortShape[] }[];
}

const MOST_BLOCKS = 40;

export function describeDesign({ name, netlist, circuit, parameters = {}, spec }: Design): Description {
  cellOrder(netlist);
  const outermost = [...netlist.blocks.entries()].filter(([, { parent }]) => parent === 0);
  const blocks = (outermost.length > MOST_BLOCKS ? [] : outermost).map(([index, block]) => ({
    name: block.name,
    inputs: shapesOf(blockInputs(netlist, index)),
    outputs: shapesOf(block.outputs),
  }));
  return {
    schema: 1,
    design: name,
    title: circuit?.title,
    paper: circuit?.paper,
    notes: circuit?.notes,
    computes: spec?.summary,
    equations: circuit?.equations?.(parameters),
    parameters: Object.entries(circuit?.parameters ?? {}).map(([key, parameter]) => ({
      name: key,
      value: parameter.format(parameters[key]),
      legal: parameter.legal(parameters),
      about: parameter.about,
    })),
    moduli: spec?.moduli ?? [],
    inputs: shapesOf(netlist.inputs),
    clocks: netlist.clocks.map((port) => port.name),
    outputs: shapesOf(netlist.outputs),
    latency: spec?.latency ?? 0,
    interval: spec?.interval ?? 1,
    cells: netlist.cellCount,
    flipFlops: storageCells(netlist).length,
    blocks: blocks.filter(({ inputs }) => inputs.length > 0),
  };
}
