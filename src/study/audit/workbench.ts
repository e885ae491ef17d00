import type { Power } from '../../analysis/power/power.ts';
import type { Designs, Quantity } from '../../circuit/audit.ts';
import type { Circuit } from '../../circuit/circuit.ts';
import type { Library } from '../../library/library.ts';
import { buildDesign, type Design, findCircuit } from '../../load/design.ts';
import { formatDesignText, parseDesignText } from '../../load/design-text.ts';
import { DEFAULT_LIBRARY, loadLibrary } from '../../load/libraries/libraries.ts';
import { expandSweep } from '../../load/sweep.ts';
import { measure } from '../measure/measure.ts';
import { MeasuredDesign } from './measured.ts';

/** Energy is the mean of this many random operations, or of fewer where they take many cycles. */
const OPERATIONS = { most: 200, least: 10, cycles: 4000 };

function remember<Key, Value>(store: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!store.has(key)) store.set(key, make());
  return store.get(key) as Value;
}

/** Builds, maps and simulates each design of one paper once, however many claims speak of it. */
export class Workbench {
  private readonly designs = new Map<string, Promise<Design>>();
  private readonly libraries = new Map<string, Promise<Library>>();
  private readonly views = new Map<Library | undefined, Map<string, MeasuredDesign>>();
  private readonly powers = new Map<MeasuredDesign, Promise<Power>>();

  constructor(
    private readonly variants: readonly Circuit[] = [],
    readonly seed = 1,
  ) {}

  library(name: string = DEFAULT_LIBRARY): Promise<Library> {
    return remember(this.libraries, name, () => loadLibrary([name]));
  }

  /** The designs of some sweeps. A variant is not in the catalogue, so it stands for itself. */
  async expand(designs: Designs): Promise<string[]> {
    const sweeps = [designs].flat().map((text) => (this.variantOf(text) ? [text] : expandSweep(text)));
    return (await Promise.all(sweeps)).flat();
  }

  design(text: string): Promise<Design> {
    return remember(this.designs, text, async () =>
      buildDesign(await this.circuitOf(text), parseDesignText(text).parameters),
    );
  }

  /** The design with this adder style, unless it has no adder or has chosen one. */
  async withAdder(text: string, adder: string): Promise<string> {
    const { source, parameters } = parseDesignText(text);
    if (parameters.has('adder') || !(await this.circuitOf(text)).parameters.adder) return text;
    return formatDesignText({ source, parameters: new Map([...parameters, ['adder', adder]]) });
  }

  /** Without a library, the cells are as built and the costs are in the default one. */
  async measured(text: string, library?: Library): Promise<MeasuredDesign> {
    const [design, costs] = [await this.design(text), library ?? (await this.library())];
    const views = remember(this.views, library, () => new Map<string, MeasuredDesign>());
    return remember(views, design.name, () => new MeasuredDesign(design, costs, library === undefined));
  }

  async measure(text: string, quantity: Quantity, library?: Library): Promise<number> {
    const view = await this.measured(text, library);
    if (typeof quantity === 'function') return quantity(view);
    if (quantity === 'area' || quantity === 'delay') return view[quantity];
    if (quantity === 'time') return view.delay * view.interval;
    if (quantity === 'areaDelay') return view.area * view.delay * view.interval;
    const power = await remember(this.powers, view, async () => {
      const { most, least, cycles } = OPERATIONS;
      const operations = Math.max(least, Math.min(most, Math.floor(cycles / view.interval)));
      const options = { sections: ['power'], operations, seed: this.seed } as const;
      return (await measure(await this.design(text), library ?? (await this.library()), options))
        .power as Power;
    });
    return quantity === 'power' ? power.energy / (view.delay * view.interval) : power[quantity];
  }

  private variantOf(text: string): Circuit | undefined {
    return this.variants.find(({ id }) => id === parseDesignText(text).source);
  }

  private async circuitOf(text: string): Promise<Circuit> {
    return this.variantOf(text) ?? ((await findCircuit(parseDesignText(text).source)) as Circuit);
  }
}
