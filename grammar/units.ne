# The first and last statements of program units, and the statements by which units know each other.

@lexer lexer

program   -> "PROGRAM" name     {% ([, name], at) => declared.header({ kind: 'program', name, at }) %}
module    -> "MODULE" name      {% ([, name], at) => declared.header({ kind: 'module', name, at }) %}
blockData -> "BLOCKDATA" name:? {% ([, name], at) => declared.header({ kind: 'blockData', name, at }) %}

subroutine -> prefix:* "SUBROUTINE" name (dummyList bind:?):?
  {% ([prefixes, , name, tail], at) =>
       declared.header({ kind: 'subroutine', name, dummies: tail?.[0], bind: tail?.[1], at }, prefixes) %}

function -> prefix:* "FUNCTION" name starLength:? dummyList suffixes
  {% ([prefixes, , name, length, dummies, suffixes], at) =>
       declared.header({ kind: 'function', name, dummies, ...suffixes, at }, prefixes, length) %}

entry -> "ENTRY" name (dummyList suffixes):?
  {% ([, name, tail], at): Ast.EntryStatement => ({ kind: 'entry', name, dummies: tail?.[0] ?? [], ...tail?.[1], at }) %}

end -> "END" {% (_, at): Line.End => ({ kind: 'end', unit: '', at }) %}
     | ("ENDPROGRAM" | "ENDSUBROUTINE" | "ENDFUNCTION" | "ENDBLOCKDATA" | "ENDMODULE" | "ENDPROCEDURE") name:?
  {% ([keyword, name], at): Line.End => ({ kind: 'end', unit: keyword.text.slice('END'.length), name, at }) %}

contains -> "CONTAINS" {% (_, at): Line.Contains => ({ kind: 'contains', at }) %}

prefix ->
    "RECURSIVE" | "NON_RECURSIVE" | "PURE" | "IMPURE" | "ELEMENTAL" | typeSpec
  | "MODULE" {% make.refuse('a procedure of a submodule', 'put the procedure itself after the CONTAINS of the module') %}

suffixes ->
    null          {% () => ({}) %}
  | result bind:? {% ([result, bind]) => ({ result, bind }) %}
  | bind result:? {% ([bind, result]) => ({ result, bind }) %}

result    -> "RESULT" "(" name ")" {% ([, , name]) => name %}
dummyList -> "(" ")" {% () => [] %} | "(" dummies ")" {% second %}
dummies   -> dummy {% first %} | dummies "," dummy {% append %}
dummy     -> name | star | "&" {% (_, at): Ast.Star => ({ kind: 'star', at }) %}

# Modules

# Any INCLUDE line but that of the OpenMP library has been replaced by its file.
include -> "INCLUDE" %character {% (_, at): Ast.UseOmpLib => ({ kind: 'useOmpLib', at }) %}

use -> "USE" moduleNature name useList
  {% ([, nature, module, list], at): Ast.UseStatement => ({ kind: 'use', module, nature, ...list, at }) %}

moduleNature ->
    "::":?                   {% () => undefined %}
  | "," "INTRINSIC" "::"     {% () => 'intrinsic' %}
  | "," "NON_INTRINSIC" "::" {% () => 'nonIntrinsic' %}

useList ->
    ("," rename {% second %}):* {% ([items]) => ({ only: false, items }) %}
  | "," "ONLY" ":" useItems:?   {% ([, , , items = []]) => ({ only: true, items }) %}

useItems -> useItem {% first %} | useItems "," useItem {% append %}
useItem  -> rename | genericName {% ([name]) => ({ local: name, original: name }) %}
rename   -> genericName "=>" genericName {% ([local, , original]) => ({ local, original }) %}

access -> ("PUBLIC" | "PRIVATE") ("::":? genericNames {% second %}):?
  {% ([keyword, names = []], at): Ast.AccessStatement => ({ kind: 'access', access: keyword.text.toLowerCase(), names, at }) %}

genericNames -> genericName {% first %} | genericNames "," genericName {% append %}

genericName ->
    name
  | "OPERATOR" "(" definableOperator ")" {% ([, , token], at) => declared.genericOperator(token, at) %}
  | "ASSIGNMENT" "(" "=" ")"             {% declared.genericAssignment %}
  | ("READ" | "WRITE") "(" %name ")"     {% make.refuse('defined input and output', 'call the procedure by its name') %}

definableOperator ->
  %sign | "*" | "/" | "**" | "//" | %relation | ".NOT." | ".AND." | ".OR." | %equivalence | %definedOperator

# Interfaces

interfaceHead ->
    "INTERFACE" genericName:? {% ([, name], at): Line.InterfaceHead => ({ kind: 'interfaceHead', abstract: false, name, at }) %}
  | "ABSTRACTINTERFACE"       {% (_, at): Line.InterfaceHead => ({ kind: 'interfaceHead', abstract: true, at }) %}

moduleProcedures -> ("MODULEPROCEDURE" | "PROCEDURE") "::":? names
  {% ([, , names], at): Line.ModuleProcedures => ({ kind: 'moduleProcedures', names, at }) %}

import -> "IMPORT" ("::":? names {% second %}):?
  {% ([, names = []], at): Ast.ImportStatement => ({ kind: 'import', names, at }) %}

procedure -> "PROCEDURE" "(" typeName:? ")" (attributeList | null {% () => [] %}) procedureEntities
  {% ([, , type, , attributes, entities], at) => declared.procedure(type, attributes, entities, at) %}

procedureEntities -> procedureEntity {% first %} | procedureEntities "," procedureEntity {% append %}

procedureEntity -> name ("=>" designator {% second %}):?
  {% ([name, initialTarget], at): Ast.Entity => ({ name, initialTarget, at }) %}
