import { type Process, RISE, type WireLoad } from '../../library/cell-model.ts';
import type { LibraryCell, Units } from '../../library/library.ts';
import { InputError } from '../../support/errors.ts';
import { faultyCell, readCell } from './cell.ts';
import { defaultConditions, deratingOf, offsetsOf } from './derating.ts';
import { capacitanceOf } from './model.ts';
import { readPins } from './pins.ts';
import { type Group, parseGroups, type Source } from './syntax.ts';
import type { Context } from './tables.ts';
import { scalesOf } from './units.ts';

/** A library but for its mapper. */
export interface Liberty {
  readonly name: string;
  readonly units: Units;
  readonly cells: readonly LibraryCell[];
  readonly process: Process;
}

/** How many median input pins make the load at which cells' fixed figures are taken. */
const TYPICAL_FANOUT = 2;

/** Reads the files of one library. The first gives the defaults, and a cell that comes twice is the earlier one. */
export function parseLiberty(sources: readonly Source[]): Liberty {
  const libraries = sources.flatMap((source) => {
    const root = parseGroups(source);
    const found = root.groups('library');
    return found.length > 0 ? found : root.refuse('there is no library group. Give a Liberty file.');
  });
  const contexts = libraries.map((library) => contextOf(library, libraries[0]));
  const process = processOf(contexts);
  const groups = contexts.flatMap((context) =>
    context.library.groups('cell').map((group) => ({ group, context })),
  );
  if (groups.length === 0) libraries[0].refuse('this library has no cells. Give the file that has them.');

  const loads: number[] = [];
  const typical = { load: 0, voltage: process.voltage ?? 0 };
  const cells = new Map<string, LibraryCell>();
  for (const { group, context } of groups) {
    try {
      const pins = readPins(group, context.library);
      for (const pin of pins.inputs) loads.push(capacitanceOf(pin, context)[RISE]);
      if (!cells.has(group.name)) cells.set(group.name, readCell(group, pins, context, typical));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!cells.has(group.name)) cells.set(group.name, faultyCell(group.name, error.message));
    }
  }
  // No cell has looked at this yet, since tables are read on demand.
  typical.load = TYPICAL_FANOUT * (loads.sort((a, b) => a - b)[loads.length >> 1] ?? 0);
  return {
    name: commonName(libraries.map(({ name }) => name)),
    units: { area: 'um²', time: 'ns', energy: 'pJ' },
    cells: [...cells.values()],
    process,
  };
}

/** What the names of several files' libraries begin with, or else all of them. */
function commonName(names: readonly string[]): string {
  const words = names[0].split('_');
  const differs = words.findIndex((word, i) => names.some((name) => name.split('_')[i] !== word));
  return differs === 0 ? names.join('+') : words.slice(0, differs < 0 ? undefined : differs).join('_');
}

function contextOf(library: Group, first: Group): Context {
  const templates = library.groups('lu_table_template', 'power_lut_template');
  return {
    library,
    scales: scalesOf(library, first),
    axes: new Map(),
    templates: new Map(templates.map((group) => [`${group.kind} ${group.name}`, group])),
  };
}

function processOf(contexts: readonly Context[]): Process {
  const [{ library, scales }] = contexts;
  const conditions = defaultConditions(library);
  const voltage = conditions?.number('voltage') ?? library.number('nom_voltage');
  const wireLoads = contexts.flatMap(wireLoadsOf);
  const named = (wanted?: string): WireLoad | undefined => wireLoads.find(({ name }) => name === wanted);
  const ranges =
    library
      .groups('wire_load_selection')
      .find(({ name }) => name === library.text('default_wire_load_selection'))
      ?.attributes('wire_load_from_area') ?? [];
  return {
    voltage: voltage === undefined ? undefined : voltage * scales.voltage,
    conditions: library
      .groups('operating_conditions')
      .filter((group) => String(offsetsOf(library, group)) === String(offsetsOf(library, conditions)))
      .map(({ name }) => name),
    timeUnit: scales.time,
    capacitanceUnit: scales.capacitance,
    wireLoads,
    defaultWireLoad: named(library.text('default_wire_load')),
    wireLoadByArea: ranges
      .flatMap(({ values: [, upTo, name] }) => {
        const wireLoad = named(name);
        return wireLoad ? [{ upTo: Number(upTo), wireLoad }] : [];
      })
      .sort((a, b) => a.upTo - b.upTo),
  };
}

function wireLoadsOf({ library, scales }: Context): WireLoad[] {
  return library.groups('wire_load').map((group) => ({
    name: group.name,
    capacitance: (group.number('capacitance') ?? 0) * scales.capacitance * deratingOf(library)('wire_cap'),
    slope: group.number('slope') ?? 0,
    lengths: group
      .attributes('fanout_length')
      .map((attribute) => {
        const [fanout, length] = group.numbers(attribute);
        if (length === undefined)
          group.refuse('fanout_length needs a fan-out and a length. Give both.', attribute.at);
        return [fanout, length] as const;
      })
      .sort(([a], [b]) => a - b),
  }));
}
