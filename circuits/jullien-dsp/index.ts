import bitSteered from './bit-steered.ts';
import butterfly from './butterfly.ts';
import dct from './dct.ts';
import lookups from './lookups.ts';
import qrns from './qrns.ts';
import replication from './replication.ts';

export default [...lookups, ...bitSteered, ...qrns, ...replication, ...dct, ...butterfly];
