import { analyseArea } from '../../analysis/area.ts';
import { analyseTiming } from '../../analysis/timing/timing.ts';
import { FINALIST_COUNT } from '../../blocks/automatic/index.ts';
import { type Goal, scoreOf } from '../../blocks/automatic/search.ts';
import type { Library } from '../../library/library.ts';
import { blockPaths, type Netlist } from '../../netlist/netlist.ts';
import { InputError } from '../../support/errors.ts';
import type { Design } from '../design.ts';
import { formatDesignText, parseDesignText } from '../design-text.ts';
import { DEFAULT_LIBRARY } from './libraries.ts';

/** A large circuit has fewer finalists ranked, so that no more cells than this are mapped. */
const MOST_MAPPED_CELLS = 60_000;

/** Each finalist of an HDL design costs a reading of it, which pays only if derived circuits are most of its cells. */
function isMostlyRemainders(netlist: Netlist): boolean {
  const derived =
    netlist.interpretation?.built.filter(({ operator, adder }) => operator === 'mod' && adder === 'auto') ??
    [];
  if (derived.length === 0) return false;
  const isInside = blockPaths(netlist).map((path) =>
    derived.some(({ block }) => `${path}/`.startsWith(`${block}/`)),
  );
  return 2 * netlist.cellBlocks.filter((block) => isInside[block]).length > netlist.cellCount;
}

/**
 * Loads a design. A derived circuit is searched in unit gates, so in any other library its finalists are mapped
 * and timed, and the best for its goal is taken. The design's name says which, and so gives it again anywhere.
 */
export async function bestInLibrary(
  text: string,
  library: Library,
  load: (text: string) => Promise<Design>,
): Promise<Design> {
  const first = await load(text);
  const { source, parameters } = parseDesignText(text);
  const isOpen =
    (first.circuit?.parameters.finalist || isMostlyRemainders(first.netlist)) &&
    ![...parameters.keys()].some((name) => name.toLowerCase() === 'finalist');
  const count = Math.min(FINALIST_COUNT, Math.floor(MOST_MAPPED_CELLS / first.netlist.cellCount));
  if (!isOpen || library.name === DEFAULT_LIBRARY || count < 2) return first;

  const scoreIn = ({ netlist }: Design): number => {
    try {
      const mapped = library.map(netlist);
      const cost = { area: analyseArea(mapped, library).total, delay: analyseTiming(mapped, library).delay };
      return scoreOf(cost, first.parameters?.goal as Goal);
    } catch (error) {
      // If the library can take none of them, measuring the first says why.
      if (error instanceof InputError) return Infinity;
      throw error;
    }
  };
  let best = { design: first, score: scoreIn(first) };
  // Finalists often come out the same.
  const wiringOf = ({ netlist }: Design): string => `${netlist.cellTypes} ${netlist.pins}`;
  const seen = new Set([wiringOf(first)]);
  for (let finalist = 2; finalist <= count; finalist++) {
    const design = await load(
      formatDesignText({ source, parameters: new Map([...parameters, ['finalist', String(finalist)]]) }),
    );
    const score = seen.size < seen.add(wiringOf(design)).size ? scoreIn(design) : Infinity;
    if (score < best.score) best = { design, score };
  }
  return best.design;
}
