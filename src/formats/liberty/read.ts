import { type Process, RISE, type WireLoad } from '../../library/cell-model.ts';
import type { LibraryCell, Units } from '../../library/library.ts';
import { readCell } from './cell.ts';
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
  const entries = contexts.flatMap((context) =>
    context.library
      .groups('cell')
      .map((group) => ({ group, context, pins: readPins(group, context.library) })),
  );
  if (entries.length === 0) libraries[0].refuse('this library has no cells. Give the file that has them.');

  const loads = entries.flatMap(({ pins, context }) =>
    pins.inputs.map((pin) => capacitanceOf(pin, context)[RISE]),
  );
  const median = loads.sort((a, b) => a - b)[loads.length >> 1] ?? 0;
  const typical = { load: TYPICAL_FANOUT * median, voltage: process.voltage ?? 0 };
  const cells = new Map<string, LibraryCell>();
  for (const { group, pins, context } of entries) {
    if (!cells.has(group.name)) cells.set(group.name, readCell(group, pins, context, typical));
  }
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
  const chosen = (kind: string): Group | undefined =>
    library.groups(kind).find(({ name }) => name === library.text(`default_${kind}`));
  const voltage = chosen('operating_conditions')?.number('voltage') ?? library.number('nom_voltage');
  const wireLoads = contexts.flatMap(wireLoadsOf);
  const named = (wanted?: string): WireLoad | undefined => wireLoads.find(({ name }) => name === wanted);
  const ranges = chosen('wire_load_selection')?.attributes('wire_load_from_area') ?? [];
  return {
    voltage: voltage === undefined ? undefined : voltage * scales.voltage,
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
    capacitance: (group.number('capacitance') ?? 0) * scales.capacitance,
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
