export type { Audit, Claim, Example, Measured } from '../circuit/audit.ts';
