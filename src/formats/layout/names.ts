import type { MappedNetlist } from '../../library/library.ts';
import { InputError, type Place } from '../../support/errors.ts';
import { type DesignObject, DesignObjects } from '../sdc/objects.ts';

/** Finds what a layout tool's names stand for. A file says what parts their levels, and what encloses a bit. */
export class LayoutNames {
  divider = '/';
  brackets = '[]';
  readonly objects: DesignObjects;

  constructor(netlist: MappedNetlist) {
    this.objects = new DesignObjects(netlist);
  }

  /** A flattened netlist may hold the divider in its names, escaped or not. */
  find(kind: 'port' | 'cell' | 'net', name: string): DesignObject | undefined {
    const [open, close = ''] = this.brackets;
    const usual = name.replace(/\\.|./gs, (symbol) =>
      symbol === this.divider ? '/' : symbol === open ? '[' : symbol === close ? ']' : symbol,
    );
    return (
      this.objects.named(kind, close || !usual.includes('[') ? usual : `${usual}]`) ??
      this.objects.named(kind, name)
    );
  }

  /** A cell's pin, after the last `delimiter`; or else a port. */
  pin(path: string, delimiter: string): DesignObject | undefined {
    const cut = path.lastIndexOf(delimiter);
    const cell = cut > 0 && this.find('cell', path.slice(0, cut));
    if (!cell) return this.find('port', path);
    const name = `${cell.name}/${path.slice(cut + 1).replaceAll('\\', '')}`;
    return this.objects.pinsOf(cell).find((pin) => pin.name === name);
  }
}

/** Says what a file leaves out. One that describes under half of the design is taken to be for another. */
export function lackOf(
  found: number,
  missing: readonly string[],
  what: string,
  place: Place,
): string | undefined {
  if (missing.length === 0) return undefined;
  const lack = `${missing.length} of the ${found + missing.length} ${what}, such as ${missing[0]}, are not in this file`;
  if (missing.length > found)
    throw new InputError(`${lack}. Give the netlist that was laid out.`, { line: 1, ...place });
  return lack;
}

/** A number or `min:typical:max`, by corner: the latest, then the earliest. NaN unless it is one; undefined if it is empty. */
export function cornersOf(text: string): [late: number, early: number] | undefined {
  const given = text
    .split(':')
    .filter((part) => part !== '')
    .map(Number);
  if (given.length === 0) return undefined;
  return given.length > 3 || !given.every((value) => Math.abs(value) < 1e15)
    ? [Number.NaN, Number.NaN]
    : [given[given.length - 1], given[0]];
}
