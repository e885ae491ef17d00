import type { Draft, NetUses } from '../../netlist/draft.ts';
import type { Net, Word } from '../../netlist/words.ts';
import { InputError } from '../../support/errors.ts';
import type { Module } from './module.ts';
import { isPowerName } from './pins.ts';

/**
 * Gives a finished draft the ports of its top module, whose nets are `words`. An inout is an output if the
 * module drives it. A port that carries only power is left out, since no vector should drive it.
 */
export function addTopPorts(
  draft: Draft,
  top: Module,
  words: readonly Word[],
  supplies: ReadonlySet<Net>,
): void {
  const outputs = words.filter((_, i) => top.declarationOf(top.ports[i]).direction === 'output');
  const hasInouts = top.ports.some((wire) => top.declarationOf(wire).direction === 'inout');
  const uses: NetUses | undefined =
    hasInouts || supplies.size > 0 ? draft.netUses(outputs.flat()) : undefined;
  const powered = new Set([...supplies].map((net) => draft.find(net)));
  const seen = new Set<number>();
  for (const [i, wire] of top.ports.entries()) {
    if (seen.has(wire)) continue;
    seen.add(wire);
    const [name, nets] = [top.wireNames[wire], words[i]];
    const { direction, range } = top.declarationOf(wire);
    const isSupply = (net: Net): boolean =>
      powered.has(draft.find(net)) || (direction === 'inout' && isPowerName(name));
    if (direction !== 'output' && nets.every((net) => isSupply(net) && !uses?.isRead(net))) continue;
    const isOutput =
      direction === 'output' || (direction === 'inout' && nets.some((net) => uses?.isDriven(net)));
    const isPlain = !range || (range.lsb === 0 && range.msb > 0);
    (isOutput ? draft.outputs : draft.inputs).push({ name, nets, range: isPlain ? undefined : range });
  }
  if (draft.outputs.length === 0) {
    const place = { file: top.file, line: top.line || undefined };
    throw new InputError(`module ${top.name} has no output. Name the design with --top.`, place);
  }
}
