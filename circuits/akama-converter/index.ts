import akama from './akama.ts';

export default [akama];
