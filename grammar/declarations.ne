# Declarations.

@lexer lexer

# Types

typeSpec ->
    baseType starLength:?    {% ([base, length], at): Ast.TypeSpec => ({ base, length, at }) %}
  | baseType typeParameters  {% ([base, parameters], at) => types.intrinsicType(base, parameters, at) %}
  | "TYPE" "(" typeName ")"  {% ([, , type], at): Ast.TypeSpec => ({ ...type, at }) %}
  | "CLASS" "(" typeName ")" {% ([, , type], at) => types.polymorphic(type, at) %}
  | "CLASS" "(" star ")"     {% ([, , name], at): Ast.TypeSpec => ({ base: 'class', name, at }) %}
  | "TYPE" "(" "*" ")"       {% make.refuse('an assumed type', 'use CLASS(*)') %}

# A type where a derived one is written by its name alone, as in ALLOCATE.
typeName ->
    name                {% ([name], at) => types.namedType(name, [], at) %}
  | name typeParameters {% ([name, parameters], at) => types.namedType(name, parameters, at) %}
  | name starLength     {% ([name, length], at) => types.namedTypeWithLength(name, length, at) %}

baseType ->
    "INTEGER"         {% () => 'integer' %}
  | "REAL"            {% () => 'real' %}
  | "COMPLEX"         {% () => 'complex' %}
  | "LOGICAL"         {% () => 'logical' %}
  | "CHARACTER"       {% () => 'character' %}
  | "DOUBLEPRECISION" {% () => 'doublePrecision' %}
  | "DOUBLECOMPLEX"   {% () => 'doubleComplex' %}
  | "BYTE"            {% () => 'byte' %}

starLength  -> "*" integer {% second %} | "*" "(" lengthValue ")" {% ([, , length]) => length %}
lengthValue -> expression | star | colon

typeParameters    -> "(" typeParameterList ")" {% second %}
typeParameterList -> typeParameter {% first %} | typeParameterList "," typeParameter {% append %}

typeParameter ->
    lengthValue           {% ([value], at) => ({ value, at }) %}
  | %name "=" lengthValue {% ([{ text }, , value], at) => ({ keyword: text, value, at }) %}

type ->
    typeSpec ",":? entities         {% ([type, , entities], at) => declared.typeStatement(type, [], entities, at) %}
  | typeSpec attributeList entities {% ([type, attributes, entities], at) => declared.typeStatement(type, attributes, entities, at) %}

attributeList -> ("," attribute {% second %}):* "::" {% ([attributes]) => attributes %}

attribute ->
    %name              {% declared.attribute %}
  | "DIMENSION" bounds {% ([, dimensions], at): Ast.Attribute => ({ kind: 'dimension', dimensions, at }) %}
  | intentSpec         {% ([intent], at): Ast.Attribute => ({ kind: 'intent', intent, at }) %}
  | bind
  | pass

bind -> "BIND" "(" name ("," specifier {% second %}):? ")" {% ([, , language, name], at) => declared.bind(language, name, at) %}
pass -> "PASS" "(" name ")" {% ([, , dummy], at): Ast.PassAttribute => ({ kind: 'pass', dummy, at }) %}

intentSpec -> "INTENT" "(" ("IN" | "OUT" | "INOUT") ")" {% ([, , { text }]) => text %}

entities -> entity {% first %} | entities "," entity {% append %}

entity ->
    sized
  | sized "=" expression     {% ([entity, , initial]): Ast.Entity => ({ ...entity, initial }) %}
  | sized "=>" designator    {% ([entity, , initialTarget]): Ast.Entity => ({ ...entity, initialTarget }) %}
  | sized "/" dataValues "/" {% ([entity, , data]): Ast.Entity => ({ ...entity, data }) %}

sized ->
    declarator
  | declarator starLength  {% ([entity, length], at): Ast.Entity => ({ ...entity, length, at }) %}
  | name starLength bounds {% ([name, length, dimensions], at): Ast.Entity => ({ name, dimensions, length, at }) %}

declarators -> declarator {% first %} | declarators "," declarator {% append %}
declarator  -> declaredName {% ([name], at): Ast.Entity => ({ name, at }) %} | array
arrays      -> array {% first %} | arrays "," array {% append %}
array       -> declaredName bounds {% ([name, dimensions], at): Ast.Entity => ({ name, dimensions, at }) %}
bounds      -> "(" extents ")" {% second %}
extents     -> extent {% first %} | extents "," extent {% append %}

extent ->
    expressionOrStar                {% ([upper]): Ast.Dimension => ({ upper }) %}
  | expression ":" expressionOrStar {% ([lower, , upper]): Ast.Dimension => ({ lower, upper }) %}
  | expression:? colon              {% ([lower, upper]): Ast.Dimension => ({ lower, upper }) %}

# %FILL is padding in a STRUCTURE.
declaredName -> name | "%" "FILL" {% (_, at): Ast.Name => ({ kind: 'name', name: '%FILL', at }) %}

implicit ->
    "IMPLICIT" "NONE" ("(" noneOf:? ")" {% second %}):? {% ([, , words = []], at) => declared.implicitNone(words, at) %}
  | "IMPLICIT" implicitRules {% ([, rules], at): Ast.ImplicitStatement => ({ kind: 'implicit', rules, at }) %}

noneOf        -> noneWord {% first %} | noneOf "," noneWord {% append %}
noneWord      -> "TYPE" | "EXTERNAL"
implicitRules -> implicitRule {% first %} | implicitRules "," implicitRule {% append %}
implicitRule  -> typeSpec "(" letterRanges ")" {% ([type, , letters]) => ({ type, letters }) %}
letterRanges  -> letterRange {% first %} | letterRanges "," letterRange {% append %}
letterRange   -> %name ("-" %name {% second %}):? {% declared.letterRange %}

# Storage

dimension -> ("DIMENSION" | "VIRTUAL") "::":? arrays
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
    ("SAVE" | "STATIC")                  {% (_, at): Ast.SaveStatement => ({ kind: 'save', items: [], at }) %}
  | ("SAVE" | "STATIC") "::":? variables {% ([, , items], at): Ast.SaveStatement => ({ kind: 'save', items, at }) %}

variables -> variable {% first %} | variables "," variable {% append %}
variable  -> name | commonName

nameList -> ("EXTERNAL" | "INTRINSIC" | "VOLATILE") "::":? names
  {% ([keyword, , names], at): Ast.AttributeStatement => ({ kind: keyword.text.toLowerCase(), names, at }) %}

objectAttribute -> objectAttributeKeyword "::":? declarators
  {% ([attribute, , entities], at): Ast.ObjectAttributeStatement => ({ kind: 'attribute', attribute, entities, at }) %}

objectAttributeKeyword -> %name {% declared.attribute %}

bindStatement -> bind "::":? variables
  {% ([{ name }, , items], at): Ast.BindStatement => ({ kind: 'bind', name, items, at }) %}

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
  | (integer | parent) "*" signedValue {% ([repeat, , value]): Ast.DataValue => ({ repeat, value }) %}

signedValue -> plainValue | %sign plainValue {% make.unary %}
plainValue  -> constant | parent
