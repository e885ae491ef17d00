import type { Group } from './syntax.ts';

/** The three quantities of a corner: as an `operating_conditions` group names them, and as a k-factor does. */
const QUANTITIES = [
  ['process', 'process'],
  ['voltage', 'volt'],
  ['temperature', 'temp'],
];

export const defaultConditions = (library: Group): Group | undefined =>
  library
    .groups('operating_conditions')
    .find(({ name }) => name === library.text('default_operating_conditions'));

/** How far some operating conditions lie from those at which the tables were made. */
export function offsetsOf(library: Group, conditions?: Group): number[] {
  return QUANTITIES.map(([name]) => {
    const nominal = library.number(`nom_${name}`);
    return nominal === undefined ? 0 : (conditions?.number(name) ?? nominal) - nominal;
  });
}

/** The factor that a library's default conditions put on a figure, by its name in k-factors such as `k_volt_cell_rise`. */
export function deratingOf(library: Group, cell?: Group): (figure: string) => number {
  const offsets = offsetsOf(library, defaultConditions(library));
  if (offsets.every((offset) => offset === 0)) return () => 1;
  const own = library.groups('scaling_factors').find(({ name }) => name === cell?.text('scaling_factors'));
  return (figure) =>
    QUANTITIES.reduce((factor, [, quantity], i) => {
      const name = `k_${quantity}_${figure}`;
      return factor * (1 + offsets[i] * (own?.number(name) ?? library.number(name) ?? 0));
    }, 1);
}
