# The lines of the definition of a derived type or an enumeration. A component is a declaration.

@lexer lexer

typeHead ->
    typeOpening name {% ([attributes, name], at) => declared.typeHead(name, attributes, at) %}
  | typeOpening name "(" names ")" {% (_, at) => types.refuseTypeParameters(at) %}

typeOpening -> "TYPE" {% () => [] %} | "TYPE" ("," typeAttribute {% second %}):* "::" {% second %}

typeAttribute ->
    %name                  {% declared.keywordAttribute('an attribute of a type', ['public', 'private', 'abstract']) %}
  | "EXTENDS" "(" name ")" {% ([, , parent], at) => ({ kind: 'extends', parent, at }) %}
  | bind

sequence -> "SEQUENCE" {% (_, at): Line.Sequence => ({ kind: 'sequence', at }) %}

endDefinition -> definitionEnd genericName:?
  {% ([block, name], at): Line.EndDefinition => ({ kind: 'endDefinition', block, name, at }) %}

definitionEnd -> ("ENDTYPE" | "ENDINTERFACE" | "ENDENUM" | "ENDSTRUCTURE") {% ([{ text }]) => text.slice('END'.length) %}

# After CONTAINS

bindings ->
    "PROCEDURE" ("(" name ")" {% second %}):? (bindingAttributes | null {% () => [] %}) boundProcedures
      {% ([, model, attributes, procedures], at) => declared.specificBindings(model, attributes, procedures, at) %}
  | "GENERIC" bindingAttributes genericName "=>" names
      {% ([, attributes, name, , bindings], at) => declared.genericBinding(attributes, name, bindings, at) %}
  | "FINAL" "::":? names
      {% ([, , procedures], at) => declared.finalBindings(procedures, at) %}

bindingAttributes -> ("," bindingAttribute {% second %}):* "::" {% ([attributes]) => attributes %}

bindingAttribute ->
    %name {% declared.keywordAttribute('an attribute of a binding', declared.BINDING_ATTRIBUTES) %}
  | pass

boundProcedures -> boundProcedure {% first %} | boundProcedures "," boundProcedure {% append %}
boundProcedure  -> name ("=>" name {% second %}):?

# Enumerations

enumHead -> "ENUM" "," bind {% (_, at): Line.EnumHead => ({ kind: 'enumHead', at }) %}

enumerators -> "ENUMERATOR" "::":? enumeratorList
  {% ([, , enumerators], at): Line.Enumerators => ({ kind: 'enumerators', enumerators, at }) %}

enumeratorList -> enumerator {% first %} | enumeratorList "," enumerator {% append %}
enumerator     -> name ("=" expression {% second %}):? {% ([name, value]) => ({ name, value }) %}
