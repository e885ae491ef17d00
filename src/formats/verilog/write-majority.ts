import { INVERTER } from '../../mapping/qca/cells.ts';
import { toMajority } from '../../mapping/qca/majority.ts';
import { signalOrder } from '../../mapping/qca/zones.ts';
import { bitName, inputNets, type Netlist, outputNets, type Port, typeOf } from '../../netlist/netlist.ts';
import { isConstant, type Net, ONE } from '../../netlist/words.ts';
import { chunks } from '../../support/lists.ts';
import { oneLine } from '../../support/text.ts';
import { identifier, VerilogNames } from './names.ts';

/** M(a, b, 0) and M(a, b, 1) are written as the AND and the OR that layout tools have tiles for. */
function majorityFormula(inputs: readonly Net[], nameOf: (net: Net) => string): string {
  const [a, b, c] = inputs.filter((net) => !isConstant(net)).map(nameOf);
  if (c !== undefined) return `(${a} & ${b}) | (${a} & ${c}) | (${b} & ${c})`;
  return `${a} ${inputs.includes(ONE) ? '|' : '&'} ${b}`;
}

/**
 * A design as majority gates and inverters, in the small Verilog that fiction and mockturtle read: a module
 * `top` of one-bit ports and an assignment for each gate. A layout tool adds its own delays, so there are
 * none here, and a pipeline register is a wire.
 */
export function* majorityVerilogLines(
  source: Netlist,
  { name = 'top', heading }: { readonly name?: string; readonly heading?: string } = {},
): Generator<string> {
  const netlist = toMajority(source);
  const names = new VerilogNames({ ...netlist, inputs: [], clocks: [], outputs: [], netCount: 0 });
  const bitsOf = (ports: readonly Port[]): [name: string, net: Net][] =>
    ports.flatMap((port) =>
      port.nets.map((net, bit): [string, Net] => [names.fresh(bitName(port, bit)), net]),
    );
  const [inputs, outputs] = [netlist.inputs, netlist.outputs].map(bitsOf);
  const cells = [...signalOrder(netlist)];
  const wires = cells.map((cell): [string, Net] => [names.fresh(`n${cell}`), outputNets(netlist, cell)[0]]);
  const known = new Map([...inputs, ...wires].map(([text, net]) => [net, text]));
  const nameOf = (net: Net): string => known.get(net) ?? `1'b${net}`;
  const listed = (bits: readonly [string, Net][]): string =>
    chunks(bits, 12)
      .map((line) => line.map(([text]) => text).join(', '))
      .join(',\n    ');

  if (heading) yield `// ${oneLine(heading)}`;
  yield `module ${identifier(name)} (${listed([...inputs, ...outputs])});`;
  for (const [keyword, bits] of Object.entries({ input: inputs, output: outputs, wire: wires })) {
    if (bits.length > 0) yield `  ${keyword} ${listed(bits)};`;
  }
  for (const [i, cell] of cells.entries()) {
    const [type, nets] = [typeOf(netlist, cell), [...inputNets(netlist, cell)]];
    const isGate = !type.storage && type !== INVERTER;
    const formula = isGate ? majorityFormula(nets, nameOf) : `${type.storage ? '' : '~'}${nameOf(nets[0])}`;
    yield `  assign ${wires[i][0]} = ${formula};`;
  }
  for (const [text, net] of outputs) yield `  assign ${text} = ${nameOf(net)};`;
  yield 'endmodule';
}
