import type { Netlist } from '../../netlist/netlist.ts';
import { oneLine } from '../../support/text.ts';

/** A name as one Tcl word that matches only itself, whatever it holds. */
const tclWord = (name: string): string => oneLine(name).replace(/\W/g, '\\$&');

/** Constraints that give every path of a netlist one period. A netlist with no clock gets a virtual one. */
export function* sdcLines(netlist: Netlist, period: number, heading: string): Generator<string> {
  yield `# ${oneLine(heading).replace(/\\$/, '')}`;
  const clocks = netlist.clocks.map(({ name }) => tclWord(name));
  for (const clock of clocks) yield `create_clock -name ${clock} -period ${period} [get_ports ${clock}]`;
  if (clocks.length === 0) yield `create_clock -name virtual -period ${period}`;
  const [clock = 'virtual'] = clocks;
  for (const { name, nets, range } of netlist.inputs) {
    const pattern = nets.length > 1 || range ? `${tclWord(name)}\\[*\\]` : tclWord(name);
    yield `set_input_delay 0 -clock ${clock} [get_ports ${pattern}]`;
  }
  yield `set_output_delay 0 -clock ${clock} [all_outputs]`;
}
