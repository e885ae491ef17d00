export { divideByConstant, radixDigits } from '../blocks/division.ts';
export type { Audit, Claim, Example, Measured } from '../circuit/audit.ts';
