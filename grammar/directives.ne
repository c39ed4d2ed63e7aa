# What follows the name of an OpenMP directive. src/syntax/directives.ts has cut the text at each
# clause, and checked that the directive may have it.

@lexer lexer

clauseList -> (",":? clause {% second %}):* {% ([clauses]) => clauses %}

clauses -> clauseList {% ([clauses]): Line.DirectiveParts => ({ clauses }) %}

namedClauses -> ("(" name ")" {% second %}):? clauseList
  {% ([name, clauses]): Line.DirectiveParts => ({ clauses, name }) %}

listedClauses -> variableList:? clauseList {% ([items, clauses]): Line.DirectiveParts => ({ clauses, items }) %}

threadprivateList -> variableList {% ([items]): Line.DirectiveParts => ({ clauses: [], items }) %}

declareReduction ->
  "(" reductionIdentifier ":" reducedTypes ":" combiner ")" (",":? "INITIALIZER" "(" combiner ")" {% ([, , , combiner]) => combiner %}):?
    {% ([, identifier, , types, , combiner, , initializer], at): Line.DirectiveParts =>
      ({ clauses: [], declaration: { kind: 'declareReduction', identifier, types, combiner, initializer, at } }) %}

declareVariant -> "(" (name ":" {% ([name]) => name %}):? name ")" ",":? "MATCH" "(" traitSets ")"
  {% ([, base, variant, , , , , sets], at): Line.DirectiveParts =>
    ({ clauses: [], declaration: { kind: 'declareVariant', base, variant, traits: sets.flat(), at } }) %}

traitSets -> traitSet {% first %} | traitSets "," traitSet {% append %}
traitSet  -> name "=" "{" traits "}" {% ([{ name: set }, , , traits]) => traits.map((trait: object) => ({ set, ...trait })) %}
traits    -> trait {% first %} | traits "," trait {% append %}

trait ->
    name                  {% ([{ name }]) => ({ name, properties: [] }) %}
  | name "(" operands ")" {% ([{ name }, , properties]) => ({ name, properties }) %}
  | name "(" "SCORE" condition ":" operands ")"
      {% ([{ name }, , , score, , properties]) => ({ name, score, properties }) %}

reducedTypes -> typeName {% first %} | reducedTypes "," typeName {% append %}

combiner ->
    assignment
  | name "(" actuals ")" {% ([callee, , actuals], at) => executed.call(callee, actuals, at) %}

clause ->
    flagKeyword              {% ([keyword], at) => directed.clause(keyword, {}, at) %}
  | listKeyword variableList {% ([keyword, items], at) => directed.clause(keyword, { items }, at) %}
  | "LASTPRIVATE" "(" name ":" variables ")" {% directed.conditionalLastprivate %}
  | "ALIGNED" "(" variables ":" expression ")"
      {% ([keyword, , items], at) => directed.clause(keyword, { items }, at) %}
  | valueKeyword "(" (expression ":" {% ([value]) => value %}):? expression ")"
      {% ([keyword, , modifier, value], at) => directed.valued(keyword, modifier, value, at) %}
  | wordKeyword "(" modifiers:? name ")"
      {% ([keyword, , , word], at) => directed.worded(keyword, word, at) %}
  | reductionKeyword "(" (reductionModifier "," {% ([word]) => word %}):? reductionIdentifier ":" locators ")"
      {% ([keyword, , modifier, identifier, , items], at) => directed.clause(keyword, { modifier, identifier, items }, at) %}
  | mappingKeyword "(" modifiers:? locators ")"
      {% ([keyword, , modifiers, items], at) => directed.mapping(keyword, modifiers, items, at) %}
  | ("DEPEND" | "DOACROSS") "(" name (":" operands:? {% second %}):? ")"
      {% ([keyword, , type, items], at) => directed.dependence(keyword, type, items, at) %}
  | "LINEAR" "(" operands (":" operands {% second %}):? ")"
      {% ([, , items, modifiers], at) => directed.linear(items, modifiers, at) %}
  | "DEFAULT" "(" sharing ")"
      {% ([, , sharing], at): Ast.Clause => ({ kind: 'default', sharing, at }) %}
  | "DEFAULTMAP" "(" mapBehavior (":" mapCategory {% second %}):? ")"
      {% ([, , behavior, category], at): Ast.Clause => ({ kind: 'defaultmap', behavior, category, at }) %}
  | ("SCHEDULE" | "DIST_SCHEDULE") "(" modifiers:? scheduleKind ("," expression {% second %}):? ")"
      {% ([keyword, , modifiers, schedule, chunk], at) => directed.schedule(keyword, modifiers, schedule, chunk, at) %}
  | "IF" "(" (name ":" {% ([name]) => name.name %}):? expression ")"
      {% ([, , directive, value], at): Ast.Clause => ({ kind: 'if', directive, value, at }) %}
  | "ORDERED" condition:? {% ([, value], at): Ast.Clause => ({ kind: 'ordered', value, at }) %}

flagKeyword ->
    "NOWAIT" | "UNTIED" | "MERGEABLE" | "NOGROUP" | "THREADS" | "SIMD" | "INBRANCH" | "NOTINBRANCH"
  | "READ" | "WRITE" | "UPDATE" | "CAPTURE" | "COMPARE" | "WEAK"
  | "RELAXED" | "ACQUIRE" | "RELEASE" | "ACQ_REL" | "SEQ_CST"
  | "PARALLEL" | "DO" | "SECTIONS" | "TASKGROUP"
  | "UNIFIED_ADDRESS" | "UNIFIED_SHARED_MEMORY" | "REVERSE_OFFLOAD" | "DYNAMIC_ALLOCATORS"

listKeyword ->
    "PRIVATE" | "SHARED" | "FIRSTPRIVATE" | "LASTPRIVATE" | "COPYIN" | "COPYPRIVATE"
  | "INCLUSIVE" | "EXCLUSIVE" | "NONTEMPORAL" | "ALIGNED" | "UNIFORM" | "LINK" | "ENTER"
  | "IS_DEVICE_PTR" | "HAS_DEVICE_ADDR" | "USE_DEVICE_PTR" | "USE_DEVICE_ADDR"

valueKeyword ->
    "NUM_THREADS" | "NUM_TEAMS" | "THREAD_LIMIT" | "COLLAPSE" | "SAFELEN" | "SIMDLEN"
  | "FINAL" | "PRIORITY" | "GRAINSIZE" | "NUM_TASKS" | "FILTER" | "DEVICE" | "HINT"

wordKeyword      -> "BIND" | "ORDER" | "PROC_BIND" | "DEVICE_TYPE" | "FAIL"
reductionKeyword -> "REDUCTION" | "TASK_REDUCTION" | "IN_REDUCTION"
mappingKeyword   -> "MAP" | "TO" | "FROM" | "AFFINITY"

variableList -> "(" variables ")" {% second %}
modifiers    -> names ":" {% ([names]) => names %}
locators     -> locator {% first %} | locators "," locator {% append %}
locator      -> designator | commonName
operands     -> expression {% first %} | operands "," expression {% append %}

sharing           -> %name {% make.oneOf('a kind of DEFAULT', ['shared', 'private', 'firstprivate', 'none']) %}
scheduleKind      -> %name {% make.oneOf('a schedule', ['static', 'dynamic', 'guided', 'runtime', 'auto']) %}
reductionModifier -> %name {% make.oneOf('a modifier of REDUCTION', ['default', 'task', 'inscan']) %}
mapCategory       -> %name {% make.oneOf('a category of variables', ['scalar', 'aggregate', 'pointer', 'allocatable', 'all']) %}
mapBehavior       -> %name {% make.oneOf('a kind of DEFAULTMAP', ['alloc', 'to', 'from', 'tofrom', 'firstprivate', 'none', 'default', 'present']) %}

reductionIdentifier -> (%sign | "*" | ".AND." | ".OR." | %equivalence | %definedOperator | %name)
  {% ([{ text }]) => (text === '.XOR.' ? '.NEQV.' : text) %}
