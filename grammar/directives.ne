# What follows the name of an OpenMP directive. src/syntax/directives.ts has cut the text at each
# clause, and checked that the directive may have it.

@lexer lexer

clauses -> (",":? clause {% second %}):* {% ([clauses]): Line.DirectiveParts => ({ clauses }) %}

criticalName -> ("(" name ")" {% second %}):? {% ([name]): Line.DirectiveParts => ({ clauses: [], name }) %}

flushList -> variableList:? {% ([items]): Line.DirectiveParts => ({ clauses: [], items }) %}

threadprivateList -> variableList {% ([items]): Line.DirectiveParts => ({ clauses: [], items }) %}

atomicForm -> ("UPDATE" | "READ" | "WRITE" | "CAPTURE"):?
  {% ([form]): Line.DirectiveParts => ({ clauses: [], form: form?.text.toLowerCase() }) %}

clause ->
    listKeyword variableList
      {% ([keyword, items], at): Ast.Clause => ({ kind: keyword.text.toLowerCase(), items, at }) %}
  | "REDUCTION" "(" reductionOperator ":" variables ")"
      {% ([, , operator, , items], at): Ast.Clause => ({ kind: 'reduction', operator, items, at }) %}
  | "DEFAULT" "(" sharing ")"
      {% ([, , sharing], at): Ast.Clause => ({ kind: 'default', sharing, at }) %}
  | "SCHEDULE" "(" scheduleKind ("," expression {% second %}):? ")"
      {% ([, , schedule, chunk], at) => make.schedule(schedule, chunk, at) %}
  | "IF" condition          {% ([, value], at): Ast.Clause => ({ kind: 'if', value, at }) %}
  | "NUM_THREADS" condition {% ([, value], at): Ast.Clause => ({ kind: 'numThreads', value, at }) %}
  | "COLLAPSE" condition    {% ([, value], at): Ast.Clause => ({ kind: 'collapse', value, at }) %}
  | "ORDERED"               {% (_, at): Ast.Clause => ({ kind: 'ordered', at }) %}
  | "NOWAIT"                {% (_, at): Ast.Clause => ({ kind: 'nowait', at }) %}

listKeyword  -> "PRIVATE" | "SHARED" | "FIRSTPRIVATE" | "LASTPRIVATE" | "COPYIN" | "COPYPRIVATE"
variableList -> "(" variables ")" {% second %}
sharing      -> %name {% make.oneOf('a kind of DEFAULT', ['shared', 'private', 'firstprivate', 'none']) %}
scheduleKind -> %name {% make.oneOf('a schedule', ['static', 'dynamic', 'guided', 'runtime', 'auto']) %}

reductionOperator ->
    (%sign | "*" | ".AND." | ".OR." | %equivalence) {% ([token]) => make.operator(token) %}
  | %name {% make.oneOf('a reduction operator', ['max', 'min', 'iand', 'ior', 'ieor']) %}
