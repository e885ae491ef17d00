import { type Design, type DesignOptions, loadDesign } from './design.ts';

/** The design that another is compared with, and what the user said of their ports. */
export interface Rival extends Pick<DesignOptions, 'spec' | 'ports' | 'warn'> {
  readonly design: Design;
}

/** `options` are those of the design under test. What a circuit has no use for goes to its rival. */
export async function loadRival(text: string, tested: Design, options: DesignOptions): Promise<Rival> {
  const { top, spec, ports, synth: _, ...reading } = options;
  const own = tested.circuit ? { ...reading, top, spec, ports: spec && ports } : reading;
  return { design: await loadDesign(text, own), spec, ports, warn: options.warn };
}
