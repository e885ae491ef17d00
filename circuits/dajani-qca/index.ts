import addSubtract from './add-subtract.ts';
import cells from './cells.ts';
import pipelineArray from './pipeline-array.ts';
import residues from './residues.ts';
import xorAnd from './xor-and.ts';

export default [...residues, addSubtract, ...cells, xorAnd, pipelineArray];
