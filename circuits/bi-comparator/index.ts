import bi from './bi.ts';
import general from './general.ts';
import piestrak from './piestrak.ts';

export default [bi, general, piestrak];
