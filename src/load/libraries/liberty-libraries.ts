import { calculateDelays, latestArrivals } from '../../analysis/timing/delay-calculation.ts';
import { type Liberty, parseLiberty } from '../../formats/liberty/read.ts';
import type { Source } from '../../formats/liberty/syntax.ts';
import type { Library } from '../../library/library.ts';
import { standardCellLibrary } from '../../mapping/standard-cells/library.ts';
import { variantsOf } from '../../mapping/standard-cells/variants.ts';
import { gate, INV } from '../../netlist/cells.ts';

interface Part extends Liberty {
  readonly source: Source;
}

/**
 * The libraries that Liberty files make, each under its first file. With `asOne`, the work needs a single library,
 * so files that could each serve alone are still joined if their names begin alike, as threshold flavours' do.
 */
export function libertyLibraries(sources: readonly Source[], asOne: boolean): Map<string, Library> {
  const groups: Part[][] = [];
  for (const source of sources) {
    const part = { ...parseLiberty([source]), source };
    const [group] = groups
      .filter((parts) => parts.every((other) => belongTogether(part, other, asOne)))
      .reverse()
      .sort((a, b) => sharedWords(part, b[0]) - sharedWords(part, a[0]));
    if (group) group.push(part);
    else groups.push([part]);
  }
  return new Map(
    groups.map((parts) => {
      const { name, units, cells, process } =
        parts.length > 1 ? parseLiberty(parts.map(({ source }) => source)) : parts[0];
      return [parts[0].source.file, withMapper({ name, units, cells, process })];
    }),
  );
}

export function withMapper(liberty: Omit<Library, 'map'>): Library {
  return standardCellLibrary(liberty, (netlist) =>
    latestArrivals(calculateDelays(netlist, liberty)).reduce(
      (latest, arrival) => Math.max(latest, arrival),
      0,
    ),
  );
}

/** Parts of one library share their supply, and neither cells nor the basic gates. */
function belongTogether(a: Part, b: Part, asOne: boolean): boolean {
  const names = new Set(a.cells.map(({ name }) => name));
  const shared = b.cells.filter(({ name }) => names.has(name)).length;
  const [voltage, other = voltage] = [a, b].flatMap(({ process }) => process.voltage ?? []);
  if (voltage !== other || 2 * shared > Math.max(a.cells.length, b.cells.length)) return false;
  if (asOne && wordsOf(a)[0] === wordsOf(b)[0]) return true;
  return ![INV, gate('nand')].some((type) =>
    [a, b].every(({ cells }) =>
      cells.some((cell) => cell.inputs.length === type.inputs.length && variantsOf(type, cell).length > 0),
    ),
  );
}

const wordsOf = ({ name }: Part): string[] => name.split('_');
const sharedWords = (a: Part, b: Part): number =>
  wordsOf(a).filter((word) => wordsOf(b).includes(word)).length;
