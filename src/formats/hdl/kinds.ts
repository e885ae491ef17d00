import { statSync } from 'node:fs';
import { extensionOf } from '../../support/files.ts';

const VERILOG_EXTENSIONS: readonly string[] = ['.v', '.sv', '.vg', '.gv', '.vo', '.vqm', '.vh', '.svh'];
const VHDL_EXTENSIONS: readonly string[] = ['.vhd', '.vhdl'];
export const isVerilog = (file: string): boolean => VERILOG_EXTENSIONS.includes(extensionOf(file));
export const isVhdl = (file: string): boolean => VHDL_EXTENSIONS.includes(extensionOf(file));
export const isFileList = (file: string): boolean => ['.f', '.flist'].includes(extensionOf(file));

function isKind(path: string, kind: 'isFile' | 'isDirectory'): boolean {
  try {
    return statSync(path)[kind]();
  } catch {
    return false;
  }
}

export const isPlainFile = (path: string): boolean => isKind(path, 'isFile');
export const isFolder = (path: string): boolean => isKind(path, 'isDirectory');
