import type { AdderStyle } from '../../blocks/adders/prefix.ts';
import { type CellType, FA, HA, MAJ, MUX } from '../../netlist/cells.ts';
import { blockPaths, type Interpretation, type Netlist, typeOf } from '../../netlist/netlist.ts';
import { located, type Warn } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { type BuiltBlock, buildOperators } from './building.ts';
import { withInvertingGates } from './folding.ts';
import { From, swept, type Traced, traced } from './origins.ts';
import { recoverCells } from './recovery.ts';

export interface InterpretOptions {
  /** The style of the adders in operators. Default: what the catalogue has for each. */
  readonly adder?: AdderStyle;
  /** Which of the derived circuits to take for a remainder, as in `forward/auto`. */
  readonly finalist?: number;
  /** Take each gate of an expression as it comes, and leave operators to Yosys. */
  readonly expand?: boolean;
  /** Whether constants are folded. Default true. */
  readonly fold?: boolean;
  /** Give every gate the `#` delay that the file does, or none where it gives none. */
  readonly fileDelays?: boolean;
  readonly warn?: Warn;
}

const TOO_LARGE = `its expressions have over ${LIMITS.recoveredGates.toLocaleString('en-US')} gates, so no adders are recovered from them.`;

/** A delay in a file belongs to the gates that were written, so they must stay. */
export const isExpanded = ({ expand, fileDelays }: InterpretOptions): boolean =>
  Boolean(expand || fileDelays);

/**
 * Gives the expressions of a flat netlist the cells that the catalogue would have for them, so that a circuit
 * costs the same however it is written. Instances stay as they are.
 */
export function interpret(read: Netlist, options: InterpretOptions): Netlist {
  const source = traced(read);
  if (!source || isExpanded(options)) return source?.netlist ?? read;
  const { adder, finalist, fold = true } = options;
  // Cells are recovered first, while a full adder still has the constant on its carry and the carry that no one reads.
  const isTooLarge = source.from.filter((from) => from === From.expression).length > LIMITS.recoveredGates;
  if (isTooLarge) options.warn?.(located(TOO_LARGE, { file: read.file }));
  const recover = isTooLarge ? (same: Traced): Traced => same : recoverCells;
  const recovered = swept(recover(source));
  const built = buildOperators(recovered, { adder, finalist, fold });
  // Constants hide the function of a table, and an operator that of a half adder, so there may now be more to find.
  const result = withInvertingGates(
    built.netlist === recovered.netlist ? built : swept(recover(swept(built))),
  );
  const interpretation = summaryOf(result, built.blocks);
  return interpretation ? Object.freeze({ ...result.netlist, interpretation }) : result.netlist;
}

function summaryOf({ netlist, from }: Traced, built: readonly BuiltBlock[]): Interpretation | undefined {
  const count = (type: CellType): number =>
    netlist.cellTypes.filter((_, cell) => from[cell] === From.recovery && typeOf(netlist, cell) === type)
      .length;
  const recovered = {
    fullAdders: count(FA),
    halfAdders: count(HA),
    multiplexers: count(MUX),
    majorityGates: count(MAJ),
  };
  const hasCells = new Uint8Array(netlist.blocks.length);
  for (const block of netlist.cellBlocks) hasCells[block] = 1;
  for (let block = hasCells.length - 1; block > 0; block--)
    hasCells[netlist.blocks[block].parent] |= hasCells[block];
  const operators = built
    .filter(({ block }) => hasCells[block])
    .sort((a, b) => netlist.blocks[a.block].parent - netlist.blocks[b.block].parent || a.line - b.line)
    .map(({ block, kind, line, adder }) => ({
      block: blockPaths(netlist)[block],
      operator: kind,
      line: line || undefined,
      adder,
    }));
  return operators.length > 0 || Object.values(recovered).some(Boolean)
    ? { recovered, built: operators }
    : undefined;
}
