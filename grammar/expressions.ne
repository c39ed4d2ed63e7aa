# Expressions, from the loosest operator to the tightest.

@lexer lexer

expression  -> logical     | expression %definedOperator logical {% make.definedBinary %}
logical     -> disjunction | logical %equivalence disjunction    {% make.binary %}
disjunction -> conjunction | disjunction ".OR." conjunction      {% make.binary %}
conjunction -> negation    | conjunction ".AND." negation        {% make.binary %}
negation    -> comparison  | ".NOT." comparison                  {% make.unary %}
comparison  -> joined      | joined %relation joined             {% make.binary %}
joined      -> sum         | joined "//" sum                     {% make.binary %}

# A sign may follow another operator, as in A*-B and A**-B, and binds there as in gfortran.
sum          -> signedTerm | sum %sign signedTerm                {% make.binary %}
signedTerm   -> term       | %sign signedTerm                    {% make.unary %}
term         -> factor     | term "*" signedFactor               {% make.binary %}
                           | term "/" signedFactor               {% make.binary %}
signedFactor -> factor     | %sign signedFactor                  {% make.unary %}
factor       -> primary    | primary "**" signedFactor           {% make.binary %}

primary ->
    designator
  | constant
  | %definedOperator primary {% make.definedUnary %}
  | "(" expression ")" {% ([, operand], at): Ast.Parenthesized => ({ kind: 'parentheses', operand, at }) %}
  | "%" "LOC" "(" expression ")"
      {% ([, , , object], at): Ast.Application => ({ kind: 'apply', name: { kind: 'name', name: '%LOC', at }, arguments: [object], at }) %}
  | "[" elements "]"         {% ([, elements], at): Ast.ArrayConstructor => ({ kind: 'arrayConstructor', ...elements, at }) %}
  | "(" "/" elements "/" ")" {% ([, , elements], at): Ast.ArrayConstructor => ({ kind: 'arrayConstructor', ...elements, at }) %}

elements ->
    items                 {% ([items]) => ({ items }) %}
  | typeName "::" items:? {% ([type, , items = []]) => ({ type, items }) %}

items -> item {% first %} | items "," item {% append %}
item  -> expression | "(" items "," loopControl ")" {% make.impliedDo %}

designator -> whole | application | application "(" range ")" {% make.substring %}

# A designator that does not end in parentheses.
whole -> name | parent "%" name {% ([parent, , name], at): Ast.Component => ({ kind: 'component', parent, name, at }) %}

parent -> whole | application

application ->
    whole "(" ")"           {% ([whole], at) => make.application(whole, [], at) %}
  | whole "(" arguments ")" {% ([whole, , list], at) => make.application(whole, list, at) %}

arguments -> argument {% first %} | arguments "," argument {% append %}

argument ->
    expression
  | range
  | expression "::" expression   {% ([low, , stride], at): Ast.Range => ({ kind: 'range', low, stride, at }) %}
  | "::" expression              {% ([, stride], at): Ast.Range => ({ kind: 'range', stride, at }) %}
  | range ":" expression         {% ([range, , stride], at): Ast.Range => ({ ...range, stride, at }) %}
  | keywordArgument
  | "%" ("VAL" | "REF" | "DESCR") "(" expression ")" {% ([, by, , value], at) => make.passedArgument(by, value, at) %}

keywordArgument -> name "=" expression
  {% ([keyword, , value], at): Ast.KeywordArgument => ({ kind: 'keyword', keyword, value, at }) %}

range ->
    expression ":" expression:? {% ([low, , high], at): Ast.Range => ({ kind: 'range', low, high, at }) %}
  | ":" expression:?            {% ([, high], at): Ast.Range => ({ kind: 'range', high, at }) %}

constant ->
    integer
  | character
  | character "(" range ")" {% make.substring %}
  | %real      {% make.real %}
  | %logical   {% make.logical %}
  | %boz       {% make.boz %}
  | %hollerith {% ([{ value }], at): Ast.HollerithConstant => ({ kind: 'hollerith', value, at }) %}
  | "(" expression "," expression ")"
      {% ([, real, , imaginary], at): Ast.ComplexConstant => ({ kind: 'complex', real, imaginary, at }) %}

integer   -> %integer   {% make.integer %}
character -> %character {% make.character %}
name      -> %name      {% ([{ text }], at): Ast.Name => ({ kind: 'name', name: text, at }) %}
label     -> %integer   {% make.label %}
star      -> "*"        {% (_, at): Ast.Star => ({ kind: 'star', at }) %}
colon     -> ":"        {% (_, at): Ast.Colon => ({ kind: 'colon', at }) %}

names  -> name {% first %}  | names "," name {% append %}
labels -> label {% first %} | labels "," label {% append %}

expressionOrStar -> expression | star

loopControl -> name "=" expression "," expression ("," expression {% second %}):?
  {% ([variable, , start, , end, step]): Ast.LoopControl => ({ variable, start, end, step }) %}
