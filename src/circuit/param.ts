// The parameter kinds that the package exports as `param`.
export {
  adder,
  bigInteger,
  choice,
  flag,
  integer,
  integers,
  moduli,
  modulus,
  printed,
} from './parameters.ts';
