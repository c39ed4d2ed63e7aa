# The first and last statements of program units, and declarations.

@lexer lexer

program -> "PROGRAM" name
  {% ([, name], at) => make.header({ kind: 'program', name, at }) %}

blockData -> "BLOCKDATA" name:?
  {% ([, name], at) => make.header({ kind: 'blockData', name, at }) %}

subroutine -> prefix:* "SUBROUTINE" name dummyList:?
  {% ([prefixes, , name, dummies], at) => make.header({ kind: 'subroutine', name, dummies, at }, prefixes) %}

function -> prefix:* "FUNCTION" name starLength:? dummyList result:?
  {% ([prefixes, , name, length, dummies, result], at) =>
       make.header({ kind: 'function', name, dummies, result, at }, prefixes, length) %}

entry -> "ENTRY" name (dummyList result:?):?
  {% ([, name, tail], at): Ast.EntryStatement =>
       ({ kind: 'entry', name, dummies: tail?.[0] ?? [], result: tail?.[1], at }) %}

end -> "END" {% (_, at): Line.End => ({ kind: 'end', unit: '', at }) %}
     | ("ENDPROGRAM" | "ENDSUBROUTINE" | "ENDFUNCTION" | "ENDBLOCKDATA") name:?
  {% ([keyword, name], at): Line.End => ({ kind: 'end', unit: keyword.text.slice('END'.length), name, at }) %}

prefix    -> "RECURSIVE" | "PURE" | typeSpec
result    -> "RESULT" "(" name ")" {% ([, , name]) => name %}
dummyList -> "(" ")" {% () => [] %} | "(" dummies ")" {% second %}
dummies   -> dummy {% first %} | dummies "," dummy {% append %}
dummy     -> name | star | "&" {% (_, at): Ast.Star => ({ kind: 'star', at }) %}

# Types

typeSpec ->
    baseType starLength:?           {% ([base, length], at): Ast.TypeSpec => ({ base, length, at }) %}
  | baseType controlList            {% ([base, parameters], at) => make.typeSpec(base, parameters, at) %}

baseType ->
    "INTEGER"         {% () => 'integer' %}
  | "REAL"            {% () => 'real' %}
  | "COMPLEX"         {% () => 'complex' %}
  | "LOGICAL"         {% () => 'logical' %}
  | "CHARACTER"       {% () => 'character' %}
  | "DOUBLEPRECISION" {% () => 'doublePrecision' %}
  | "DOUBLECOMPLEX"   {% () => 'doubleComplex' %}
  | "BYTE"            {% () => 'byte' %}

starLength     -> "*" integer {% second %} | "*" "(" expressionOrStar ")" {% ([, , length]) => length %}

specifier ->
    expressionOrStar           {% ([value], at): make.Specifier => ({ value, at }) %}
  | %name "=" expressionOrStar {% ([{ text }, , value], at): make.Specifier => ({ keyword: text, value, at }) %}

type ->
    typeSpec ",":? entities
      {% ([type, , entities], at): Ast.TypeStatement => ({ kind: 'type', type, attributes: [], entities, at }) %}
  | typeSpec ("," attribute {% second %}):* "::" entities
      {% ([type, attributes, , entities], at): Ast.TypeStatement => ({ kind: 'type', type, attributes, entities, at }) %}

attribute ->
    %name              {% make.attribute %}
  | "DIMENSION" bounds {% ([, dimensions], at): Ast.Attribute => ({ kind: 'dimension', dimensions, at }) %}
  | intentSpec         {% ([intent], at): Ast.Attribute => ({ kind: 'intent', intent, at }) %}

intentSpec -> "INTENT" "(" ("IN" | "OUT" | "INOUT") ")" {% ([, , { text }]) => text %}

entities -> entity {% first %} | entities "," entity {% append %}

entity ->
    sized
  | sized "=" expression     {% ([entity, , initial]): Ast.Entity => ({ ...entity, initial }) %}
  | sized "/" dataValues "/" {% ([entity, , data]): Ast.Entity => ({ ...entity, data }) %}

sized ->
    declarator
  | declarator starLength  {% ([entity, length], at): Ast.Entity => ({ ...entity, length, at }) %}
  | name starLength bounds {% ([name, length, dimensions], at): Ast.Entity => ({ name, dimensions, length, at }) %}

declarators -> declarator {% first %} | declarators "," declarator {% append %}
declarator  -> name {% ([name], at): Ast.Entity => ({ name, at }) %} | array
arrays      -> array {% first %} | arrays "," array {% append %}
array       -> name bounds {% ([name, dimensions], at): Ast.Entity => ({ name, dimensions, at }) %}
bounds      -> "(" extents ")" {% second %}
extents     -> extent {% first %} | extents "," extent {% append %}

extent ->
    expressionOrStar                {% ([upper]): Ast.Dimension => ({ upper }) %}
  | expression ":" expressionOrStar {% ([lower, , upper]): Ast.Dimension => ({ lower, upper }) %}
  | expression:? ":"                {% make.refuse('an array of assumed or deferred shape', 'give the bounds, as in A(N) or A(*)') %}

implicit ->
    "IMPLICIT" "NONE"        {% (_, at): Ast.ImplicitNone => ({ kind: 'implicitNone', at }) %}
  | "IMPLICIT" implicitRules {% ([, rules], at): Ast.ImplicitStatement => ({ kind: 'implicit', rules, at }) %}

implicitRules -> implicitRule {% first %} | implicitRules "," implicitRule {% append %}
implicitRule  -> typeSpec "(" letterRanges ")" {% ([type, , letters]) => ({ type, letters }) %}
letterRanges  -> letterRange {% first %} | letterRanges "," letterRange {% append %}
letterRange   -> %name ("-" %name {% second %}):? {% make.letterRange %}

# Storage

dimension -> "DIMENSION" "::":? arrays
  {% ([, , entities], at): Ast.DimensionStatement => ({ kind: 'dimension', entities, at }) %}

common -> "COMMON" firstCommonBlock (",":? commonBlock {% second %}):*
  {% ([, block, others], at): Ast.CommonStatement => ({ kind: 'common', blocks: [block, ...others], at }) %}

firstCommonBlock ->
    commonBlock
  | declarators {% ([entities], at) => ({ name: make.blankCommon([], at), entities }) %}

commonBlock -> (commonName | "//" {% make.blankCommon %}) declarators {% ([name, entities]) => ({ name, entities }) %}
commonName  -> "/" %name "/" {% ([, { text }], at): Ast.CommonName => ({ kind: 'commonName', name: text, at }) %}

equivalence -> "EQUIVALENCE" equivalenceSets
  {% ([, sets], at): Ast.EquivalenceStatement => ({ kind: 'equivalence', sets, at }) %}

equivalenceSets -> equivalenceSet {% first %} | equivalenceSets ",":? equivalenceSet {% append %}
equivalenceSet  -> "(" designator ("," designator {% second %}):+ ")" {% ([, member, others]) => [member, ...others] %}

save ->
    "SAVE"                  {% (_, at): Ast.SaveStatement => ({ kind: 'save', items: [], at }) %}
  | "SAVE" "::":? variables {% ([, , items], at): Ast.SaveStatement => ({ kind: 'save', items, at }) %}

variables -> variable {% first %} | variables "," variable {% append %}
variable  -> name | commonName

nameList -> ("EXTERNAL" | "INTRINSIC" | "VOLATILE") "::":? names
  {% ([keyword, , names], at): Ast.AttributeStatement => ({ kind: keyword.text.toLowerCase(), names, at }) %}

intent -> intentSpec "::":? names
  {% ([intent, , names], at): Ast.IntentStatement => ({ kind: 'intent', intent, names, at }) %}

namelist -> "NAMELIST" namelistGroups
  {% ([, groups], at): Ast.NamelistStatement => ({ kind: 'namelist', groups, at }) %}

namelistGroups -> namelistGroup {% first %} | namelistGroups ",":? namelistGroup {% append %}
namelistGroup  -> "/" name "/" names {% ([, name, , members]) => ({ name, members }) %}

# Values

parameter -> "PARAMETER" ("(" definitions ")" {% second %} | definitions)
  {% ([, definitions], at): Ast.ParameterStatement => ({ kind: 'parameter', definitions, at }) %}

definitions -> definition {% first %} | definitions "," definition {% append %}
definition  -> name "=" expression {% ([name, , value]) => ({ name, value }) %}

data -> "DATA" dataSets {% ([, sets], at): Ast.DataStatement => ({ kind: 'data', sets, at }) %}

dataSets    -> dataSet {% first %} | dataSets ",":? dataSet {% append %}
dataSet     -> dataObjects "/" dataValues "/" {% ([objects, , values]) => ({ objects, values }) %}
dataObjects -> dataObject {% first %} | dataObjects "," dataObject {% append %}
dataObject  -> designator | "(" dataObjects "," loopControl ")" {% make.impliedDo %}
dataValues  -> dataValue {% first %} | dataValues "," dataValue {% append %}

dataValue ->
    signedValue                      {% ([value]): Ast.DataValue => ({ value }) %}
  | (integer | name) "*" signedValue {% ([repeat, , value]): Ast.DataValue => ({ repeat, value }) %}

signedValue -> plainValue | %sign plainValue {% make.unary %}
plainValue  -> constant | name

# The OpenMP library. Any other INCLUDE line has been replaced by its file.

include -> "INCLUDE" %character {% (_, at): Ast.UseOmpLib => ({ kind: 'useOmpLib', at }) %}

use -> "USE" ("," %name "::" | "::"):? name ("," "ONLY" ":" names:?):?
  {% ([, , module], at) => make.use(module, at) %}
