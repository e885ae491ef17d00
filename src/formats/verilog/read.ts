import { type CellType, LATCH } from '../../netlist/cells.ts';
import { type HdlReading, type Netlist, netName, outputNets, placeOfCell } from '../../netlist/netlist.ts';
import { InputError, located } from '../../support/errors.ts';
import { declaratorsOf } from '../behavioural/outline.ts';
import { parametersOf } from '../behavioural/parameters.ts';
import type { MixedDesign } from '../behavioural/read.ts';
import type { HdlOptions } from '../hdl/options.ts';
import { givenParameters } from '../hdl/parameters.ts';
import { loneFile, type Project } from '../hdl/project.ts';
import type { OpenDesign } from '../hdl/read.ts';
import { cellsByName, elaborate, type ModuleOptions } from '../modules/elaborate.ts';
import { Module } from '../modules/module.ts';
import type { PathDelay } from '../modules/path-delays.ts';
import { BehaviouralError } from '../modules/syntax.ts';
import { YOSYS_CELLS } from '../yosys/cells.ts';
import type { Expanded } from './directives/preprocess.ts';
import { type Gathered, gather } from './gather.ts';
import { GrammarError } from './lexer.ts';
import { cellOf, isStub, outline, tokensOf, type Unit } from './source.ts';
import { pathDelaysOf } from './specify.ts';

/** In a text with one of these, what we cannot parse may still be right. */
const RTL_WORDS =
  /\b(always\w*|parameter|localparam|function|generate|genvar|initial|typedef|logic|import)\b|::|\.\*/;
/** In a longer module that looks like a netlist, what we cannot parse is a slip, and Yosys would take long to say so. */
const MOST_DOUBTFUL_CHARACTERS = 1_000_000;
const MOST_CAVEATS = 10;

/** Reads structural Verilog into one flat netlist. Each module instance becomes a block. */
export function parseVerilog(text: string, file: string, options: HdlOptions = {}): Netlist {
  const project = loneFile(file);
  const design = sort(gather(project, options, text), project, options);
  for (const unit of design.behavioural)
    throw unit.error ?? new BehaviouralError(`${unit.kind} ${unit.name}`, unit);
  return elaborate(design.top.module as Module, design.modules, elaborationOptions(design, options));
}

/** Finds what a design needs. Its netlists are read as they stand, and whatever is more goes through Yosys. */
export function openVerilog(project: Project, options: HdlOptions, generated?: Expanded): OpenDesign {
  const gathered = gather(project, options, generated);
  const { top } = gathered;
  const settable = top.module ? [] : parametersOf(outline(top)).filter(({ isSettable }) => isSettable);
  const parameterNames = settable.map(({ name }) => name);
  const read: OpenDesign['read'] = async (settings) => {
    const given = givenParameters(top, parameterNames, options, settings);
    const design = { ...sort(gathered, project, options), given, isGenerated: generated !== undefined };
    const met: string[] = [];
    const {
      netlist,
      memoryFiles = [],
      ...reading
    } = await readParts(design, {
      ...elaborationOptions(design, options),
      onCaveat: (each) => met.push(each),
    });
    const caveats = [
      ...new Set([...design.caveats, ...(reading.caveats ?? []), ...met, ...latchesIn(netlist, design)]),
    ].slice(0, MOST_CAVEATS);
    for (const caveat of caveats) options.warn?.(caveat);
    const hdl = {
      parameters: new Map(),
      ...reading,
      settable: parameterNames,
      files: [...design.files, ...memoryFiles],
      caveats,
    };
    return Object.freeze({ ...netlist, hdl });
  };
  return { parameterNames, read };
}

/** A latch in RTL is seldom meant, unless `always_latch` says so. */
function latchesIn(netlist: Netlist, { behavioural }: MixedDesign): string[] {
  const cell = netlist.cellTypes.indexOf(netlist.types.indexOf(LATCH));
  const isMeant = behavioural.every(
    (unit) => !tokensOf(unit).some(({ text }) => text === 'always' || text === 'always_comb'),
  );
  if (cell < 0 || isMeant) return [];
  const cause = `${netName(netlist, outputNets(netlist, cell)[0])} is not set in every branch, so it is a latch`;
  return [
    located(
      `${cause}: it starts at 0, and timing paths end at it. For logic, give it a default.`,
      placeOfCell(netlist, cell),
    ),
  ];
}

async function readParts(
  design: MixedDesign,
  options: ModuleOptions,
): Promise<Partial<HdlReading> & { netlist: Netlist; memoryFiles?: readonly string[] }> {
  if (design.behavioural.length === 0)
    return { netlist: elaborate(design.top.module as Module, design.modules, options) };
  const doubtful = design.behavioural.find(
    ({ error, source, start, end }) =>
      error instanceof GrammarError && !RTL_WORDS.test(source.text.slice(start, end)),
  );
  if (doubtful && doubtful.end - doubtful.start > MOST_DOUBTFUL_CHARACTERS) throw doubtful.error;
  const { readBehavioural } = await import('../behavioural/read.ts');
  return readBehavioural(design, options).catch((error) => {
    throw doubtful && error instanceof InputError && /Yosys/.test(error.message) ? doubtful.error : error;
  });
}

/** Parts the units that are netlists from those that are more. */
function sort(gathered: Gathered, { includeFolders }: Project, options: HdlOptions): MixedDesign {
  const { units, top } = gathered;
  const [modules, primitives, behavioural] = [
    new Map<string, Module>(),
    new Map<string, CellType>(),
    [] as Unit[],
  ];
  const cells = cellsByName(options);
  for (const unit of units.values()) {
    const { module, error } = unit;
    if (error && !(error instanceof BehaviouralError || error instanceof GrammarError)) throw error;
    if (unit.kind === 'primitive') primitives.set(unit.name, cellOf(unit));
    else if (module && !needsYosys(module, unit, units)) modules.set(unit.name, module);
    else if (unit === top || !isStub(unit)) behavioural.push(unit);
    else if (cells.has(unit.name)) modules.set(unit.name, portOrderOf(unit));
  }
  return {
    ...gathered,
    file: top.source.file,
    modules,
    primitives,
    behavioural,
    includeFolders,
    given: new Map(),
  };
}

/** Whether a module that parses as a netlist sets parameters, or may name what its file declares or Yosys defines. */
function needsYosys({ items, overrides }: Module, { source }: Unit, units: Gathered['units']): boolean {
  const isModule = (type: unknown): boolean => {
    const unit = units.get(type as string);
    return unit?.kind === 'module' && !isStub(unit);
  };
  let isOverridden = false;
  if (overrides.size > 0) {
    items.forEach((item) => {
      isOverridden ||=
        item.kind === 'instance' && overrides.has(item.name ?? '') && isModule(item.shape.type);
    });
  }
  return (
    isOverridden ||
    (source.loose.length > 0 && items.length > 0) ||
    items.shapes.some(
      ({ type, parameters, delay }) =>
        typeof type === 'string' &&
        (isModule(type)
          ? parameters || delay
          : type[0] === '$' && !YOSYS_CELLS.has(type) && !units.has(type)),
    )
  );
}

/** Of a stub that we cannot parse, only the order of its ports is wanted. */
function portOrderOf(unit: Unit): Module {
  const module = new Module(unit.name, unit.file, unit.line);
  const header = outline(unit).items.find(({ kind }) => kind === 'declaration');
  for (const { name } of declaratorsOf(header?.tokens ?? [])) module.ports.push(module.wire(name));
  return module;
}

function elaborationOptions({ top, units, primitives }: MixedDesign, options: HdlOptions): ModuleOptions {
  const pathDelays = new Map<string, PathDelay[]>();
  for (const unit of options.fileDelays ? units.values() : []) {
    if (unit.kind !== 'module' || !unit.source.text.slice(unit.start, unit.end).includes('specify')) continue;
    const paths = pathDelaysOf(outline(unit), unit.timescale);
    if (paths.length > 0) pathDelays.set(unit.name, paths);
  }
  const standIn: ModuleOptions['standIn'] = ({ type, delay }) => {
    const cell = primitives.get(type as string);
    return cell && { cell, delay };
  };
  return { ...options, top: top.name, pathDelays, standIn };
}
