import { basename, resolve } from 'node:path';
import { InputError } from '../../support/errors.ts';
import { checkLimit, LIMITS } from '../../support/limits.ts';
import { didYouMean } from '../../support/suggest.ts';
import type { Module } from './module.ts';

export type Modules = ReadonlyMap<string, Module>;
type Cells = { has(name: string): boolean };

/** What is asked of a module to tell whether it is the top. */
export interface Candidate {
  readonly name: string;
  /** The names of what it instantiates. */
  readonly uses: Iterable<unknown>;
  readonly isStub: boolean;
  readonly isTestbench: boolean;
}

/** The module that was asked for, else the one that only a testbench instantiates. */
export function findTop(modules: Modules, cells: Cells, file: string, wanted?: string): Module {
  const candidates = [...modules.values()].map(({ name, items, isStub, ports }) => ({
    name,
    uses: items.shapes.map(({ type }) => type),
    isStub,
    isTestbench: ports.length === 0,
  }));
  return modules.get(chooseTop(candidates, cells, file, wanted).name) as Module;
}

/** Of several that nothing instantiates, the one named like the file is the top. */
export function chooseTop<T extends Candidate>(
  all: readonly T[],
  cells: Cells,
  file: string,
  wanted?: string,
): T {
  if (wanted !== undefined) {
    const top = all.find(({ name }) => name === wanted);
    if (top) return top;
    const hint = didYouMean(
      wanted,
      all.map(({ name }) => name),
    );
    throw new InputError(`there is no module ${wanted}. Give --top one that it defines.${hint}`, { file });
  }
  if (all.length === 0) throw new InputError('there is no module in it. Name a netlist.', { file });
  const used = new Set<unknown>();
  for (const { uses, isTestbench, name } of all)
    for (const type of isTestbench ? [] : uses) if (type !== name) used.add(type);
  const stem = basename(resolve(file))
    .replace(/\.\w+(\.gz)?$/i, '')
    .toLowerCase();
  const preferences: ((module: T) => boolean)[] = [
    ({ isTestbench }) => !isTestbench,
    ({ name }) => !used.has(name),
    ({ isStub }) => !isStub,
    ({ name }) => name.toLowerCase() === stem,
    ({ name }) => !cells.has(name),
  ];
  const tops = preferences.reduce((left, prefers) => (left.some(prefers) ? left.filter(prefers) : left), all);
  if (tops.length === 1 || used.has(tops[0].name)) return tops[0];
  const names = tops.slice(0, 8).map(({ name }) => name);
  throw new InputError(`any of ${names.join(', ')} may be the top module. Name one with --top.`, { file });
}

/** Refuses, before it is built, a hierarchy that is circular, too deep or too large. */
export function checkHierarchy(top: Module, modules: Modules): void {
  const known = new Map<Module, { size: number; depth: number }>();
  const extentOf = (module: Module, path: readonly string[]): { size: number; depth: number } => {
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
      const inner = typeof type === 'string' && modules.get(type);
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
