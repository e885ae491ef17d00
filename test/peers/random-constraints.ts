import { times } from '../../src/support/lists.ts';
import { Random } from '../../src/support/random.ts';

const GATES = [
  ['inv_x1', ['A'], 'Y'],
  ['buf_x2', ['A'], 'X'],
  ['nand2_x1', ['A', 'B'], 'Y'],
  ['nor2_x1', ['A', 'B'], 'Y'],
  ['xor2_x1', ['A', 'B'], 'X'],
];

/** A netlist of `cmos130` cells, with three clocks, a divider and two levels of modules; and constraints for it. */
export function randomCase(seed) {
  const random = new Random(seed, 16);
  const pick = (list) => list[random.index(list.length)];
  const chance = (percent) => random.index(100) < percent;
  const maybe = (...words) => (chance(35) ? pick(words) : '');
  const time = (most) => (1 + random.index(1000 * most)) / 1000;

  /** Gates and registers in a row, each of which reads earlier nets. */
  function logic(nets, clocks, suffix, count) {
    const gates = [];
    const lines = times(count, (i) => {
      const [net, last] = [`n${i}${suffix}`, nets.at(-1)];
      const [type, inputs, output] = pick(GATES);
      const pins = inputs.map((pin, at) => `.${pin}(${at === 0 ? last : pick(nets)})`);
      nets.push(net);
      if (i % 3 === 1)
        return `wire ${net}; dfxtp_x1 r${i}${suffix}_reg (.CLK(${pick(clocks)}), .D(${last}), .Q(${net}));`;
      gates.push({ name: `g${i}${suffix}`, pins: [...inputs, output] });
      return `wire ${net}; ${type} g${i}${suffix} (${pins.join(', ')}, .${output}(${net}));`;
    });
    return { text: lines.join('\n'), gates, last: nets.at(-1) };
  }
  const leaf = logic(['e', 'd'], ['ck'], '', 4);
  const core = logic(['d', 'm'], ['ck'], '', 4);
  const nets = ['a[0]', 'b', 'a[1]'];
  const before = logic(nets, ['c1', 'c2', 'cn', 'clk2'], 'a', 7);
  nets.push('k');
  const after = logic(nets, ['c1', 'c2', 'slow', 'clk2', 'gated', 'gated'], 'b', 7);
  const verilog = `module leaf (ck, d, e, q); input ck, d, e; output q; ${leaf.text}
  buf_x2 o (.A(${leaf.last}), .X(q)); endmodule
module core (ck, d, e, q); input ck, d, e; output q; wire m; leaf v (.ck(ck), .d(d), .e(e), .q(m)); ${core.text}
  buf_x2 o (.A(${core.last}), .X(q)); endmodule
module top (clk, clk2, a, b, y, z); input clk, clk2, b; input [1:0] a; output [1:0] y; output z;
  wire c0, c1, c2, cn, half, back, slow, k;
  buf_x2 t0 (.A(clk), .X(c0)); buf_x2 t1 (.A(c0), .X(c1)); buf_x2 t2 (.A(c0), .X(c2)); inv_x1 t3 (.A(c0), .Y(cn));
  dfxtp_x1 div (.CLK(c1), .D(back), .Q(half)); inv_x1 turn (.A(half), .Y(back)); buf_x2 t4 (.A(half), .X(slow));
  ${before.text}
  wire gated; ${pick(['nand2_x1', 'nor2_x1'])} gate (.A(c2), .B(${pick(nets.slice(0, 10))}), .Y(gated));
  core u (.ck(c2), .d(${before.last}), .e(${pick(nets.slice(0, 6))}), .q(k));
  ${after.text}
  buf_x2 o0 (.A(${after.last}), .X(y[0])); inv_x1 o1 (.A(${pick(nets)}), .Y(y[1])); buf_x2 o2 (.A(${pick(nets)}), .X(z));
endmodule`;

  // What follows steers clear of five faults of OpenSTA 2.0.17, which its source and its path reports show:
  // 1. It gives back the derates of an ideal clock's tree, and a master's spread to a generated clock that does not take
  //    its latency, though it charged neither.
  // 2. It takes the size of the gap between the early and the late clock as a credit, even where early is the later.
  // 3. It loses that credit where an exception from a clock holds for only one of setup and hold.
  // 4. It crashes on an exception from a pin through a net, and misses a module's pin right after a net.
  // 5. A delay exception to a gate's input stops a signal only if the other inputs are quiet. One from an inner pin
  //    is lost behind such an end, and is held against the output delays at time 0, unless it has a limit for hold too.
  const clocking = pick(['plain', 'plain', 'spread', 'derated']);
  const clocks = ['c', 'other', 'board', 'slow'];
  const clock = () => `[get_clocks ${pick(clocks)}]`;
  const register = () => pick(['r1a_reg', 'r4a_reg', 'r1b_reg', 'r4b_reg', 'u/r1_reg', 'u/v/r1_reg']);
  const registers = (pin) =>
    pick([
      `[get_cells ${pick(['*_reg', 'r?a*', 'u/*_reg', '*/*/r*', '{r1* u/r1_reg}', register()])}]`,
      `[get_cells -hierarchical ${pick(['r1*', '*b_reg'])}]`,
      `[get_pins ${pick([register(), register(), 'r*', 'u/r*'])}/${pin}]`,
      `[get_pins -of_objects [get_cells ${register()}] -filter {lib_pin_name == ${pin}}]`,
    ]);
  const inputs = () => `[get_ports ${pick(['a*', '{a[0]}', '{b a[1]}', 'b'])}]`;
  const outputs = () => pick(['[all_outputs]', '[get_ports y*]', '[get_ports z]', '[get_ports {y[0]}]']);
  const gatePin = (isEnd = false) => {
    const [prefix, { gates }] = pick([
      ['', before],
      ['', after],
      ['u/', core],
      ['u/v/', leaf],
    ]);
    const { name, pins } = pick(gates);
    return `[get_pins ${prefix}${name}/${isEnd ? pins.at(-1) : pick(pins)}]`;
  };
  const modulePin = () => `[get_pins ${pick(['u/d', 'u/e', 'u/q', 'u/v/d', 'u/v/q'])}]`;
  const waypoint = (avoidsNets) =>
    pick([gatePin(), modulePin(), avoidsNets ? gatePin() : `[get_nets ${pick(nets.slice(3))}]`]);
  const edge = () => (chance(15) ? pick(['rise_', 'fall_']) : '');
  const paths = () => {
    const ends = 1 + random.index(7);
    const throughs = ends & 2 ? pick([1, 1, 2]) : 0;
    return [
      ends & 1
        ? `-${edge()}from ${pick([clocking === 'plain' ? clock() : inputs(), inputs(), registers('CLK'), registers('CLK')])}`
        : '',
      ...times(throughs, () => `-${edge()}through ${waypoint(ends & 1 || throughs > 1)}`),
      ends & 4 ? `-${edge()}to ${pick([clock(), outputs(), registers('D'), registers('D')])}` : '',
    ].join(' ');
  };
  const clockPin = () =>
    pick([
      '[get_ports clk]',
      '[get_ports clk2]',
      '[get_pins t1/X]',
      '[get_pins t2/A]',
      `[get_pins ${register()}/CLK]`,
    ]);
  const [bound, slope] = [() => maybe('-min', '-max'), () => maybe('-rise', '-fall')];
  const portDelay = () =>
    `${time(0.4)} -clock ${pick(clocks)} ${bound()} ${slope()} ${maybe('-clock_fall')} ${maybe('-add_delay')}`;
  const sourceLatency = () =>
    clocking === 'plain'
      ? time(0.3)
      : `${time(0.3)} ${pick(['-late', '-max', '-max -late', '-min -late', '-max -early'])}`;
  const same = paths();
  const commands = [
    () => `set_input_delay ${portDelay()} ${inputs()}`,
    () => `set_output_delay ${portDelay()} ${outputs()}`,
    () =>
      clocking === 'derated'
        ? `set_timing_derate ${pick(['-early 0.9', '-late 1.15'])} ${maybe('-clock', '-data')}`
        : `set_clock_latency ${time(0.3)} ${bound()} ${slope()} ${pick([clock(), clockPin()])}`,
    () =>
      `set_clock_latency -source ${sourceLatency()} ${slope()} [get_clocks ${pick(clocks.filter((name) => name !== { derated: 'slow', spread: 'c' }[clocking]))}]`,
    () =>
      `set_clock_uncertainty ${time(0.1)} ${maybe('-setup', '-hold')} ${pick([clock(), clockPin(), `-from ${clock()} -to ${clock()}`])}`,
    () => `set_clock_transition ${time(0.2)} ${bound()} [get_clocks ${pick(['c', 'other'])}]`,
    () =>
      `set_propagated_clock ${pick(['[get_clocks {c slow}]', '[get_clocks {c other slow}]', '[get_clocks other]'])}`,
    () => `set_load ${time(0.02)} ${bound()} ${outputs()}`,
    () => `set_input_transition ${time(0.2)} ${bound()} ${slope()} ${inputs()}`,
    () => `set_false_path ${maybe('-setup', '-hold')} ${paths()}`,
    () =>
      `set_multicycle_path ${1 + random.index(3)} ${maybe('-setup', '-hold')} ${maybe('-start', '-end')} ${pick([same, paths()])}`,
    () => `set_max_delay ${time(1)} ${pick([same, paths()])}`,
    () => `set_min_delay ${time(0.5)} ${pick([same, paths()])}`,
    () =>
      seed % 2 === 0
        ? `set_max_delay ${time(1)} -to ${gatePin(true)}`
        : `foreach limit {set_max_delay set_min_delay} { $limit ${time(1)} -from ${gatePin()} }`,
    () => `set_clock_gating_check -setup ${time(0.1)} -hold ${time(0.1)}`,
    () => `set_clock_groups -asynchronous -group ${clock()}`,
    () => `set_case_analysis ${random.index(2)} ${pick(['[get_ports b]', gatePin()])}`,
  ];
  const sdc = [
    `create_clock -name c -period 2 ${maybe('-waveform {0.25 1}')} [get_ports clk]`,
    `create_clock -name other -period ${pick([1, 2, 3])} ${maybe('-waveform {0.5 0.75}')} [get_ports clk2]`,
    'create_clock -name board -period 2',
    `create_generated_clock -name slow -source [get_ports clk] ${pick(['-divide_by 2', '-divide_by 2 -invert', '-edges {1 3 7}'])} [get_pins div/Q]`,
    'set_input_delay 0.1 -clock c [get_ports {a* b}]',
    'set_output_delay 0.1 -clock c [all_outputs]',
    clocking === 'derated'
      ? 'set_propagated_clock [get_clocks {c other slow}]; set_timing_derate -late 1.05'
      : '',
    ...times(4 + random.index(8), () => pick(commands)()),
  ];
  return { verilog, sdc };
}
