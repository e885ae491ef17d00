export { type MinimiseOptions, minimise, type Product } from '../blocks/minimise.ts';
export { subtractIfReached } from '../blocks/modular-adders.ts';
export {
  addCarrySaveModulo,
  bypassedRow,
  type CarrySaveRow,
  type ModularCarrySaveOptions,
  sumCarrySaveModulo,
} from '../blocks/modular-carry-save.ts';
export { reduceRestoring } from '../blocks/restoring.ts';
export { sumOfProducts } from '../blocks/sum-of-products.ts';
export { hasSlip, type Printed, printedSlips } from '../circuit/slips.ts';
