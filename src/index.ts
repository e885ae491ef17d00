// What circuits are written with. Every name here is a promise to users: add on purpose, never remove.

export { type AdderOptions, type Addition, add, subtract } from './blocks/adders/adders.ts';
export { type Comparison, compare } from './blocks/adders/comparators.ts';
export {
  addDiminishedOne,
  addEndAround,
  type EndAroundOptions,
  negateDiminishedOne,
} from './blocks/adders/end-around.ts';
export { addModulo, subtractIfReached, subtractModulo } from './blocks/adders/modular-adders.ts';
export { type AdderStyle, prefixes } from './blocks/adders/prefix.ts';
export * as auto from './blocks/automatic/index.ts';
export { type BoothDigit, boothDigits, boothRow } from './blocks/products/booth.ts';
export {
  MULTIPLIER_STYLES,
  type MultiplierOptions,
  multiply,
  multiplyModulo,
} from './blocks/products/multipliers.ts';
export {
  fromResiduesByCrt,
  fromResiduesByMixedRadix,
  fromResiduesByNewCrt,
  toResidues,
} from './blocks/reduction/converters.ts';
export { divideByConstant, radixDigits } from './blocks/reduction/division.ts';
export { sumModulo } from './blocks/reduction/residues.ts';
export { reduceRestoring } from './blocks/reduction/restoring.ts';
export { BitHeap, type SumOptions, sumOf, type Term } from './blocks/sums/bit-heap.ts';
export {
  type CarrySave,
  carrySave,
  carrySaveChain,
  carrySaveTree,
  type TopCarry,
} from './blocks/sums/carry-save.ts';
export { TREE_STYLES, type TreeStyle } from './blocks/sums/compression.ts';
export {
  addCarrySaveModulo,
  bypassedRow,
  type CarrySaveRow,
  type ModularCarrySaveOptions,
  sumCarrySaveModulo,
} from './blocks/sums/modular-carry-save.ts';
export { type Code, type CodeSearchOptions, searchCode } from './blocks/tables/code-search.ts';
export { type MinimiseOptions, minimise, type Product } from './blocks/tables/minimise.ts';
export { type MuxTreeOptions, muxTree } from './blocks/tables/mux-tree.ts';
export { squareFold } from './blocks/tables/planes.ts';
export { sumOfProducts } from './blocks/tables/sum-of-products.ts';
export { styledTable, TABLE_STYLES, type TableStyle } from './blocks/tables/table-styles.ts';
export type { Audit, Claim, Example, Measured } from './circuit/audit.ts';
export { type Circuit, type Citation, defineCircuit } from './circuit/circuit.ts';
export * as param from './circuit/param.ts';
export type { Parameter } from './circuit/parameters.ts';
export { hasSlip, type Printed, printedSlips } from './circuit/slips.ts';
export type { Builder } from './netlist/builder.ts';
export {
  cat,
  constant,
  field,
  type Net,
  ONE,
  ones,
  repeat,
  resize,
  rotateLeft,
  type Signal,
  signExtend,
  type Word,
  ZERO,
  zeros,
} from './netlist/words.ts';
export { bitLength, inverse, mod, pow2, product, signedDigits, widthFor } from './rns/integers.ts';
export { primitivePowers } from './rns/primitive-roots.ts';
export * as specs from './spec/families.ts';
export type { Spec, Values } from './spec/spec.ts';
export { chunks, reduceTree, times } from './support/lists.ts';
