// What circuits are written with. Every name here is a promise to users: add on purpose, never remove.

export { type AdderOptions, type Addition, add, subtract } from './blocks/adders.ts';
export * as auto from './blocks/automatic/index.ts';
export { BitHeap, type SumOptions, sumOf, type Term } from './blocks/bit-heap.ts';
export { type BoothDigit, boothDigits, boothRow } from './blocks/booth.ts';
export {
  type CarrySave,
  carrySave,
  carrySaveChain,
  carrySaveTree,
  type TopCarry,
} from './blocks/carry-save.ts';
export { type Code, type CodeSearchOptions, searchCode } from './blocks/code-search.ts';
export { type Comparison, compare } from './blocks/comparators.ts';
export { TREE_STYLES, type TreeStyle } from './blocks/compression.ts';
export {
  fromResiduesByCrt,
  fromResiduesByMixedRadix,
  fromResiduesByNewCrt,
  toResidues,
} from './blocks/converters.ts';
export { divideByConstant, radixDigits } from './blocks/division.ts';
export {
  addDiminishedOne,
  addEndAround,
  type EndAroundOptions,
  negateDiminishedOne,
} from './blocks/end-around.ts';
export { type MinimiseOptions, minimise, type Product } from './blocks/minimise.ts';
export { addModulo, subtractIfReached, subtractModulo } from './blocks/modular-adders.ts';
export {
  addCarrySaveModulo,
  bypassedRow,
  type CarrySaveRow,
  type ModularCarrySaveOptions,
  sumCarrySaveModulo,
} from './blocks/modular-carry-save.ts';
export { MULTIPLIER_STYLES, type MultiplierOptions, multiply, multiplyModulo } from './blocks/multipliers.ts';
export { type MuxTreeOptions, muxTree } from './blocks/mux-tree.ts';
export { squareFold } from './blocks/planes.ts';
export { type AdderStyle, prefixes } from './blocks/prefix.ts';
export { sumModulo } from './blocks/residues.ts';
export { reduceRestoring } from './blocks/restoring.ts';
export { sumOfProducts } from './blocks/sum-of-products.ts';
export { styledTable, TABLE_STYLES, type TableStyle } from './blocks/table-styles.ts';
export type { Audit, Claim, Example, Measured } from './circuit/audit.ts';
export { type Circuit, type Citation, defineCircuit } from './circuit/circuit.ts';
export * as specs from './circuit/families.ts';
export * as param from './circuit/param.ts';
export type { Parameter } from './circuit/parameters.ts';
export { hasSlip, type Printed, printedSlips } from './circuit/slips.ts';
export type { Spec, Values } from './circuit/spec.ts';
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
export { chunks, reduceTree, times } from './support/lists.ts';
