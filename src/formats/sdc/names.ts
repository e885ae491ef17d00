import { BARRIER, matchesPattern, regularExpression } from '../tcl/patterns.ts';

export interface Search {
  /** At every level of the hierarchy, and not only from the top. */
  readonly hierarchical?: boolean;
  readonly regexp?: boolean;
  readonly nocase?: boolean;
}

export const busOf = (name: string): string => (name.endsWith(']') ? name.replace(/\[-?\d+\]$/, '') : name);
const withSlashes = (name: string): string => name.replaceAll(BARRIER, '/');

/** Whether a name fits a pattern. In the name, `BARRIER` parts the levels, and a wildcard stays within one. */
export function matcherOf(
  pattern: string,
  { hierarchical, regexp, nocase }: Search,
): (name: string) => boolean {
  const folded = (text: string): string => (nocase ? text.toLowerCase() : text);
  const [wanted, matcher] = [folded(pattern), regexp && regularExpression(pattern, nocase)];
  const range = /^(.*)\[(\d+):(\d+)\]$/.exec(wanted);
  const fitsWhole = (name: string): boolean => {
    if (matcher) return matcher(withSlashes(name)).matches();
    if (!range) return matchesPattern(wanted, folded(name));
    const [, bus, bit] = /^(.*)\[(\d+)\]$/.exec(folded(name)) ?? [];
    const isWithin = (Number(bit) - Number(range[2])) * (Number(bit) - Number(range[3])) <= 0;
    return isWithin && matchesPattern(range[1], bus);
  };
  const fits = (name: string): boolean => fitsWhole(name) || (name.endsWith(']') && fitsWhole(busOf(name)));
  const levels = pattern.split('/').length;
  if (!hierarchical) return (name) => fits(name) && !(regexp && name.split(BARRIER).length > levels);
  // A pattern that names levels is held against the whole path, and any other against the last level.
  return (name) => fits(levels > 1 ? withSlashes(name) : name.slice(name.lastIndexOf(BARRIER) + 1));
}

/** Finds things by name. The name of a bus finds its bits, and backslashes count for nothing. */
export class NameIndex {
  private readonly names: string[] = [];
  private exact?: Map<string, number[]>;

  constructor(count: number, nameAt: (index: number) => string) {
    for (let index = 0; index < count; index++) this.names.push(nameAt(index).replaceAll('\\', ''));
  }

  get size(): number {
    return this.names.length;
  }

  /** Those of just this name. */
  named(name: string): readonly number[] {
    if (!this.exact) {
      this.exact = new Map();
      for (const [index, path] of this.names.entries()) {
        const whole = withSlashes(path);
        for (const key of whole === busOf(whole) ? [whole] : [whole, busOf(whole)]) {
          const known = this.exact.get(key);
          if (known) known.push(index);
          else this.exact.set(key, [index]);
        }
      }
    }
    return this.exact.get(name) ?? [];
  }

  matching(fits: (name: string) => boolean): number[] {
    const found: number[] = [];
    for (let index = 0; index < this.names.length; index++) if (fits(this.names[index])) found.push(index);
    return found;
  }
}
