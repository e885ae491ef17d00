import { analyseArea } from '../../analysis/area.ts';
import { analyseTiming } from '../../analysis/timing/timing.ts';
import type { Measured, MeasuredCell } from '../../circuit/audit.ts';
import type { Library, MappedNetlist } from '../../library/library.ts';
import type { Design } from '../../load/design.ts';
import { blockPaths, inputNets, type Netlist, typeOf } from '../../netlist/netlist.ts';
import { cellOrder } from '../../netlist/order.ts';
import { sum, times } from '../../support/lists.ts';
import { tidy } from '../../support/numbers.ts';
import { findWord } from './words.ts';

type Pattern = string | RegExp;

const NO_BLOCK = -1;

function matcher(pattern: Pattern): (text: string) => boolean {
  if (typeof pattern === 'string') return (text) => text === pattern;
  const whole = new RegExp(`^(?:${pattern.source})$`);
  return (text) => whole.test(text);
}

/** For each cell, the outermost matching block that holds it. */
function ownersOf(netlist: Netlist, pattern: Pattern): number[] {
  const matches = blockPaths(netlist).map(matcher(pattern));
  const owners: number[] = [];
  for (const [block, { parent }] of netlist.blocks.entries()) {
    const outer = block === 0 ? NO_BLOCK : owners[parent];
    owners.push(outer === NO_BLOCK && block > 0 && matches[block] ? block : outer);
  }
  return Array.from(netlist.cellBlocks, (block) => owners[block]);
}

/** The heaviest path between ports and registers. `step` weighs a cell by the one before it, or -1. */
function heaviestPath(netlist: Netlist, step: (cell: number, before: number) => number): number {
  const totals = new Float64Array(netlist.cellCount);
  for (const cell of cellOrder(netlist)) {
    if (typeOf(netlist, cell).storage) continue;
    for (const net of inputNets(netlist, cell)) {
      const driver = netlist.drivers[net];
      const before = driver < 0 || typeOf(netlist, driver).storage ? -1 : driver;
      totals[cell] = Math.max(totals[cell], (before < 0 ? 0 : totals[before]) + step(cell, before));
    }
  }
  return tidy(totals.reduce((most, total) => Math.max(most, total), 0));
}

/** A design in a library. Each figure is worked out when a claim first asks for it. */
export class MeasuredDesign implements Measured {
  readonly parameters: Readonly<Record<string, number>>;
  readonly latency: number;
  readonly interval: number;
  private readonly known: { mapped?: MappedNetlist; delay?: number; cells?: MeasuredCell[] } = {};

  /** With `asBuilt`, cells are counted before mapping. */
  constructor(
    private readonly design: Design,
    private readonly library: Library,
    private readonly asBuilt: boolean,
  ) {
    const numeric = Object.entries(design.parameters ?? {}).filter(([, value]) =>
      ['number', 'bigint'].includes(typeof value),
    );
    this.parameters = Object.fromEntries(numeric.map(([name, value]) => [name, Number(value)]));
    this.latency = design.spec?.latency ?? 0;
    this.interval = design.spec?.interval ?? 1;
  }

  get area(): number {
    return analyseArea(this.mapped, this.library).total;
  }

  get delay(): number {
    this.known.delay ??= analyseTiming(this.mapped, this.library).delay;
    return this.known.delay;
  }

  get figures(): Readonly<Record<string, number>> {
    return this.library.figures?.(this.mapped) ?? {};
  }

  get cells(): readonly MeasuredCell[] {
    const { counted } = this;
    this.known.cells ??= times(counted.cellCount, (cell) => {
      const { name, inputs, outputs, rows } = typeOf(counted, cell);
      const block = blockPaths(counted)[counted.cellBlocks[cell]];
      return {
        type: name,
        block,
        inputs: inputs.length,
        outputs: outputs.length,
        isTable: rows !== undefined,
      };
    });
    return this.known.cells;
  }

  count(type: Pattern, block?: Pattern): number {
    const owners = block === undefined ? undefined : ownersOf(this.counted, block);
    const isWanted = matcher(type);
    return this.cells.filter((cell, i) => owners?.[i] !== NO_BLOCK && isWanted(cell.type)).length;
  }

  areaOf(block: Pattern): number {
    const owners = ownersOf(this.mapped, block);
    return tidy(sum(owners.map((owner, cell) => (owner === NO_BLOCK ? 0 : typeOf(this.mapped, cell).area))));
  }

  blocks(block: Pattern): number {
    return new Set(ownersOf(this.counted, block).filter((owner) => owner !== NO_BLOCK)).size;
  }

  blocksInSeries(block: Pattern): number {
    const { counted } = this;
    const owners = ownersOf(counted, block);
    // Blocks share inverters, so passing through one is no visit to the block that happens to hold it.
    for (const cell of cellOrder(counted)) {
      if (typeOf(counted, cell).name === 'INV')
        owners[cell] = owners[counted.drivers[inputNets(counted, cell)[0]]] ?? NO_BLOCK;
    }
    return heaviestPath(counted, (cell, before) =>
      owners[cell] === NO_BLOCK || owners[cell] === owners[before] ? 0 : 1,
    );
  }

  longestPath(delayOf: (cell: MeasuredCell) => number): number {
    const delays = this.cells.map((cell) => delayOf(cell));
    return heaviestPath(this.counted, (cell) => delays[cell]);
  }

  width(word: string): number {
    return findWord(this.design.netlist, word).nets.length;
  }

  private get mapped(): MappedNetlist {
    this.known.mapped ??= this.library.map(this.design.netlist);
    return this.known.mapped;
  }

  private get counted(): Netlist {
    return this.asBuilt ? this.design.netlist : this.mapped;
  }
}
