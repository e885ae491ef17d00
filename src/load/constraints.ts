import { type Constraints, emptyConstraints } from '../analysis/timing/constraints.ts';
import type { TimingOptions } from '../analysis/timing/timing.ts';
import { readText } from '../formats/text-file.ts';
import type { Library, MappedNetlist } from '../library/library.ts';
import { InputError, type Warn } from '../support/errors.ts';
import { cached } from '../support/lists.ts';

/** The files that a layout tool wrote. */
export interface LayoutFiles {
  readonly spef?: string;
  readonly sdf?: string;
}

/** Reads an SDC file, if one is named, and the parasitics and delays of a layout. */
export async function loadConstraints(
  file?: string,
  warn: Warn = () => {},
  { spef, sdf }: LayoutFiles = {},
): Promise<TimingOptions['sdc']> {
  const sdc =
    file === undefined
      ? undefined
      : (await import('../formats/sdc/read.ts')).parseSdc(readText(file), file, warn);
  if (spef === undefined && sdf === undefined) return sdc;

  const { readSpef } = await import('../formats/layout/read-spef.ts');
  const { readSdf } = await import('../formats/layout/read-sdf.ts');
  const withLayout = (netlist: MappedNetlist, library: Library): Constraints => {
    if (!library.process)
      throw new InputError(
        `a layout is of Liberty cells, and ${library.name} has none. Give its library with -l.`,
        { file: spef ?? sdf },
      );
    const given = sdc?.(netlist, library) ?? emptyConstraints();
    const parasitics = spef === undefined ? undefined : readSpef(readText(spef), spef, netlist, warn);
    const delays = sdf === undefined ? undefined : readSdf(readText(sdf), sdf, netlist, warn);
    return {
      ...given,
      extracted: parasitics?.wires,
      annotation: delays?.annotation,
      layout: { spef: parasitics?.source, sdf: delays?.source },
    };
  };
  const byNetlist = cached((netlist: MappedNetlist) =>
    cached((library: Library) => withLayout(netlist, library)),
  );
  return (netlist, library) => byNetlist(netlist)(library);
}
