// A mapped netlist for Icarus Verilog, with the very delays that rnsgate simulates, in ticks.
import { internals } from './internals.mjs';

const { inputNets, outputNets, truthTables, typeOf } = internals;

const PRIMITIVES = {
  '1:1': 'not',
  '1:2': 'buf',
  '2:8': 'and',
  '2:7': 'nand',
  '2:14': 'or',
  '2:1': 'nor',
  '2:6': 'xor',
  '2:9': 'xnor',
};

const numbered = (prefix, { length }) => Array.from({ length }, (_, i) => `${prefix}${i}`);
const wire = (net) => (net < 2 ? `1'b${net}` : `n${net}`);

/** For each output of a cell, the fastest thing that Icarus has for it: a built-in gate, else a table. */
function primitivesOf(type, index, definitions) {
  const pins = numbered('a', type.inputs);
  return truthTables(type.logic).map((table, output) => {
    const builtIn = PRIMITIVES[`${pins.length}:${table}`];
    if (builtIn || type.storage) return builtIn;
    const name = `table${index}_${output}`;
    const rows = Array.from(
      { length: 2 ** pins.length },
      (_, row) => `${pins.map((_, pin) => (row >> pin) & 1).join(' ')} : ${(table >> BigInt(row)) & 1n};`,
    );
    definitions.push(
      `primitive ${name}(y, ${pins}); output y; input ${pins}; table ${rows.join(' ')} endtable endprimitive`,
    );
    return name;
  });
}

/** The paths of a cell, each with its rising and falling delay: one for each state of the other inputs, if that matters. */
function pathsOf(type, delays, cell) {
  const inputs = numbered('a', type.inputs);
  const { length } = inputs;
  const states = delays.states?.start[cell] ?? -1;
  return truthTables(type.logic).flatMap((table, output) =>
    inputs.flatMap((a, pin) => {
      const path = `(${a} => y${output})`;
      const arc = delays.arcStart[cell] + output * length + pin;
      if (states < 0) return { path, ticks: [delays.rise[arc], delays.fall[arc]] };
      const lowRows = Array.from({ length: 2 ** length }, (_, row) => row).filter(
        (row) => !((row >> pin) & 1),
      );
      return lowRows.map((low) => {
        const others = inputs.map((other, i) => `${(low >> i) & 1 ? '' : '!'}${other}`).toSpliced(pin, 1);
        const rows = (table >> BigInt(low)) & 1n ? [low, low | (1 << pin)] : [low | (1 << pin), low];
        const ticks = rows.map(
          (row) => delays.states.ticks[states + ((output << length) + row) * length + pin],
        );
        return { path: `if (${others.join(' && ') || 1}) ${path}`, ticks };
      });
    }),
  );
}

/** A module whose parameters are the delays of its paths. */
function pathModule(name, type, primitives, paths) {
  const [inputs, outputs] = [numbered('a', type.inputs), numbered('y', type.outputs)];
  return `module ${name} #(parameter ${paths.map((_, i) => `r${i} = 0, f${i} = 0`)}) (output ${outputs}, input ${inputs});
    ${outputs.map((y, i) => `${primitives[i]} (${y}, ${inputs});`).join(' ')}
    specify ${paths.map(({ path }, i) => `${path} = (r${i}, f${i});`).join(' ')} endspecify
  endmodule`;
}

function cellLines(netlist, delays, definitions) {
  const primitives = netlist.types.map((type, index) => primitivesOf(type, index, definitions));
  const modules = new Set();
  return Array.from(netlist.cellTypes, (index, cell) => {
    const type = typeOf(netlist, cell);
    const [inputs, outputs] = [inputNets, outputNets].map((nets) => Array.from(nets(netlist, cell), wire));
    const arcs = outputs.map((_, output) =>
      inputs.flatMap((_, pin) =>
        [delays.rise, delays.fall].map((list) => list[delays.arcStart[cell] + output * inputs.length + pin]),
      ),
    );
    if (type.storage) {
      const [data, clock] = inputs;
      return `reg q${cell} = 0; always @(posedge ${clock}) q${cell} <= #${arcs[0][2]} ${data}; assign ${outputs[0]} = q${cell};`;
    }
    if (arcs.every((each) => new Set(each).size === 1)) {
      return outputs
        .map((y, i) => `${primitives[index][i]} ${arcs[i][0] ? `#${arcs[i][0]}` : ''} (${y}, ${inputs});`)
        .join(' ');
    }
    const paths = pathsOf(type, delays, cell);
    const name = `cell${index}_${paths.length}`;
    if (!modules.has(name)) definitions.push(pathModule(name, type, primitives[index], paths));
    modules.add(name);
    return `${name} #(${paths.map(({ ticks }) => ticks)}) c${cell} (${outputs}, ${inputs});`;
  });
}

/**
 * It applies `+count` vectors from vectors.hex. With `+check`, it prints the outputs and dumps every net.
 * With `inputsLate`, inputs change once the clock has fallen. */
export function testbenchOf(netlist, delays, { vectors, period, inputsLate }) {
  const definitions = [];
  const cells = cellLines(netlist, delays, definitions);
  const bits = netlist.inputs.flatMap(({ nets }) => nets.map(wire)).reverse();
  const clocks = netlist.clocks.flatMap(({ nets }) => nets.map(wire));
  const driven = [...netlist.drivers.keys()].filter((net) => netlist.drivers[net] >= 0).map(wire);
  const outputs = netlist.outputs.flatMap(({ nets }) => nets.map(wire)).reverse();
  const setClocks = (level) => clocks.map((clock) => `${clock} = ${level};`).join(' ');
  return `${definitions.join('\n')}
    module top;
      reg ${[...bits, ...clocks]};
      wire ${driven};
      ${cells.join('\n')}
      reg [${bits.length - 1}:0] vectors [0:${vectors - 1}];
      integer count, v;
      initial begin
        if ($test$plusargs("check")) $dumpvars(1, top);
        $readmemh("vectors.hex", vectors);
        if ($value$plusargs("count=%d", count)) for (v = 0; v < count; v = v + 1) begin
          ${setClocks('v > 0')} ${inputsLate ? `if (v > 0) #${period}; ${setClocks(0)} if (v > 0) #${period};` : ''} {${bits}} <= vectors[v % ${vectors}];
          #${period} ${setClocks(0)}
          #1 if ($test$plusargs("check")) $display("%b", {${outputs}});
        end
      end
    endmodule`;
}

/** The changes of the wires in a waveform, which are the outputs of cells, from a time on. */
export function togglesIn(vcd, from) {
  const wires = new Map();
  for (const [, code] of vcd.matchAll(/\$var wire 1 (\S+)/g)) wires.set(code, (wires.get(code) ?? 0) + 1);
  let toggles = 0;
  for (const [, code] of vcd.slice(vcd.indexOf(`\n#${from}\n`)).matchAll(/^[01](\S+)$/gm))
    toggles += wires.get(code) ?? 0;
  return toggles;
}
