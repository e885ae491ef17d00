import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { designText, liberty } from './designs.mjs';
import { internals } from './internals.mjs';
import { agree, built, figure, ratio, rnsgate, timed } from './tools.mjs';

/** One flat module with some copies of a mapped netlist. They share only the clock. */
function flatCopies(netlist, copies, module = 'top') {
  const clocks = new Set(netlist.clocks.flatMap(({ nets }) => nets));
  const [ports, lines] = [['input clk'], []];
  const shown = new Set(netlist.outputs.flatMap(({ nets }) => nets));
  for (let copy = 0; copy < copies; copy++) {
    const name = (net) => (net < 2 ? `1'b${net}` : clocks.has(net) ? 'clk' : `n${copy}_${net}`);
    for (let net = 2; net < netlist.netCount; net++) {
      if (netlist.drivers[net] >= 0 && !shown.has(net)) lines.push(`wire ${name(net)};`);
      else if (!clocks.has(net)) ports.push(`${netlist.drivers[net] < 0 ? 'input' : 'output'} ${name(net)}`);
    }
    for (let cell = 0; cell < netlist.cellCount; cell++) {
      const type = internals.typeOf(netlist, cell);
      const pins = [...type.inputs, ...type.outputs].map(
        (pin, i) => `.${pin}(${name(netlist.pins[netlist.pinStart[cell] + i])})`,
      );
      lines.push(`${type.name} c${copy}_${cell} (${pins.join(', ')});`);
    }
  }
  const names = ports.map((port) => port.split(' ')[1]);
  return `module ${module} (${names.join(', ')});\n${ports.join(';\n')};\n${lines.join('\n')}\nendmodule\n`;
}

/** The same as instances of one module, each with ports of its own. */
function nestedCopies(netlist, copies) {
  const inner = flatCopies(netlist, 1, 'inner');
  const ports = [...inner.matchAll(/^(input|output) (n\w+);$/gm)];
  const each = (write) =>
    Array.from({ length: copies }, (_, copy) => write((name) => `${name}_${copy}`, copy));
  const declared = each((own) => ports.map(([, direction, name]) => `${direction} ${own(name)};`).join('\n'));
  const placed = each(
    (own, copy) => `inner u${copy} (.clk(clk), ${ports.map(([, , name]) => `.${name}(${own(name)})`)});`,
  );
  const names = each((own) => ports.map(([, , name]) => own(name)));
  return `${inner}module top (clk, ${names});\ninput clk;\n${[...declared, ...placed].join('\n')}\nendmodule\n`;
}

async function against(write, copies) {
  const library = await internals.loadLibrary([liberty()]);
  const { netlist } = await internals.loadDesign(designText('aes'), { cells: library.cells });
  const { folder } = await built({
    'top.v': write(netlist, copies),
    'cells.lib': gunzipSync(readFileSync(liberty())),
    'top.sdc': 'create_clock -name clk -period 1 [get_ports clk]\n',
    'top.tcl':
      'read_liberty cells.lib\nread_verilog top.v\nlink_design top\nset_delay_calculator lumped_cap\nread_sdc top.sdc\nreport_checks -digits 5\n',
  });
  const peer = await timed('sta', ['-no_splash', '-exit', 'top.tcl'], { cwd: folder });
  const [verilog, cells, constraints] = ['top.v', 'cells.lib', 'top.sdc'].map((name) => join(folder, name));
  const own = await rnsgate('timing', verilog, '-l', cells, '--sdc', constraints, '--format', 'json');
  const slacks = [Number(/(\S+)\s+slack/.exec(peer.text)?.[1]), JSON.parse(own.text).timing.slack];
  agree(
    Math.abs(slacks[0] - slacks[1]) <= 0.0002,
    `the worst slack is ${slacks[0]} ns in OpenSTA, and ${slacks[1]} ns here`,
  );
  return {
    cells: (copies * netlist.cellCount).toLocaleString('en-US'),
    'slacks, ns': slacks.map((slack) => slack.toFixed(4)).join(', '),
    OpenSTA: `${figure(peer.seconds)} s, ${figure(peer.megabytes)} MB`,
    rnsgate: `${figure(own.seconds)} s, ${figure(own.megabytes)} MB`,
    ratio: ratio(peer.seconds / own.seconds),
  };
}

export default [
  ['hierarchy', () => against(nestedCopies, 12)],
  ['flat', () => against(flatCopies, 30)],
];
