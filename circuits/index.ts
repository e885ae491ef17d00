import type { Circuit } from 'rnsgate';
import agbedemnabOverflow from './agbedemnab-overflow/index.ts';
import akamaConverter from './akama-converter/index.ts';
import automatic from './automatic/index.ts';
import biComparator from './bi-comparator/index.ts';
import biConverter from './bi-converter/index.ts';
import cardarilliFir from './cardarilli-fir/index.ts';
import casconiComparison from './casconi-comparison/index.ts';
import charantejBooth from './charantej-booth/index.ts';
import chiangVlsi from './chiang-vlsi/index.ts';
import daaboOverflow from './daabo-overflow/index.ts';
import dajaniPrefix from './dajani-prefix/index.ts';
import dajaniQca from './dajani-qca/index.ts';
import elleithyDecoder from './elleithy-decoder/index.ts';
import elleithyMultiplier from './elleithy-multiplier/index.ts';
import gorodeckyBoolean from './gorodecky-boolean/index.ts';
import jullienDsp from './jullien-dsp/index.ts';
import maheshPla from './mahesh-pla/index.ts';
import majdConverter from './majd-converter/index.ts';
import reducers from './reducers/index.ts';
import safiConverter from './safi-converter/index.ts';
import sivakumarXmodm from './sivakumar-xmodm/index.ts';
import sousaComparator from './sousa-comparator/index.ts';
import standard from './standard/index.ts';

/** Every bundled circuit. */
export const catalogue: readonly Circuit[] = [
  ...standard,
  ...automatic,
  ...reducers,
  ...agbedemnabOverflow,
  ...akamaConverter,
  ...biComparator,
  ...biConverter,
  ...cardarilliFir,
  ...casconiComparison,
  ...charantejBooth,
  ...chiangVlsi,
  ...daaboOverflow,
  ...dajaniPrefix,
  ...dajaniQca,
  ...elleithyDecoder,
  ...elleithyMultiplier,
  ...gorodeckyBoolean,
  ...jullienDsp,
  ...maheshPla,
  ...majdConverter,
  ...safiConverter,
  ...sivakumarXmodm,
  ...sousaComparator,
];
