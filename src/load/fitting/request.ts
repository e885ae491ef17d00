import type { Circuit } from '../../circuit/circuit.ts';
import { isFile, parseDesignText } from '../design-text.ts';
import { circuitSpec, familySpec, type SpecSource } from './named-specs.ts';

/** The text of `--spec`, taken apart. */
export interface SpecRequest {
  /** A family, a circuit, `auto`, or an expression. */
  readonly head: string;
  readonly kind: 'named' | 'expression' | 'auto';
  /** For a named spec. */
  readonly source?: SpecSource;
  /** Its parameters, `latency` among them. */
  readonly sizes: Map<string, string>;
}

export type FindCircuit = (source: string) => Promise<Circuit | undefined>;

const LATENCY = /,\s*latency\s*=([^,]*)$/i;

export async function specRequest(text: string, findCircuit: FindCircuit): Promise<SpecRequest> {
  const [start] = text.split(/:(?![\\/])/);
  if (/[=<>?[(!+*%^\u2260\u2264\u2265]|\S\s+\S/.test(start.replace(LATENCY, '')) && !isFile(start)) {
    const latency = LATENCY.exec(text)?.[1].trim();
    const sizes = new Map(latency === undefined ? [] : [['latency', latency]]);
    return { head: text.replace(LATENCY, '').trim(), kind: 'expression', sizes };
  }
  const { source, parameters } = parseDesignText(text.replace(/^(\w+),/, '$1:'));
  const named = { head: source, sizes: new Map(parameters) };
  if (source.toLowerCase() === 'auto') return { ...named, kind: 'auto' };
  const circuit = /[/.]/.test(source) ? await findCircuit(source) : undefined;
  return { ...named, kind: 'named', source: circuit ? circuitSpec(circuit) : familySpec(source) };
}
