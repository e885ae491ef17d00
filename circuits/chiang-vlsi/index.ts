import adder from './adder.ts';
import arrays from './arrays.ts';
import pla from './pla.ts';
import tables from './tables.ts';

export default [adder, ...tables, ...arrays, pla];
