# Expressions, from the loosest operator to the tightest.

@lexer lexer

expression  -> disjunction | expression %equivalence disjunction {% make.binary %}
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
  | "(" expression ")" {% ([, operand], at): Ast.Parenthesized => ({ kind: 'parentheses', operand, at }) %}

designator ->
    name
  | application
  | application "(" range ")" {% make.substring %}

application ->
    name "(" ")"           {% ([name], at): Ast.Application => ({ kind: 'apply', name, arguments: [], at }) %}
  | name "(" arguments ")" {% ([name, , list], at): Ast.Application => ({ kind: 'apply', name, arguments: list, at }) %}

arguments -> argument {% first %} | arguments "," argument {% append %}

argument ->
    expression
  | range
  | name "=" expression          {% ([keyword, , value], at): Ast.KeywordArgument => ({ kind: 'keyword', keyword, value, at }) %}
  | "%" %name "(" expression ")" {% ([, by, , value], at) => make.passedArgument(by, value, at) %}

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
character -> %character {% ([{ value }], at): Ast.CharacterConstant => ({ kind: 'character', value, at }) %}
name      -> %name      {% ([{ text }], at): Ast.Name => ({ kind: 'name', name: text, at }) %}
label     -> %integer   {% make.label %}
star      -> "*"        {% (_, at): Ast.Star => ({ kind: 'star', at }) %}

names  -> name {% first %}  | names "," name {% append %}
labels -> label {% first %} | labels "," label {% append %}

expressionOrStar -> expression | star

loopControl -> name "=" expression "," expression ("," expression {% second %}):?
  {% ([variable, , start, , end, step]): Ast.LoopControl => ({ variable, start, end, step }) %}
