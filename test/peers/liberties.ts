import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { loadLibrary } from '../../src/load/libraries/libraries.ts';
import { ROOT } from '../support/cli.ts';
import { dataFile } from './peer.ts';

const ASAP7 = ['INVBUF_RVT_TT_nldm_220122', 'SIMPLE_RVT_TT_nldm_211120', 'SEQ_RVT_TT_nldm_220123'];

/** The files of each library that circuits are mapped onto. */
const FILES = {
  sky130: () => [dataFile('liberty/sky130hd_tt.lib.gz')],
  nangate45: () => [dataFile('liberty/nangate45_typ.lib.gz')],
  asap7: () => ASAP7.map((part) => dataFile(`liberty/asap7sc7p5t_${part}.lib.gz`)),
  osu018: () => ['/usr/share/qflow/tech/osu018/osu018_stdcells.lib'],
  cmos130: () => [join(ROOT, 'libraries/cmos130.lib')],
};
export const LIBERTIES = Object.keys(FILES);

const loaded = new Map();

export function liberty(name) {
  if (!loaded.has(name)) loaded.set(name, loadLibrary(FILES[name]()));
  return loaded.get(name);
}

/** Unpacks a library into a folder, for tools that do not read gzip, and gives the names of its files. */
export function unpackLiberty(name, folder) {
  return FILES[name]().map((file) => {
    const bytes = readFileSync(file);
    writeFileSync(join(folder, basename(file, '.gz')), file.endsWith('.gz') ? gunzipSync(bytes) : bytes);
    return basename(file, '.gz');
  });
}
