import { type Design, type DesignOptions, loadDesign } from './design.ts';
import { withAssumptions } from './fitting/premises.ts';

/** The design that another is compared with, and what the user said of their ports. */
export interface Rival extends Pick<DesignOptions, 'spec' | 'ports' | 'warn'> {
  readonly design: Design;
}

/** `options` are those of the design under test. What a circuit has no use for goes to its rival. */
export async function loadRival(text: string, tested: Design, options: DesignOptions): Promise<Rival> {
  const { top, spec, ports, assume, synth: _, ...reading } = options;
  const own = tested.circuit ? { ...reading, top, spec, ports: spec && ports } : reading;
  const design = await loadDesign(text, own);
  // The valid inputs are those of the design under test, unless it has no spec.
  return {
    design: tested.spec || !assume ? design : withAssumptions(design, { assume }),
    spec,
    ports,
    warn: options.warn,
  };
}
