// How routines call each other. Every register but the two below is the callee's to change.

import { MOST_PARAMETERS } from '../code.ts';
import { inLines, LINE_BYTES } from '../memory.ts';
import { type Address, type Assembler, RDI, RSP, Scalar } from './assembler.ts';

/** It holds where the memory begins. An address in it is a 32-bit integer in a register whose upper half is 0. */
export const MEMORY: number = RDI;

/** koffi calls on a stack of 2 MB, and routines are not recursive. */
const MOST_FRAME_BYTES = 2 ** 18;

/** A caller leaves the parameters at the top of its stack. */
export const PARAMETER_BYTES: number = 8 * MOST_PARAMETERS;
export const onStack = (offset: number): Address => ({ base: RSP, offset });
export const parameterAt = (frame: number, index: number): Address => onStack(frame + 8 + 8 * index);

/** The frame that holds some bytes. With the return address it is whole lines, so the stack stays aligned for vectors. */
export function frameFor(bytes: number): number {
  if (bytes > MOST_FRAME_BYTES) throw new RangeError('a routine has too many variables');
  return inLines(bytes + 8) - 8;
}

export const enter = (code: Assembler, frame: number): Assembler =>
  code.immediate(Scalar.subtract, true, RSP, frame);
export const leave = (code: Assembler, frame: number): Assembler =>
  code.immediate(Scalar.add, true, RSP, frame).return();

export const vectorRegisters = (vectorBytes: number): number => (vectorBytes === LINE_BYTES ? 32 : 16);
