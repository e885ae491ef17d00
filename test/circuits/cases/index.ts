/**
 * Each file here exports, for every circuit of one folder of the catalogue, parameter texts. They may be sweeps.
 * - small: tried on every input, in each adder style; empty if even the smallest size has too many
 * - large: tried on corners and random inputs
 * - printed: must fail with printed=true
 * - illegal: must be refused
 * - cost: [parameters, area, delay] in unit gates
 */
const files = import.meta.glob(['./*.ts', '!./index.ts'], { eager: true, import: 'default' });

export const cases = Object.assign({}, ...Object.values(files));

export const designText = (id, ...parameters) =>
  [id, parameters.filter(Boolean).join(',')].filter(Boolean).join(':');
