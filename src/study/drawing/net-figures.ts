import { cellDelays } from '../../analysis/cell-delays.ts';
import { netArrivals } from '../../analysis/timing.ts';
import type { Domain } from '../../circuit/spec.ts';
import type { Library, MappedNetlist } from '../../library/library.ts';
import type { Netlist } from '../../netlist/netlist.ts';
import { isConstant, type Net } from '../../netlist/words.ts';
import { randomActivity } from '../../sim/random-activity.ts';
import { protocolOf } from '../../sim/random-blocks.ts';
import { times } from '../../support/lists.ts';

export const COLOURINGS = ['arrival', 'activity', 'none'] as const;
export type Colouring = (typeof COLOURINGS)[number];

/** A figure for each net of a mapped netlist, or undefined for a net that has none. */
export type NetFigures = (net: Net) => number | undefined;

const TRACER = 'every net';
/** Enough for a colour. */
const CYCLES = 1000;

/** Maps a netlist, and tells which net of the result each of its own became: a constant, if none did. */
export function mapTracing(
  netlist: Netlist,
  library: Library,
): { mapped: MappedNetlist; became: readonly Net[] } {
  const [top, ...inner] = netlist.blocks;
  const labels = [...top.labels, { name: TRACER, nets: times(netlist.netCount, (net) => net) }];
  const traced = library.map({ ...netlist, blocks: [{ ...top, labels }, ...inner] });
  const [own] = traced.blocks;
  const blocks = traced.blocks.with(0, { ...own, labels: own.labels.filter(({ name }) => name !== TRACER) });
  return {
    mapped: { ...traced, blocks },
    became: own.labels.find(({ name }) => name === TRACER)?.nets ?? [],
  };
}

/** When each net settles, or how often it toggles in a random operation. */
export async function netFigures(
  netlist: MappedNetlist,
  library: Library,
  domain: Domain,
  { colouring, seed = 1 }: { readonly colouring: Colouring; readonly seed?: number },
): Promise<NetFigures> {
  if (colouring === 'none') return () => undefined;
  const figures =
    colouring === 'arrival'
      ? netArrivals(netlist, library)
      : await toggleRates(netlist, library, domain, seed);
  return (net) => (isConstant(net) || !Number.isFinite(figures[net]) ? undefined : figures[net]);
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
