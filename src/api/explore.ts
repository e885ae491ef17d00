import { sdcLines } from '../formats/sdc/write.ts';
import { loadDesign } from '../load/design.ts';
import { DEFAULT_LIBRARY, loadLibrary } from '../load/libraries/libraries.ts';
import type { Cost } from '../study/compare/ranking.ts';
import { EXPLORE_DEFAULTS } from '../study/explore/defaults.ts';
import { bestRns, type Exploration } from '../study/explore/exploration.ts';
import { planExploration } from '../study/explore/plan.ts';
import { verilogExport } from '../study/export/verilog-export.ts';
import { InputError } from '../support/errors.ts';
import type { Host } from './host.ts';
import { sourcesOf } from './open.ts';
import type { Choice, exploreOptions } from './options/exploration.ts';
import type { SettingsOf } from './options/kinds.ts';
import type { Work } from './studies.ts';

export function explorationWork(settings: SettingsOf<typeof exploreOptions>, host: Host): Work {
  const { workload = EXPLORE_DEFAULTS.workload, library: libraries } = settings;
  host.reading(sourcesOf([workload], settings));
  return {
    texts: [workload],
    libraries,
    plan: async (run) => ({
      kind: 'explore',
      plan: await planExploration(workload, { ...settings, libraries }, run),
    }),
  };
}

const COST_OF_CHOICE: Record<Choice, Cost> = {
  area: 'area',
  delay: 'delay',
  energy: 'energy',
  'area-delay': 'areaDelay',
  'energy-delay': 'energyDelay',
};

/** The Verilog, the testbench and the SDC of the RNS design that is least in a cost, by file name. */
export async function chosenFiles(
  { results, study }: Exploration,
  choice: Choice,
): Promise<{ label: string; files: Record<string, Iterable<string>> }> {
  const chosen = bestRns(results, COST_OF_CHOICE[choice]);
  if (!chosen) throw new InputError('no RNS design is right and built, so there is none to export.');
  const design = await loadDesign(chosen.design);
  const library = await loadLibrary(study.librarySources);
  const { name } = design.netlist;
  const { module, testbench, netlist } = verilogExport(design, {
    library: library.name === DEFAULT_LIBRARY ? undefined : library,
  });
  // Rounded up to three digits, so that the design meets its own constraints.
  const delay = chosen.timing?.delay || 1;
  const step = 10 ** (Math.floor(Math.log10(delay)) - 2);
  const period = Number((Math.ceil(delay / step - 1e-9) * step).toPrecision(4));
  const files = {
    [`${name}.v`]: module,
    [`${name}_tb.v`]: testbench,
    [`${name}.sdc`]: sdcLines(netlist, period, `${design.name} in ${library.name}`),
  };
  return { label: chosen.label, files };
}
