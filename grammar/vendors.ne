# The statements of DEC and Cray Fortran. Where the standard has a twin, they become that.

@lexer lexer

# STRUCTURE and RECORD

structureHead -> "STRUCTURE" structureName:? declarators:?
  {% ([, type, fields = []], at): Line.StructureHead => ({ kind: 'structureHead', type, fields, at }) %}

structureName -> "/" %name "/" {% ([, { text }], at): Ast.Name => ({ kind: 'name', name: `/${text}/`, at }) %}

overlay -> ("UNION" | "MAP" | "ENDUNION" | "ENDMAP")
  {% ([{ text }], at): Line.Overlay => ({ kind: 'overlay', word: text, at }) %}

record -> "RECORD" recordLists {% ([, statements], at): Line.Several => ({ kind: 'several', statements, at }) %}

recordLists -> recordList {% first %} | recordLists ",":? recordList {% append %}

recordList -> structureName declarators
  {% ([name, entities], at) => declared.typeStatement({ base: 'type', name, at: name.at }, [], entities, at) %}

# Storage

crayPointer -> "POINTER" pointerPairs
  {% ([, pairs], at): Ast.CrayPointerStatement => ({ kind: 'crayPointer', pairs, at }) %}

pointerPairs -> pointerPair {% first %} | pointerPairs "," pointerPair {% append %}
pointerPair  -> "(" name "," declarator ")" {% ([, pointer, , pointee]) => ({ pointer, pointee }) %}

automatic -> "AUTOMATIC" ("::":? declarators {% second %}):?
  {% ([, entities = []], at): Ast.ObjectAttributeStatement =>
       ({ kind: 'attribute', attribute: { kind: 'automatic', at }, entities, at }) %}

# Input and output

coding -> ("ENCODE" | "DECODE") "(" expression "," positional "," positional ("," specifier {% second %}):* ")" ",":? items:?
  {% ([{ text }, , characters, , format, , buffer, others, , , items], at): Ast.IoStatement =>
       ({ ...make.io(text === 'ENCODE' ? 'WRITE' : 'READ', [buffer, format, ...others], items, at), characters }) %}
