import { cellDelays } from '../../analysis/timing/cell-delays.ts';
import { netArrivals } from '../../analysis/timing/timing.ts';
import type { Library, MappedNetlist } from '../../library/library.ts';
import type { Design } from '../../load/design.ts';
import { blockPaths, type NamedWord, type Netlist, outputNets } from '../../netlist/netlist.ts';
import { isConstant, type Net } from '../../netlist/words.ts';
import { randomActivity } from '../../sim/random-activity.ts';
import { protocolOf } from '../../sim/stimulus/random-blocks.ts';
import type { Domain } from '../../spec/spec.ts';
import { sum, times } from '../../support/lists.ts';

export type Colouring = 'arrival' | 'activity' | 'none';

/** A figure for each net, or undefined for a net that has none. */
export type NetFigures = (net: Net) => number | undefined;

const TRACER = 'traced net ';
/** Enough for a colour. */
const CYCLES = 1000;

/** What a netlist's drawings are coloured by. */
export interface Colours {
  readonly mapped: MappedNetlist;
  readonly ofMappedNet: NetFigures;
  /** For a net of the netlist as built. One that mapping merged away or inverted takes its block's figure. */
  readonly ofNet: NetFigures;
  /** A group is ready when its last net is, and as busy as its nets are on average. */
  ofGroup(figures: readonly (number | undefined)[]): number | undefined;
  /** By its path, inner blocks included. */
  ofBlock(path: string): number | undefined;
}

/** Maps a netlist, and tells which net of the result each of its own became, if any. */
function mapTracing(netlist: Netlist, library: Library): { mapped: MappedNetlist; became: Map<Net, Net> } {
  const [top, ...inner] = netlist.blocks;
  const tracers = times(netlist.netCount, (net) => ({ name: `${TRACER}${net}`, nets: [net] }));
  const traced = library.map({
    ...netlist,
    blocks: [{ ...top, labels: [...top.labels, ...tracers] }, ...inner],
  });
  const [own] = traced.blocks;
  const isTracer = ({ name }: NamedWord): boolean => name.startsWith(TRACER);
  return {
    mapped: {
      ...traced,
      blocks: traced.blocks.with(0, { ...own, labels: own.labels.filter((label) => !isTracer(label)) }),
    },
    became: new Map(
      own.labels.filter(isTracer).map(({ name, nets }) => [Number(name.slice(TRACER.length)), nets[0]]),
    ),
  };
}

/** When each net settles in a library, or how often it toggles in a random operation. */
export async function coloursOf(
  { netlist, domain }: Design,
  library: Library,
  { colouring, seed = 1 }: { readonly colouring: Colouring; readonly seed?: number },
): Promise<Colours> {
  const { mapped, became } = mapTracing(netlist, library);
  let figures: ArrayLike<number> = [];
  if (colouring === 'arrival') figures = netArrivals(mapped, library);
  if (colouring === 'activity') figures = await toggleRates(mapped, library, domain, seed);
  const ofMappedNet: NetFigures = (net) =>
    isConstant(net) || !Number.isFinite(figures[net]) ? undefined : figures[net];
  const ofGroup: Colours['ofGroup'] = (all) => {
    const known = all.filter((value) => value !== undefined);
    if (known.length === 0) return undefined;
    return colouring === 'arrival' ? known.reduce((a, b) => Math.max(a, b)) : sum(known) / known.length;
  };
  const paths = blockPaths(mapped);
  const byBlock = paths.map((): (number | undefined)[] => []);
  mapped.cellBlocks.forEach((block, cell) => {
    byBlock[block].push(...[...outputNets(mapped, cell)].map(ofMappedNet));
  });
  const ownFigures = new Map(paths.map((path, block) => [path, ofGroup(byBlock[block])]));
  const blockOf = (net: Net): string => blockPaths(netlist)[netlist.cellBlocks[netlist.drivers[net]]];
  return {
    mapped,
    ofMappedNet,
    ofNet: (net) => ofMappedNet(became.get(net) ?? -1) ?? ownFigures.get(blockOf(net)),
    ofGroup,
    ofBlock: (path) =>
      ofGroup(byBlock.filter((_, block) => `${paths[block]}/`.startsWith(`${path}/`)).flat()),
  };
}

async function toggleRates(
  netlist: MappedNetlist,
  library: Library,
  domain: Domain,
  seed: number,
): Promise<Float64Array> {
  const operations = Math.ceil(CYCLES / (domain.interval ?? 1));
  const setup = { netlist, delays: cellDelays(netlist, library), protocol: protocolOf(domain), seed };
  const { toggles } = await randomActivity(setup, { operations, batch: operations }, () => {});
  return toggles.map((count) => count / operations);
}
