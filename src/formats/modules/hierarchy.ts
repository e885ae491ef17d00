import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { didYouMean } from '../../support/suggest.ts';
import type { Module } from './module.ts';

export type Modules = ReadonlyMap<string, Module>;
/** The names of the library's cells, which take precedence over a file's own modules. */
type Cells = { has(name: string): boolean };

/** The module that was asked for, else the one that only a testbench instantiates. */
export function findTop(modules: Modules, cells: Cells, file: string, wanted?: string): Module {
  if (wanted !== undefined) {
    const top = modules.get(wanted);
    if (top) return top;
    const hint = didYouMean(wanted, modules.keys());
    throw new InputError(`there is no module ${wanted}. Give --top one that it defines.${hint}`, { file });
  }
  const all = [...modules.values()];
  if (all.length === 0) throw new InputError('there is no module in it. Name a netlist.', { file });
  const used = new Set<unknown>();
  for (const { items, behavioural, isTestbench, name } of all) {
    if (isTestbench) continue;
    for (const { type } of items.shapes) used.add(type);
    for (const word of behavioural?.words ?? []) if (word !== name) used.add(word);
  }
  const preferences: ((module: Module) => boolean)[] = [
    ({ isTestbench }) => !isTestbench,
    ({ name }) => !used.has(name),
    ({ name }) => !cells.has(name),
    ({ items, behavioural }) => items.length > 0 || behavioural !== undefined,
  ];
  const tops = preferences.reduce((left, prefers) => (left.some(prefers) ? left.filter(prefers) : left), all);
  if (tops.length === 1 || used.has(tops[0].name)) return tops[0];
  const names = tops.slice(0, 8).map(({ name }) => name);
  throw new InputError(`any of ${names.join(', ')} may be the top module. Name one with --top.`, { file });
}

/** Refuses, before it is built, a hierarchy that is behavioural, circular, too deep or too large. */
export function checkHierarchy(top: Module, modules: Modules, cells: Cells): void {
  const known = new Map<Module, { size: number; depth: number }>();
  const extentOf = (module: Module, path: readonly string[]): { size: number; depth: number } => {
    if (module.behavioural) throw module.behavioural.error;
    if (path.includes(module.name)) {
      const circle = [...path.slice(path.indexOf(module.name)), module.name].join(' -> ');
      throw new InputError(
        `module ${module.name} contains itself: ${circle}. Remove one of these instances.`,
        module,
      );
    }
    const extent = known.get(module) ?? { size: module.items.length, depth: 0 };
    checkLimit(path.length + extent.depth, LIMITS.nesting, 'levels of hierarchy', module);
    if (known.has(module)) return extent;
    module.items.shapes.forEach(({ type }, shape) => {
      const inner = typeof type === 'string' && !cells.has(type) && modules.get(type);
      if (!inner) return;
      const { size, depth } = extentOf(inner, [...path, module.name]);
      extent.size += module.items.uses[shape] * size;
      extent.depth = Math.max(extent.depth, depth + 1);
    });
    known.set(module, extent);
    return extent;
  };
  checkLimit(extentOf(top, []).size, LIMITS.cells, 'instances and assignments', top);
}
