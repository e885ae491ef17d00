import type { CellType } from '../../netlist/cells.ts';
import { type CellOrigin, Draft } from '../../netlist/draft.ts';
import type { NamedWord, Netlist } from '../../netlist/netlist.ts';
import type { Net } from '../../netlist/words.ts';

export function originOf(netlist: Netlist, cell: number): CellOrigin {
  return { block: netlist.cellBlocks[cell], line: netlist.cellLines[cell], name: netlist.cellNames[cell] };
}

/** `Draft.around`, less the named words that will lose a bit, which would else read as 0 in a waveform. */
export function draftKeeping<Type extends CellType>(
  netlist: Netlist,
  stays: (net: Net) => boolean,
): Draft<Type> {
  const draft = Draft.around<Type>(netlist);
  const isWhole = ({ nets }: NamedWord): boolean => nets.every(stays);
  draft.blocks = draft.blocks.map((block) => ({
    ...block,
    outputs: block.outputs.filter(isWhole),
    labels: block.labels.filter(isWhole),
  }));
  return draft;
}
