import type { Interpretation } from '../../netlist/netlist.ts';
import type { Fact } from '../document.ts';
import { count, listed, plural, spaced } from '../figures.ts';

const MOST_NAMED = 6;

/** Which cells of an HDL design are not the gates that its author wrote. */
export function interpretationFact({ recovered, built }: Interpretation): Fact {
  const cells = Object.entries(recovered)
    .filter(([, amount]) => amount > 0)
    .map(([kind, amount]) => plural(amount, spaced(kind).slice(0, -1)));
  const uses = new Map<string, number>();
  for (const { operator, line } of built) {
    const name = line ? `${operator}@${line}` : operator;
    uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  const names = [...uses].map(([name, amount]) => (amount > 1 ? `${count(amount)} × ${name}` : name));
  const shown = names.length > MOST_NAMED ? [...names.slice(0, MOST_NAMED - 1), 'more'] : names;
  const styles = listed([...new Set(built.map(({ adder }) => adder))]);
  const lines = [
    cells.length > 0 && `recovered ${listed(cells)}`,
    built.length > 0 && `built ${plural(built.length, 'operator')} with adder=${styles}: ${listed(shown)}`,
  ];
  return ['Expressions', ...lines.filter((line) => line !== false)];
}
