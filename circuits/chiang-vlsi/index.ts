import type { Circuit } from 'rnsgate';

export default [] as Circuit[];
