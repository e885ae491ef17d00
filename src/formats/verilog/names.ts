import { cellName, type Netlist, netName, type Port } from '../../netlist/netlist.ts';
import { type Net, ONE, ZERO } from '../../netlist/words.ts';
import { UniqueNames, withoutBlanks } from '../common/names.ts';

/** Of Verilog and SystemVerilog, since many tools read one as the other. */
const KEYWORDS = new Set(
  `alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins binsof bit
  break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const constraint context
  continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge else end endcase
  endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule endpackage
  endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect export extends
  extern final first_match for force foreach forever fork forkjoin function generate genvar global highz0 highz1 if iff
  ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input inside instance int integer
  interconnect interface intersect join join_any join_none large let liblist library local localparam logic longint
  macromodule matches medium modport module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1
  null or output package packed parameter pmos posedge primitive priority program property protected pull0 pull1 pulldown
  pullup pure rand randc randcase randsequence rcmos real realtime ref reg release repeat restrict return rnmos rpmos
  rtran rtranif0 rtranif1 scalared sequence shortint shortreal showcancelled signed small soft solve specify specparam
  static string strong strong0 strong1 struct super supply0 supply1 table tagged task this throughout time timeprecision
  timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until
  untyped use uwire var vectored virtual void wait wand weak weak0 weak1 while wildcard wire with within wor xnor
  xor`.split(/\s+/),
);

/** Any text as one Verilog name, escaped if need be. */
export function identifier(name: string): string {
  return /^[a-z_][\w$]*$/i.test(name) && !KEYWORDS.has(name)
    ? name
    : `\\${withoutBlanks(name).replaceAll('`', '_')} `;
}

/** `[7:0] `, or nothing for a single bit. */
export function declaredRange({ nets, range }: Port): string {
  if (range) return `[${range.msb}:${range.lsb}] `;
  return nets.length === 1 ? '' : `[${nets.length - 1}:0] `;
}

/** The Verilog names of a netlist's ports, nets and cells. Ports keep theirs; the rest become plain words. */
export class VerilogNames {
  private readonly unique = new UniqueNames();
  private readonly ports = new Map<Port, string>();
  private readonly nets: string[] = [];

  constructor(private readonly netlist: Netlist) {
    const { clocks, inputs, outputs } = netlist;
    for (const port of [...clocks, ...inputs, ...outputs]) {
      this.ports.set(port, identifier(this.unique.claim(withoutBlanks(port.name).replaceAll('`', '_'))));
    }
    const known = new Map<Net, string>([
      [ZERO, "1'b0"],
      [ONE, "1'b1"],
    ]);
    for (const port of [...clocks, ...inputs])
      for (const [bit, net] of port.nets.entries()) known.set(net, this.bit(port, bit));
    for (let net = 0; net < netlist.netCount; net++)
      this.nets.push(known.get(net) ?? this.fresh(netName(netlist, net)));
  }

  port(port: Port): string {
    return this.ports.get(port) as string;
  }

  bit(port: Port, bit: number): string {
    const { msb, lsb } = port.range ?? { msb: port.nets.length - 1, lsb: 0 };
    return this.port(port) + (declaredRange(port) && `[${msb >= lsb ? lsb + bit : lsb - bit}]`);
  }

  net(net: Net): string {
    return this.nets[net];
  }

  /** Claims a name for an instance; ask once for each. */
  cell(cell: number): string {
    return this.fresh(cellName(this.netlist, cell));
  }

  fresh(wanted: string): string {
    const word = wanted.replace(/\W+$/, '').replace(/\W+/g, '_');
    return this.unique.claim(/^[a-z_]/i.test(word) && !KEYWORDS.has(word) ? word : `n_${word}`);
  }
}
