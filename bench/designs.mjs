import { dataFile } from './tools.mjs';

const FILES = {
  c6288: 'netlists/iscas85/c6288.v',
  multiplier: 'netlists/epfl/multiplier.aig',
  divider: 'netlists/epfl/div.aig',
  s38417: 'netlists/iscas89/s38417.bench.gz',
  aes: 'netlists/mapped/aes_nangate45.v.gz',
};

const CIRCUITS = { converter: 'reverse/majd:n=13', pipeline: 'reverse/majd:n=13,stages=3' };

/** What to give rnsgate for the design of a row. */
export const designText = (name) => CIRCUITS[name] ?? dataFile(FILES[name]);

export const liberty = () => dataFile('liberty/nangate45_typ.lib.gz');
