import majd from './majd.ts';
import molahosseini from './molahosseini.ts';

export default [majd, molahosseini];
