/** The keywords that start statements, spelt without blanks. */

import { Words } from './words.js';

export const TYPES = 'INTEGER|REAL|COMPLEX|LOGICAL|CHARACTER|DOUBLEPRECISION|DOUBLECOMPLEX|BYTE';

/** By the grammar rule that they lead to. */
const KEYWORDS_BY_RULE = {
  type: `${TYPES}|CLASS`,
  program: 'PROGRAM',
  module: 'MODULE',
  blockData: 'BLOCKDATA',
  subroutine: 'SUBROUTINE',
  function: 'FUNCTION',
  entry: 'ENTRY',
  end: 'END|ENDPROGRAM|ENDSUBROUTINE|ENDFUNCTION|ENDBLOCKDATA|ENDMODULE|ENDPROCEDURE',
  contains: 'CONTAINS',
  access: 'PUBLIC|PRIVATE',
  import: 'IMPORT',
  interfaceHead: 'INTERFACE|ABSTRACTINTERFACE',
  procedure: 'PROCEDURE',
  typeHead: 'TYPE',
  sequence: 'SEQUENCE',
  bindings: 'GENERIC|FINAL',
  enumHead: 'ENUM',
  enumerators: 'ENUMERATOR',
  endDefinition: 'ENDINTERFACE|ENDTYPE|ENDENUM|ENDSTRUCTURE',
  structureHead: 'STRUCTURE',
  overlay: 'UNION|MAP|ENDUNION|ENDMAP',
  record: 'RECORD',
  automatic: 'AUTOMATIC',
  coding: 'ENCODE|DECODE',
  objectAttribute: 'ALLOCATABLE|POINTER|TARGET|CONTIGUOUS|OPTIONAL|VALUE|PROTECTED|ASYNCHRONOUS',
  bindStatement: 'BIND',
  implicit: 'IMPLICIT',
  dimension: 'DIMENSION|VIRTUAL',
  common: 'COMMON',
  equivalence: 'EQUIVALENCE',
  save: 'SAVE|STATIC',
  nameList: 'EXTERNAL|INTRINSIC|VOLATILE',
  intent: 'INTENT',
  namelist: 'NAMELIST',
  parameter: 'PARAMETER',
  data: 'DATA',
  include: 'INCLUDE',
  use: 'USE',
  format: 'FORMAT',
  assign: 'ASSIGN',
  continue: 'CONTINUE',
  goto: 'GOTO',
  call: 'CALL',
  return: 'RETURN',
  halt: 'STOP|ERRORSTOP|PAUSE',
  loopJump: 'EXIT|CYCLE',
  guard: 'IF',
  else: 'ELSE|ELSEIF',
  endBlock: 'ENDIF|ENDDO|ENDSELECT|ENDWHERE|ENDFORALL|ENDASSOCIATE|ENDBLOCK',
  do: 'DO',
  allocation: 'ALLOCATE|DEALLOCATE|NULLIFY',
  whereHead: 'WHERE',
  elseWhere: 'ELSEWHERE',
  forallHead: 'FORALL',
  associateHead: 'ASSOCIATE',
  blockHead: 'BLOCK',
  selectTypeHead: 'SELECTTYPE',
  typeGuard: 'CLASSIS|CLASSDEFAULT',
  select: 'SELECTCASE',
  case: 'CASE|CASEDEFAULT',
  transfer: 'READ|WRITE',
  shortTransfer: 'PRINT|ACCEPT',
  fileControl: 'OPEN|CLOSE|INQUIRE|WAIT',
  shortFileControl: 'REWIND|BACKSPACE|ENDFILE|FLUSH',
};

export const RULE_BY_KEYWORD = new Map(
  Object.entries(KEYWORDS_BY_RULE).flatMap(([rule, keywords]) =>
    keywords.split('|').map((keyword) => [keyword, rule] as const),
  ),
);

export const KEYWORDS = [...RULE_BY_KEYWORD.keys()];

export const KEYWORD = new Words(KEYWORDS);
