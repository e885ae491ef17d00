import { parseLiberty } from '../../src/formats/liberty/read.ts';

const scalar = (kind, value) => `${kind} (scalar) { values ("${value}"); }`;
const arc = (pin, more, rise, fall = rise) =>
  `timing () { related_pin : "${pin}"; ${more} ${scalar('cell_rise', rise)} ${scalar('cell_fall', fall)} }`;
const check = (type, value) =>
  `timing () { related_pin : "CK"; timing_type : ${type}; ${scalar('rise_constraint', value)} ${scalar('fall_constraint', value)} }`;
const input = (name, more = '') => `pin (${name}) { direction : input; capacitance : 2; ${more} }`;

/**
 * A library in ps and fF whose delays can be added up in the head. The inverter rises in 10 + slew / 2 + 5 * load
 * and falls in 8 + slew / 4 + 3 * load; its slew is 10 * load. Every other delay is a constant.
 */
export const SAMPLE_LIBERTY = `/* A sample. */
library (sample) {
  time_unit : "1ps";
  capacitive_load_unit (1, ff);
  leakage_power_unit : "1nW";
  nom_voltage : 1.2;
  wire_load (small) { capacitance : 0.5; slope : 4; fanout_length (1, 2); fanout_length (3, 8); }
  type (pair) { base_type : array; bit_width : 2; bit_from : 1; bit_to : 0; }
  lu_table_template (slew_load) {
    variable_1 : input_net_transition;
    variable_2 : total_output_net_capacitance;
    index_1 ("0, 40");
    index_2 ("0, 2, 4");
  }
  lu_table_template (load_slew) { variable_1 : total_output_net_capacitance; variable_2 : input_net_transition; }
  lu_table_template (load) { variable_1 : total_output_net_capacitance; index_1 ("1, 2"); }
  cell (INV) {
    area : 1.5;
    cell_leakage_power : 3;
    leakage_power () { when : "!A"; value : 4; }
    pg_pin (VDD) { pg_type : primary_power; }
    pin (A) { direction : input; capacitance : 2; fall_capacitance : 1; }
    pin (Y) {
      direction : output;
      function : "!A";
      timing () {
        related_pin : "A";
        cell_rise (slew_load) { values ("10, 20, 30", \\
          "30, 40, 50"); }
        cell_fall (load_slew) { index_1 ("0, 1"); index_2 ("0, 4, 8"); values ("8, 9, 10", "11, 12, 13"); }
        rise_transition (load) { values ("10, 20"); }
        fall_transition (load) { values ("10, 20"); }
      }
      internal_power () { related_pin : "A"; power (scalar) { values ("7"); } }
    }
  }
  cell (BUF) { area : 2; ${input('A')} pin (Y) { direction : output; function : "A"; ${arc('A', '', 20)} } }
  cell (AND) {
    area : 3;
    dont_use : true;
    ${input('A, B')}
    pin (Y) { direction : output; function : "A B"; ${arc('A B', '', 30)} }
  }
  cell (XOR) {
    ${input('A, B')}
    pin (Y) {
      direction : output;
      function : "A ^ B";
      ${arc('A', 'when : "!B"; timing_sense : positive_unate;', 40)}
      ${arc('A', 'when : "B"; timing_sense : negative_unate;', 60)}
      ${arc('B', '', 50)}
    }
  }
  cell (DFF) {
    ff (IQ, IQN) { next_state : "D"; clocked_on : "CK"; clear : "RN'"; }
    ${input('D', check('setup_rising', 15) + check('hold_rising', 5))}
    ${input('CK')}
    ${input('RN', check('recovery_rising', 25) + check('removal_rising', 35))}
    pin (Q) { direction : output; function : "IQ"; ${arc('CK', 'timing_type : rising_edge;', 100)} ${arc('RN', 'timing_type : clear;', 70)} }
    pin (QN) { direction : output; function : "IQN"; ${arc('CK', 'timing_type : rising_edge;', 110)} }
  }
  cell (LATCH) {
    latch (IQ, IQN) { data_in : "D"; enable : "CK"; }
    ${input('D', check('setup_falling', 10))}
    ${input('CK')}
    pin (Q) { direction : output; function : "IQ"; ${arc('CK', 'timing_type : rising_edge;', 50)} ${arc('D', 'timing_sense : positive_unate;', 45)} }
  }
  cell (GATE) {
    statetable ("CK E", "M") { table : "L L/H : - : L/H, H - : - : N"; }
    ${input('CK')}
    ${input('E', check('setup_rising', 12))}
    pin (M) { direction : internal; internal_node : "M"; }
    pin (GCK) { direction : output; state_function : "CK * M"; ${arc('CK', 'timing_sense : positive_unate;', 25)} }
  }
  cell (TBUF) {
    ${input('A, E')}
    pin (Y) { direction : output; function : "A"; three_state : "!E"; ${arc('A', '', 20)} ${arc('E', 'timing_type : three_state_enable;', 33)} }
  }
  cell (MACRO) {
    bus (I) { bus_type : pair; direction : input; capacitance : 3; pin (I[0]) { capacitance : 4; } }
    bus (O) { bus_type : pair; direction : output; ${arc('I', '', 200)} }
  }
}
`;

export const readLiberty = (...texts) => parseLiberty(texts.map((text) => ({ text, file: 'sample.lib' })));
