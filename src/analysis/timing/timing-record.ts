import { blockPaths, cellName, type Netlist, netName, typeOf } from '../../netlist/netlist.ts';
import type { Net } from '../../netlist/words.ts';
import type { Values } from '../../spec/spec.ts';
import { tidy } from '../../support/numbers.ts';
import { TOP_LEVEL } from '../by-block.ts';
import type { Constraints } from './constraints.ts';

/** One cell on a path. */
export interface PathStep {
  readonly cell: string;
  readonly type: string;
  readonly block: string;
  /** The net that the cell drives. */
  readonly net: string;
  /** With Liberty cells: which way the net goes, its slew in ns and its load in pF. */
  readonly edge?: 'rise' | 'fall';
  readonly slew?: number;
  readonly load?: number;
  readonly delay: number;
  readonly arrival: number;
  readonly required: number;
}

/** A run of cells on a path that lie in one outermost block. */
export interface PathStage {
  readonly block: string;
  readonly cells: number;
  readonly delay: number;
  readonly arrival: number;
}

export interface TimingPath {
  readonly from: string;
  readonly to: string;
  /** With the setup time, if the path ends at a flip-flop. */
  readonly delay: number;
  readonly slack: number;
  /** Under constraints: the check that ends it, and the clocks that launch and capture it. */
  readonly check?: 'setup' | 'hold' | 'recovery' | 'removal';
  readonly launch?: string;
  readonly capture?: string;
  readonly blocks: readonly PathStage[];
  readonly cells: readonly PathStep[];
}

export interface EndpointTiming {
  readonly name: string;
  readonly arrival: number;
  readonly required: number;
  readonly slack: number;
}

export interface ClockTiming {
  readonly name: string;
  readonly period: number;
  readonly propagated: boolean;
  /** The shortest period that the paths within this clock allow, with port delays as they are; null if it has none. */
  readonly minimumPeriod: number | null;
}

export interface Timing {
  /**
   * The longest path. For a clocked design, that is the shortest clock period.
   * Under SDC clocks it is the longest checked path, with its input delay and setup time.
   */
  readonly delay: number;
  readonly unit: string;
  /** The worst setup slack, if a period or a clock was given. Otherwise paths and endpoints are timed against `delay`. */
  readonly slack: number | null;
  /** The cells of the worst path. */
  readonly path: readonly PathStep[];
  readonly paths: readonly TimingPath[];
  /** Every endpoint that can change and is checked, for setup or recovery. */
  readonly endpoints: readonly EndpointTiming[];
  /** The rest come with an SDC file. */
  readonly clocks?: readonly ClockTiming[];
  /** The sum of the endpoints' negative slacks. */
  readonly totalNegativeSlack?: number;
  /** The same for hold and removal checks. */
  readonly hold?: {
    readonly slack: number;
    readonly path: TimingPath;
    readonly endpoints: readonly EndpointTiming[];
  };
  /** The endpoints that signals reach and that no setup check covers: unconstrained, or on false paths only. */
  readonly unchecked?: readonly string[];
  /** The commands that were not applied, each as `file:line: command`. */
  readonly ignored?: readonly string[];
  /** Present if one of those could have changed the figures. */
  readonly incomplete?: boolean;
  /** The SPEF and SDF files that were used. */
  readonly layout?: Constraints['layout'];
  /** The longest settling time seen in simulation, and the inputs before and after. */
  readonly simulated?: { readonly delay: number; readonly from: Values; readonly to: Values };
}

/** The names in the step that ends on a net. */
export function stepNames(netlist: Netlist, net: Net): Pick<PathStep, 'cell' | 'type' | 'block' | 'net'> {
  const cell = netlist.drivers[net];
  return {
    cell: cellName(netlist, cell),
    type: typeOf(netlist, cell).name,
    block: blockPaths(netlist)[netlist.cellBlocks[cell]] || TOP_LEVEL,
    net: netName(netlist, net),
  };
}

/** Tells a path by its outermost blocks. */
export function stagesOf(cells: readonly PathStep[]): PathStage[] {
  const stages: PathStage[] = [];
  const outermost = (at: number): string | undefined => cells[at]?.block.split('/', 1)[0];
  for (let at = 0, first = 0, delay = 0; at < cells.length; at++) {
    delay += cells[at].delay;
    if (cells[at + 1]?.block === cells[at].block || outermost(at + 1) === outermost(at)) continue;
    stages.push({
      block: outermost(at) ?? '',
      cells: at + 1 - first,
      delay: tidy(delay),
      arrival: cells[at].arrival,
    });
    [first, delay] = [at + 1, 0];
  }
  return stages;
}
