import type { Netlist } from '../../netlist/netlist.ts';
import { oneLine } from '../../support/text.ts';

/** A pattern as one Tcl word. It is a list of one name, so what a list takes for its own is escaped twice. */
function tclWord(name: string, suffix = ''): string {
  const element = oneLine(name).replace(/^-|[\s{}"]/g, '\\$&');
  return (element + suffix).replace(/[^\w*]|(?<!\[)\*/g, '\\$&');
}

/** Constraints that give every path of a netlist one period. A netlist with no clock gets a virtual one. */
export function* sdcLines(netlist: Netlist, period: number, heading: string): Generator<string> {
  yield `# ${oneLine(heading).replace(/\\$/, '')}`;
  const clocks = netlist.clocks.map(({ name }, i) => (/^\w+$/.test(name) ? name : `clock.${i}`));
  for (const [i, { name }] of netlist.clocks.entries())
    yield `create_clock -name ${clocks[i]} -period ${period} [get_ports ${tclWord(name)}]`;
  if (clocks.length === 0) yield `create_clock -name virtual -period ${period}`;
  const [clock = 'virtual'] = clocks;
  for (const { name, nets, range } of netlist.inputs)
    yield `set_input_delay 0 -clock ${clock} [get_ports ${tclWord(name, nets.length > 1 || range ? '[*]' : '')}]`;
  yield `set_output_delay 0 -clock ${clock} [all_outputs]`;
}
