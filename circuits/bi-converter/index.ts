import bi from './bi.ts';
import general from './general.ts';

export default [bi, ...general];
