export { type Code, type CodeSearchOptions, searchCode } from '../blocks/code-search.ts';
export { squareFold } from '../blocks/planes.ts';
export { styledTable, TABLE_STYLES, type TableStyle } from '../blocks/table-styles.ts';
export { primitivePowers } from '../rns/primitive-roots.ts';
